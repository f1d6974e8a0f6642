"""A run's numbers for a CSV file. Every row carries the settings and the seed."""

import math
from typing import Any

import pandas as pd

from jbcore import __version__, critical_value
from jbcore.core.statistic import METHODS
from jbcore.simulation.intervals import Estimate
from jbcore.simulation.null_summary import (
    EDGES,
    NullSummary,
    expected_shares,
    table_false_alarms,
)
from jbcore.simulation.plans import Outcome
from jbcore.simulation.power_run import CRITICAL_VALUES, TARGET_POWER, PowerResult

FORMAT_VERSION = 1
_NULL_COLUMNS = "quantity method level from to estimate low high table chi2"
_POWER_COLUMNS = "quantity method critical n estimate low high"


def records(outcome: Outcome) -> pd.DataFrame:
    if isinstance(outcome, NullSummary):
        frame = pd.DataFrame(_null_rows(outcome), columns=_NULL_COLUMNS.split())
    else:
        frame = pd.DataFrame(_power_rows(outcome), columns=_POWER_COLUMNS.split())
        frame["n"] = frame["n"].astype("Int64")
    return with_settings(frame, outcome)


def with_settings(frame: pd.DataFrame, outcome: Outcome) -> pd.DataFrame:
    own: dict[str, Any]
    if isinstance(outcome, NullSummary):
        own = {"n": outcome.n, "generator": outcome.generator}
    else:
        own = {"alternative": outcome.alternative, "parameter": outcome.parameter}
        own |= {"level": outcome.level, "generator": outcome.generator}
    return frame.assign(
        **own,
        seed=outcome.seed,
        replications=outcome.replications,
        requested=outcome.requested,
        jbcore_version=__version__,
        format_version=FORMAT_VERSION,
    )


def _row(quantity: str, method: str, estimate: Estimate, **more: object) -> dict[str, object]:
    ends = {"estimate": estimate.value, "low": estimate.low, "high": estimate.high}
    return {"quantity": quantity, "method": method, **ends, **more}


def _null_rows(run: NullSummary) -> list[dict[str, object]]:
    rows = []
    for (level, method), value in run.critical_values.items():
        table, chi2 = (critical_value(level, n, method).value for n in (run.n, math.inf))
        rows.append(_row("critical_value", method, value, level=level, table=table, chi2=chi2))
    for (level, method), rate in run.false_alarms.items():
        table = table_false_alarms(level, run.n, method).value
        rows.append(_row("false_alarm_rate", method, rate, level=level, table=table, chi2=level))
    for method, counts in run.histograms.items():
        expected = (run.replications * expected_shares(n, method) for n in (run.n, math.inf))
        for cells in zip(EDGES[:-1], EDGES[1:], counts, *expected, strict=True):
            named = dict(zip(("from", "to", "estimate", "table", "chi2"), cells, strict=True))
            rows.append({"quantity": "count", "method": method, **named})
    return rows


def _power_rows(run: PowerResult) -> list[dict[str, object]]:
    tests = [(method, critical) for method in METHODS for critical in CRITICAL_VALUES]
    needed = [
        _row("size_needed", method, run.size_needed(TARGET_POWER, method, kind), critical=kind)
        for method, kind in tests
    ]
    rates = [
        _row("rejection_rate", method, rate, critical=kind, n=n)
        for method, kind in tests
        for n, rate in run.rates(method, kind).items()
    ]
    differences = [
        _row("rate_difference", "LM-ALM", difference, critical=kind, n=n)
        for kind in CRITICAL_VALUES
        for n, difference in run.differences(kind).items()
    ]
    return needed + rates + differences
