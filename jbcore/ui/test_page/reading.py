"""Read the chosen data, show how they were read, and let the user overrule it."""

from typing import Any

import pandas as pd
import streamlit as st

from jbcore.analysis import Comparison
from jbcore.data import DataError, ReadOptions, Table
from jbcore.data.guess.code_pages import PAGES
from jbcore.report.reading import reading_notes
from jbcore.ui.charts import download_csv
from jbcore.ui.test_page.source import Source
from jbcore.ui.text import bullets, plain

_DETECT = "detect"
_ENCODINGS = ("utf-8", "utf-16", *PAGES)
_OVERRIDES = {
    "separator": ("Separator", ("comma", "semicolon", "tab", "bar", "space", "none")),
    "decimal": ("Decimal mark", ("point", "comma")),
    "encoding": ("Encoding", _ENCODINGS),
}
_PREVIEW_COLUMNS = 60


def _stored(source: Source, name: str) -> Any:
    value = st.session_state.get(source.private_key(name))
    return None if value == _DETECT else value


def _private(source: Source, name: str) -> dict[str, Any]:
    return {"key": source.private_key(name), "persist_state": "session"}


def read_options(source: Source) -> ReadOptions:
    codes = (_stored(source, "missing") or "").split(";")
    return ReadOptions(
        **{name: _stored(source, name) for name in (*_OVERRIDES, "header_row")},
        missing=tuple(code for code in codes if code.strip()),
        sheet=_stored(source, f"sheet_{source.digest}"),
        table=_stored(source, _table_setting(source)) or 1,
    )


def _table_setting(source: Source) -> str:
    return f"table_{source.digest}_{_stored(source, f'sheet_{source.digest}')}"


def read(source: Source) -> Table | None:
    """The table, with pickers for its sheets and tables; or None, after showing why not."""
    table, problem = None, ""
    try:
        table = source.read(read_options(source))
    except DataError as error:
        problem = str(error)
    # The pickers outlive a sheet or table that cannot be read, so that there is a way back.
    known = st.session_state.get("_parts", (None, (), None, ()))
    if table:
        first_sheet = known[2] if known[0] == source.digest else table.sheet
        known = st.session_state["_parts"] = source.digest, table.sheets, first_sheet, table.tables
    if known[0] == source.digest:
        _pickers(source, *known[1:])
    if problem:
        st.error(plain(problem), title="These data cannot be read")
    return table


def _pickers(
    source: Source, sheets: tuple[str, ...], first_sheet: str, tables: tuple[str, ...]
) -> None:
    if max(len(sheets), len(tables)) < 2:
        return
    with st.container(horizontal=True):
        if len(sheets) > 1:
            start = sheets.index(first_sheet)
            st.selectbox("Sheet", sheets, start, **_private(source, f"sheet_{source.digest}"))
        if len(tables) > 1:
            st.selectbox(
                "Table",
                range(1, len(tables) + 1),
                format_func=lambda number: tables[number - 1],
                **_private(source, _table_setting(source)),
            )


def show_reading(source: Source, table: Table | None, comparison: Comparison | None) -> None:
    with st.expander("The data, and how they were read", expanded=table is None):
        if table:
            st.markdown(bullets(reading_notes(table, comparison)))
            _offer_left_out(table, comparison)
            preview = table.preview()
            st.dataframe(preview.iloc[:, :_PREVIEW_COLUMNS], height=240, alt="The first rows")
            st.caption(
                f"The first {len(preview)} of {table.n_rows:,} rows and "
                f"{min(len(table.columns), _PREVIEW_COLUMNS)} of {len(table.columns):,} columns."
            )
        if not source.example:
            _overrides(source)


def _offer_left_out(table: Table, comparison: Comparison | None) -> None:
    findings = comparison.findings if comparison else ()
    samples = [finding.description for finding in findings if finding.sample.n_missing]
    columns = dict.fromkeys(name for sample in samples for name in sample.used_columns)
    if columns:
        label = "Every cell left out, as CSV"
        download_csv("left_out", lambda: pd.concat(map(table.left_out, columns)), label)


def _overrides(source: Source) -> None:
    st.markdown("**Not right? Say how to read it.**")
    with st.container(horizontal=True):
        for name, (label, choices) in _OVERRIDES.items():
            typed = name != "decimal"
            st.selectbox(
                label, (_DETECT, *choices), accept_new_options=typed, **_private(source, name)
            )
        st.number_input(
            "Header row",
            min_value=0,
            value=None,
            placeholder=_DETECT,
            help="The row that holds the column names, counted from 1; 0 if there is none.",
            **_private(source, "header_row"),
        )
        st.text_input(
            "Missing codes",
            placeholder="such as -999; n.d.",
            help="Further values that mean missing, with semicolons between them.",
            **_private(source, "missing"),
        )
