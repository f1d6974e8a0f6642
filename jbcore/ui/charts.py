"""How every figure appears on a page: with its sentence, a text alternative and its downloads."""

from collections.abc import Callable, Collection, Iterator
from typing import Any, TypeVar

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from jbcore.figures.download import CSV_LABEL, picture_links
from jbcore.figures.numbers import figure_numbers
from jbcore.figures.style import PLOTLY_CONFIG
from jbcore.report.spreadsheet import to_csv

Item = TypeVar("Item")
_DOWNLOAD_ICON = ":material/download:"


def chart(
    figure: go.Figure | list[go.Figure],
    name: str,
    *,
    alt: str,
    sentence: str = "",
    numbers: Callable[[], pd.DataFrame] | None = None,
    **options: Any,
) -> None:
    """Show a figure, with its sentence and a menu that downloads it as SVG, PNG or CSV.

    `name` is unique on the page and names the files; it has only letters, digits and underscores.
    `alt` says what is drawn and `sentence` (Markdown) what it shows now. The CSV holds the
    figure's own traces unless `numbers` is given. `options` go to `st.plotly_chart`.

    A list holds the small panels of one figure. They wrap to fit the screen, and download together.
    """
    key = f"chart_{name}"  # download.js finds the plots by this.
    if isinstance(figure, list):
        panels, config = figure, {**PLOTLY_CONFIG, "displayModeBar": False}
        with st.container(horizontal=True, gap="xxsmall", key=key):
            for index, panel in enumerate(panels):
                st.plotly_chart(panel, key=f"{key}_{index}", alt=alt, config=config, **options)
    else:
        panels = [figure]
        st.plotly_chart(figure, key=key, alt=alt, config=PLOTLY_CONFIG, **options)
    if sentence:
        st.markdown(sentence)
    _download_menu(name, numbers or (lambda: pd.concat(map(figure_numbers, panels))))


def _download_menu(name: str, numbers: Callable[[], pd.DataFrame]) -> None:
    with st.popover("Download", type="tertiary", icon=_DOWNLOAD_ICON).container(gap=None):
        for label, address in picture_links(name).items():
            st.link_button(label, address, type="tertiary", icon=_DOWNLOAD_ICON)
        download_csv(name, numbers)


def side_by_side(items: Collection[Item]) -> Iterator[Item]:
    """What the loop shows for each item goes in a column of its own."""
    for column, item in zip(st.columns(len(items), gap="medium"), items, strict=True):
        with column:
            yield item


def download_csv(name: str, numbers: Callable[[], pd.DataFrame], label: str = CSV_LABEL) -> None:
    download(label, lambda: to_csv(numbers()), f"{name}.csv", "text/csv", f"csv_{name}")


def download(
    label: str, content: Callable[[], str | bytes], file: str, mime: str, key: str
) -> None:
    """A quiet button. The file is made only when someone asks for it."""
    st.download_button(
        label, content, file, mime, key, on_click="ignore", type="tertiary", icon=_DOWNLOAD_ICON
    )
