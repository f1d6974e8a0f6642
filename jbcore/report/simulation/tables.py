"""A run's tables as text, headings first, for the page and the command alike."""

import math
from collections.abc import Mapping

from jbcore import critical_value
from jbcore.core.formatting import Rows, level_text, percent
from jbcore.core.statistic import METHODS
from jbcore.simulation.intervals import Estimate
from jbcore.simulation.null_summary import NullSummary, table_false_alarms
from jbcore.simulation.power_run import CRITICAL_VALUES, TARGET_POWER, PowerResult

CRITICAL_NAMES = {"finite": "finite-sample", "chi2": "χ²(2)"}
_RUN = ["This run", "95% interval"]


def table_rate_text(level: float, n: int, method: str) -> str:
    """The tables' false-alarm rate, to at most three digits, each worth more than its error."""
    rate = table_false_alarms(level, n, method)
    if rate.value == 0:
        return "0%"
    error = rate.value * rate.relative_error
    known = math.floor(math.log10(rate.value)) + 1 - math.ceil(math.log10(error))
    return percent(rate.value, min(max(known, 1), 3))


def critical_values_table(run: NullSummary) -> Rows:
    rows = [["Test", *_RUN, "Tables", "χ²(2)"]]
    for (level, method), value in run.critical_values.items():
        known = critical_value(level, run.n, method), critical_value(level)
        test = f"{level_text(level)} {method}"
        rows.append([test, value.text, value.interval_text, *map(str, known)])
    return rows


def false_alarms_table(run: NullSummary) -> Rows:
    rows = [["Test", *_RUN, "Tables"]]
    for (level, method), rate in run.false_alarms.items():
        known = table_rate_text(level, run.n, method)
        rows.append([f"{level_text(level)} {method}", rate.text, rate.interval_text, known])
    return rows


def sizes_needed_table(run: PowerResult) -> Rows:
    rows = [["Test", "Critical values", "N needed", "95% interval"]]
    for critical in CRITICAL_VALUES:
        for method in METHODS:
            size = run.size_needed(TARGET_POWER, method, critical)
            interval = size.interval_text if size.bracketed else "–"
            rows.append([method, CRITICAL_NAMES[critical], size.text, interval])
    return rows


def rates_table(run: PowerResult) -> Rows:
    columns = {
        f"{method}, {CRITICAL_NAMES[critical]}": run.rates(method, critical)
        for critical in CRITICAL_VALUES
        for method in METHODS
    }
    return _by_size(run, columns)


def differences_table(run: PowerResult) -> Rows:
    columns = {name: run.differences(critical) for critical, name in CRITICAL_NAMES.items()}
    return _by_size(run, columns)


def _by_size(run: PowerResult, columns: Mapping[str, Mapping[int, Estimate]]) -> Rows:
    rows = [[f"{n:,}", *(str(column[n]) for column in columns.values())] for n in run.sizes]
    return [["N", *columns], *rows]
