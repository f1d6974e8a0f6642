"""The controls that say what to test. Each shows only where it is called for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import streamlit as st

from jbcore.core.autocorrelation import LONGEST_LAG
from jbcore.core.formatting import level_text
from jbcore.core.statistic import METHODS
from jbcore.data import TRANSFORMS, Table
from jbcore.examples import Example
from jbcore.inference.roles import obvious_groups, obvious_partner
from jbcore.ui.session import remembered
from jbcore.ui.test_page.source import Source

ONE, EACH, GROUPS = "One column", "Each column", "By group"
PAIRS, MODEL, SERIES = "Before and after", "Residuals of a model", "Time series"
_RELEASED_NAMES = {"All columns": EACH, "Regression residuals": MODEL}  # Old links use these.
_LEVELS = (0.1, 0.05, 0.025, 0.01, 0.005, 0.001)
_AUTOMATIC = "automatic"
_TUCKED_AWAY: dict[str, object] = {
    **dict.fromkeys(("every_column", "as_series", "by_row", "additive", "raw_regressors"), False),
    **{"where": "", "counts": None, "subtract": None, "within": []},
}


@dataclass(frozen=True)
class Choices:
    """`fields` are those of a `Request`. `missing` asks for what the analysis still needs."""

    kind: str
    fields: dict[str, Any]
    level: float
    method: str
    missing: str


def choose(source: Source, table: Table) -> Choices:
    row = st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall")
    with row:
        kind = _kind(source, table)
        column = _column(source, table, kind)
        fields, missing = _own_controls(source, table, kind, column)
        fields["transform"] = st.selectbox(
            "Transform",
            TRANSFORMS,
            width=125,
            help="Prices and other trending series are tested by their returns or differences.",
            **source.setting("transform"),
        )
        level, method = _decision()
        fields["columns"] = None if kind == EACH else column
        if len(table.columns) > 1:
            _more(source, table, kind, fields)
    return Choices(kind, fields, level, method, missing)


def change(source: Source, kind: str, changes: Mapping[str, object]) -> None:
    """Set the controls to a cure's fields of the request. Call this from a button's callback."""
    settings = dict(changes)
    if settings.pop("series", False):
        settings |= {"analysis": SERIES} if kind == ONE else {"as_series": True}
    if "pool" in settings:
        settings |= {"analysis": GROUPS if settings["group_by"] else MODEL, "regressors": ()}
        settings |= {"every_column": True} if kind == EACH else {}
        if kind == PAIRS:
            settings["subtract"] = _stored(source, "minus")
    for name, value in settings.items():
        st.session_state[_key(source, name)] = list(value) if isinstance(value, tuple) else value


def start_afresh(example: Example) -> None:
    """Examples share their controls, so a new one must not inherit the last one's."""
    table = example.table()
    groups = _listed(obvious_groups(table, example.column))
    st.session_state.update(
        _TUCKED_AWAY,
        analysis=MODEL if example.experiment else ONE,
        column=example.column,
        transform="none",
        group_by=groups,
        factors=groups,
        regressors=[],
        minus=obvious_partner(table, example.column),
        pool=False,
        order=_AUTOMATIC,
    )


def _key(source: Source, name: str) -> str:
    return str(source.setting(name)["key"])


def _stored(source: Source, name: str) -> Any:
    """A control's value before it is drawn. On arrival that is still in the URL."""
    linked = st.query_params.get(name) if source.example else None
    return st.session_state.get(_key(source, name), linked)


def _listed(name: str | None) -> list[str]:
    return [] if name is None else [name]


def _kind(source: Source, table: Table) -> str:
    if source.example and (renamed := _RELEASED_NAMES.get(st.query_params.get("analysis", ""))):
        st.query_params.update(analysis=renamed, factors="")  # Such a link means no factor.
        st.rerun()
    kinds = [ONE, EACH, GROUPS, PAIRS, MODEL, SERIES]
    if len(table.columns) == 1:
        if _stored(source, "analysis") != SERIES:
            return ONE
        kinds = [ONE, SERIES]
    elif len(table.numeric_columns) == 1:
        kinds.remove(PAIRS)
    first = kinds.index(MODEL if source.example and source.example.experiment else ONE)
    return str(st.selectbox("Analysis", kinds, first, width=185, **source.setting("analysis")))


def _column(source: Source, table: Table, kind: str) -> str:
    columns = table.numeric_columns
    default = source.example.column if source.example else table.default_column
    if len(table.columns) == 1:
        return default
    all_of_them = kind == EACH or any(
        _stored(source, n) is True for n in ("every_column", "by_row")
    )
    column: str = st.selectbox(
        "After" if kind == PAIRS else "Column",
        columns,
        columns.index(default),
        disabled=all_of_them,
        width=165,
        **source.setting("column"),
    )
    return column


def _own_controls(
    source: Source, table: Table, kind: str, column: str
) -> tuple[dict[str, Any], str]:
    """The request's fields that this kind of analysis sets, and what it still needs."""
    others = [name for name in table.columns if name != column]
    numeric = [name for name in table.numeric_columns if name != column]

    def several(label: str, key: str, names: Sequence[str], hint: str, obvious: bool) -> list[str]:
        found = remembered("groups", (table, column), lambda: obvious_groups(table, column))
        look: dict[str, Any] = {
            "width": 195,
            "placeholder": "none",
            "help": hint,
        }
        return st.multiselect(label, names, _listed(found) * obvious, **look, **source.setting(key))

    def pooled(what: str) -> bool:
        hint = f"One test of all {what}, each standardised by its own mean and spread."
        return st.toggle("Pool", help=hint, **source.setting("pool"))

    if kind == EACH:
        return {"pool": pooled("columns")}, ""
    if kind == GROUPS:
        by = several("Groups", "group_by", others, "Choose several to test each cell.", True)
        needed = "Choose the column that names each row's group."
        return {"group_by": by, "pool": pooled("groups")}, "" if by else needed
    if kind == PAIRS:
        partner = obvious_partner(table, column)
        first = None if partner is None else numeric.index(partner)
        minus = st.selectbox("Before", numeric, first, width=165, **source.setting("minus"))
        return {"minus": minus}, "" if minus else "Choose the column to subtract."
    if kind == MODEL:
        factors = several("Factors", "factors", others, "Groups, as in a t test or ANOVA.", True)
        slopes = several("Regressors", "regressors", numeric, "Numbers that get a slope.", False)
        needed = "Choose the columns that the model uses. An intercept is always included."
        return {"factors": factors, "regressors": slopes}, "" if factors or slopes else needed
    return ({"series": True, "order": _order(source, table)} if kind == SERIES else {}), ""


def _order(source: Source, table: Table) -> int | None:
    highest = min(max(table.n_rows, len(table.columns)) // 3, LONGEST_LAG)
    orders: list[int | str] = [_AUTOMATIC, *range(highest + 1)]
    hint = "How many past values predict the next one. Automatic picks it by AICc."
    order = st.selectbox("Order", orders, width=125, help=hint, **source.setting("order"))
    return order if isinstance(order, int) else None


def _decision() -> tuple[float, str]:
    level = st.selectbox(
        "Level",
        _LEVELS,
        _LEVELS.index(0.05),
        level_text,
        key="level",
        bind="query-params",
        width=92,
        help="The risk you accept of rejecting data that really are normal.",
    )
    method = st.selectbox(
        "Statistic",
        METHODS,
        width=92,
        key="method",
        bind="query-params",
        help="Which one decides. LM is Jarque and Bera's statistic; ALM is Urzúa's version, "
        "adjusted for the sample size. Both get a true p-value here. "
        "[Which should I use?](lm_vs_alm)",
    )
    return level, method


def _more(source: Source, table: Table, kind: str, fields: dict[str, Any]) -> None:
    """Filters, counts, rows, and the other analyses in combination with the chosen one."""
    tested, setting = fields["columns"], source.setting
    others = [name for name in table.columns if name != tested]
    numeric = [name for name in table.numeric_columns if name != tested]
    with st.popover("More", icon=":material/tune:", key="more"):
        typed = st.text_input(
            "Only rows where",
            placeholder="such as sex=f; age>=30",
            help="A column, one of = != < <= > >=, and a value. Put ; between conditions.",
            **setting("where"),
        )
        fields["where"] = list(filter(None, map(str.strip, (typed or "").split(";"))))
        if len(fields.get("factors", ())) > 1:
            fields["additive"] = st.checkbox(
                "Add the factors, not cross them", **setting("additive")
            )
        if fields.get("regressors") and fields["transform"] != "none":
            label = "Leave the regressors untransformed"
            fields["raw_regressors"] = st.checkbox(label, **setting("raw_regressors"))
        if kind in (PAIRS, MODEL, SERIES):
            fields["group_by"] = st.multiselect("Within each group of", others, **setting("within"))
        if kind in (GROUPS, MODEL, SERIES) and numeric:
            fields["minus"] = st.selectbox("Subtract first", numeric, None, **setting("subtract"))
        if kind not in (ONE, EACH) and st.checkbox(
            "Every numeric column", **setting("every_column")
        ):
            fields["columns"] = None
        if kind not in (ONE, SERIES) and st.checkbox("As time series", **setting("as_series")):
            fields |= {"series": True, "order": _order(source, table)}
        if numeric:
            hint = "For a frequency table: how often each row occurs."
            fields["counts"] = st.selectbox(
                "Counts in", numeric, None, help=hint, **setting("counts")
            )
        if st.checkbox("Each row is one sample", **setting("by_row")):
            fields |= {"by_row": True, "columns": None}
