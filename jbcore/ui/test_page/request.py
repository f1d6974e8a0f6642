"""The controls that say what to test, and the analysis they ask for."""

import streamlit as st

from jbcore.analysis import Comparison, Request, analyse
from jbcore.core.formatting import level_text
from jbcore.core.statistic import METHODS
from jbcore.data import TRANSFORMS, Table
from jbcore.ui.session import remembered
from jbcore.ui.test_page.source import Source
from jbcore.ui.text import plain

ONE, ALL, GROUPS, RESIDUALS = "One column", "All columns", "By group", "Regression residuals"
_LEVELS = (0.1, 0.05, 0.025, 0.01, 0.005, 0.001)
_MOST_REGRESSION_CELLS = 5_000_000  # Rows × (regressors + 10): a few seconds of simulation.
_WIDTH = 190


def choose_request(source: Source, table: Table) -> tuple[str, Request, float, str]:
    """The kind of analysis, what to test, at which level, and which statistic decides."""
    row = st.container(horizontal=True, vertical_alignment="bottom")
    column_place, transform_place = row.container(width=_WIDTH + 40), row.container(width=140)
    level = row.selectbox(
        "Level",
        _LEVELS,
        _LEVELS.index(0.05),
        level_text,
        key="level",
        bind="query-params",
        width=100,
        help="The risk you accept of rejecting data that really are normal.",
    )
    method = row.selectbox(
        "Statistic",
        METHODS,
        width=110,
        key="method",
        bind="query-params",
        help="Which one decides. LM is Jarque and Bera's statistic; ALM is Urzúa's version, "
        "adjusted for the sample size. Both get a true p-value here.",
    )
    kind = ONE
    if len(table.columns) > 1:
        kinds = ONE, ALL, GROUPS, RESIDUALS
        kind = row.selectbox("Analysis", kinds, width=_WIDTH, **source.setting("analysis"))
    columns = table.numeric_columns
    first = columns.index(source.example.column if source.example else table.default_column)
    column = column_place.selectbox(
        "Column", columns, first, disabled=kind == ALL, **source.setting("column")
    )
    transform = transform_place.selectbox(
        "Transform",
        TRANSFORMS,
        help="Prices and other trending series are tested by their returns or differences.",
        **source.setting("transform"),
    )

    group_by, regressors, raw = None, [], False
    if kind == GROUPS:
        others = [name for name in table.columns if name != column]
        group_by = row.selectbox("Groups", others, None, width=_WIDTH, **source.setting("group_by"))
    if kind == RESIDUALS:
        others = [name for name in columns if name != column]
        regressors = st.multiselect("Regressors", others, **source.setting("regressors"))
        if transform != "none":
            label = "Leave the regressors untransformed"
            raw = st.checkbox(label, **source.setting("raw_regressors"))
    request = Request(None if kind == ALL else [column], transform, group_by, regressors, raw)
    return kind, request, level, method


def answer(table: Table, kind: str, request: Request) -> Comparison | None:
    """The findings; or None, after showing what is missing or wrong."""
    if kind == GROUPS and request.group_by is None:
        st.info("Choose the column that names each row's group.")
    elif kind == RESIDUALS and not request.regressors:
        st.info("Choose the columns to regress on. An intercept is always included.")
    elif (
        request.regressors
        and table.n_rows * (len(request.regressors) + 10) > _MOST_REGRESSION_CELLS
    ):
        st.info(
            "This regression is too large to simulate here. Run it on the command line: "
            "`jbcore test FILE --column NAME --regressor NAME`."
        )
    else:
        try:
            with st.spinner("Testing…"):
                found = remembered("answer", (table, request), lambda: analyse(table, request))
            return found if kind in (ALL, GROUPS) else Comparison((found.only(),))
        except ValueError as error:
            st.error(plain(str(error)), title="This cannot be tested")
    return None
