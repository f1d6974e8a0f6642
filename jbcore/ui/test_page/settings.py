"""The stored values of the controls: read before they are drawn, and set by a button."""

from enum import StrEnum
from typing import Any

import streamlit as st

from jbcore.examples import Example
from jbcore.inference.request import Request
from jbcore.inference.roles import (
    obvious_effects,
    obvious_groups,
    obvious_id,
    obvious_measurements,
    obvious_partner,
)
from jbcore.ui.test_page.source import Source

AUTOMATIC = "automatic"  # The order that AICc picks.
EACH_ROW = "(one in each row)"  # The subjects of wide data.

_MORE_UNSET: dict[str, object] = {
    "where": "",
    "additive": False,
    "raw_regressors": False,
    "within": [],
    "subtract": None,
    "every_column": False,
    "as_series": False,
    "counts": None,
    "by_row": False,
    "id_means": False,
    "transform_first": False,
    "covariates": [],
}


class Analysis(StrEnum):
    """The choices of the main control. Links hold these names."""

    ONE = "One column"
    EACH = "Each column"
    GROUPS = "By group"
    PAIRS = "Before and after"
    REPEATED = "Repeated measures"
    MODEL = "Residuals of a model"
    SERIES = "Time series"


def stored(source: Source, control: str) -> Any:
    """A control's value before it is drawn. On arrival that is still in the URL."""
    linked = st.query_params.get(control) if source.example else None
    return st.session_state.get(source.setting(control)["key"], linked)


def show_request(source: Source, request: Request) -> None:
    """Set the controls so that they make this request. Call it from a button's callback."""
    for control, value in controls_for(request).items():
        st.session_state[source.setting(control)["key"]] = value


def controls_for(request: Request) -> dict[str, object]:
    """The value of each control that a request needs."""
    analysis = _analysis_of(request)
    controls: dict[str, object] = {
        "analysis": analysis.value,
        "transform": request.transform,
        "where": "; ".join(request.where),
        "additive": request.additive,
        "raw_regressors": request.raw_regressors,
        "counts": request.counts,
        "by_row": request.by_row,
        "pool": request.pool,
        "id_means": request.id_means,
        "transform_first": request.transform_first,
        "as_series": request.is_time_series and analysis != Analysis.SERIES,
        "order": _order_of(request),
        "garch": request.garch,
        "every_column": request.columns is None and analysis != Analysis.EACH,
        "group_by" if analysis == Analysis.GROUPS else "within": list(request.group_by),
        "minus" if analysis == Analysis.PAIRS else "subtract": request.minus,
    }
    if request.columns:
        controls["column"] = request.columns[0]
    if analysis == Analysis.MODEL:
        controls |= {"factors": list(request.factors), "regressors": list(request.regressors)}
    if analysis == Analysis.REPEATED:
        controls |= {"id": request.id or EACH_ROW, "covariates": list(request.regressors)}
        if request.repeated:
            controls |= {"measures": list(request.columns or ()), "between": list(request.factors)}
        else:
            controls["effects"] = list(request.factors)
    return controls


def _order_of(request: Request) -> int | str:
    if request.garch and not request.series:
        return 0  # A constant mean.
    return AUTOMATIC if request.order is None else request.order


def _analysis_of(request: Request) -> Analysis:
    if request.has_subjects:
        return Analysis.REPEATED
    if request.has_model:
        return Analysis.MODEL
    if request.group_by:
        return Analysis.GROUPS
    if request.minus is not None:
        return Analysis.PAIRS
    if request.columns is None:
        return Analysis.EACH
    return Analysis.SERIES if request.is_time_series else Analysis.ONE


def start_afresh(example: Example) -> None:
    """Reset the controls for an example. Examples share them, and none must inherit another's."""
    table = example.table()
    obvious = obvious_groups(table, example.column)
    groups = [obvious] if obvious else []
    subjects = obvious_id(table, example.column)
    st.session_state.update(
        _MORE_UNSET,
        analysis=(Analysis.MODEL if example.experiment else Analysis.ONE).value,
        id=subjects or EACH_ROW,
        effects=obvious_effects(table, subjects, example.column) if subjects else [],
        measures=obvious_measurements(table),
        between=groups,
        column=example.column,
        transform="none",
        group_by=groups,
        factors=groups,
        regressors=[],
        minus=obvious_partner(table, example.column),
        pool=False,
        order=AUTOMATIC,
        garch=False,
    )
