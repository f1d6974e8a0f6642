"""A small table of plain text, with its numbers lined up on the decimal point."""

import pandas as pd
import streamlit as st

from jbcore.core.formatting import Rows
from jbcore.report.decimals import on_decimal_point
from jbcore.ui.text import plain


def show_table(rows: Rows, alt: str) -> None:
    """The first row holds the headings."""
    show_markdown_table(on_decimal_point(rows, plain), alt)


def show_markdown_table(rows: Rows, alt: str) -> None:
    """For the app's own words only."""
    frame = pd.DataFrame(rows[1:], columns=rows[0])
    st.table(frame, border="horizontal", hide_index=True, alt=alt)
