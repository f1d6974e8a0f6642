"""How every figure appears on a page: with its sentence, a text alternative and its numbers."""

from collections.abc import Callable, Collection, Iterator
from typing import Any, TypeVar

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from jbcore.figures.numbers import figure_numbers
from jbcore.figures.style import PLOTLY_CONFIG
from jbcore.report.spreadsheet import to_csv

Item = TypeVar("Item")


def chart(
    figure: go.Figure,
    name: str,
    *,
    alt: str,
    sentence: str = "",
    numbers: Callable[[], pd.DataFrame] | None = None,
    **options: Any,
) -> Any:
    """Show a figure. `name` is unique on the page, and names the CSV file.

    `alt` says what is drawn and `sentence` (Markdown) what it shows now. The CSV holds the
    figure's own traces unless `numbers` is given. `options` go to `st.plotly_chart`.
    """
    event = st.plotly_chart(figure, key=f"chart_{name}", alt=alt, config=PLOTLY_CONFIG, **options)
    if sentence:
        st.markdown(sentence)
    download_csv(name, numbers or (lambda: figure_numbers(figure)))
    return event


def side_by_side(items: Collection[Item]) -> Iterator[Item]:
    """What the loop shows for each item goes in a column of its own."""
    for column, item in zip(st.columns(len(items), gap="medium"), items, strict=True):
        with column:
            yield item


def download_csv(
    name: str, numbers: Callable[[], pd.DataFrame], label: str = "Numbers as CSV"
) -> None:
    download(label, lambda: to_csv(numbers()), f"{name}.csv", "text/csv", f"csv_{name}")


def download(
    label: str, content: Callable[[], str | bytes], file: str, mime: str, key: str
) -> None:
    """A quiet button. The file is made only when someone asks for it."""
    icon = ":material/download:"
    st.download_button(
        label, content, file, mime, key, on_click="ignore", type="tertiary", icon=icon
    )
