"""Read the chosen data, show how they were read, and let the visitor correct it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd
import streamlit as st

from jbcore.analysis import Comparison
from jbcore.data import DataError, ReadOptions, Table
from jbcore.data.excerpt import Excerpt, NoTableError
from jbcore.report.reading import reading_notes, reading_warnings
from jbcore.ui.charts import download_csv
from jbcore.ui.session import remembered
from jbcore.ui.test_page.corrections import Corrections
from jbcore.ui.test_page.preview import show_preview
from jbcore.ui.test_page.source import Source
from jbcore.ui.text import bullets, plain

_ANCHOR = "reading"


@dataclass
class _Known:
    """What earlier readings showed of a file. It outlives a failed one, to leave a way back."""

    sheets: tuple[str, ...] = ()
    first_sheet: str | None = None
    tables: tuple[str, ...] = ()
    guess: ReadOptions = field(default_factory=ReadOptions)
    settings: tuple[str, ...] = ("encoding", "separator", "decimal", "header_row")
    excerpt: Excerpt | None = None  # Of a file in which no table was found.
    needs_a_look: bool = False

    def learn(self, table: Table) -> None:
        self.sheets, self.tables = table.sheets, table.tables
        self.first_sheet = self.first_sheet or table.sheet
        self.guess, self.settings = table.guess.options, table.settings


def _known(source: Source) -> _Known:
    return remembered("known_of_file", (source.name, source.digest), _Known)


def _sheet_key(source: Source) -> str:
    return source.private_key(f"sheet_{source.digest}")


def _table_key(source: Source) -> str:
    sheet = st.session_state.get(_sheet_key(source)) or _known(source).first_sheet
    return source.private_key(f"table_{source.digest}_{sheet}")


def _corrections(source: Source) -> Corrections:
    state = st.session_state
    return Corrections(source, state.get(_sheet_key(source)), state.get(_table_key(source), 1))


def read_options(source: Source) -> ReadOptions:
    return _corrections(source).options()


def read(source: Source) -> Table | None:
    """The table, with pickers for its sheets and tables; or None, after showing why not."""
    known, table, problem = _known(source), None, ""
    known.excerpt = None
    try:
        table = source.read(read_options(source))
    except DataError as error:
        problem, known.needs_a_look = str(error), True
        known.excerpt = error.excerpt if isinstance(error, NoTableError) else None
    if table:
        known.learn(table)
    if len(known.sheets) > 1 or len(known.tables) > 1:
        _show_pickers(source, known)
    if problem:
        st.error(plain(problem), title="These data cannot be read")
    return table


def _show_pickers(source: Source, known: _Known) -> None:
    kept: dict[str, Any] = {"persist_state": "session"}
    titles = known.tables
    with st.container(horizontal=True):
        if len(known.sheets) > 1:
            start = (
                known.sheets.index(known.first_sheet) if known.first_sheet in known.sheets else 0
            )
            st.selectbox("Sheet", known.sheets, start, key=_sheet_key(source), **kept)
        if len(titles) > 1:
            st.selectbox(
                "Table",
                range(1, len(titles) + 1),
                format_func=lambda number: titles[number - 1],
                key=_table_key(source),
                **kept,
            )


def warn_of_reading(warnings: Sequence[str]) -> None:
    """Show the warnings, with a link to the preview, which lies far below them."""
    link = f"[See the file, and correct the reading](#{_ANCHOR})"
    st.warning(f"{bullets(warnings)}\n\n{link}", title="Check how the data were read")


def show_reading(source: Source, table: Table | None, comparison: Comparison | None) -> None:
    """The preview and the settings. A warning opens them, and they stay open once it is gone."""
    known = _known(source)
    if table and reading_warnings(table, comparison):
        known.needs_a_look = True
    fold = st.expander("The data, and how they were read", known.needs_a_look, on_change="rerun")
    with fold:
        st.html(f'<span id="{_ANCHOR}"></span>')
        if not source.example:
            _corrections(source).show(known.guess, known.settings)
        if table and fold.open:  # The preview would take a sixth of every redraw.
            show_preview(table.excerpt, table.guess)
            st.markdown(bullets(reading_notes(table, comparison)))
            _offer_left_out(table, comparison)
        elif known.excerpt:
            show_preview(known.excerpt, None)


def _offer_left_out(table: Table, comparison: Comparison | None) -> None:
    findings = comparison.findings if comparison else ()
    samples = [finding.description for finding in findings if finding.sample.n_missing]
    columns = dict.fromkeys(name for sample in samples for name in sample.used_columns)
    if columns:
        label = "Every cell left out, as CSV"
        download_csv("left_out", lambda: pd.concat(map(table.left_out, columns)), label)
