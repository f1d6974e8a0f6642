"""What the checks for a shift share: the periods before and after it, and their steps."""

import numpy as np

from jbcore.core.arrays import Floats
from jbcore.data import DataError
from jbcore.inference.cautions import NextStep
from jbcore.inference.checks.case import Case
from jbcore.inference.observations import group_means
from jbcore.inference.remarks import Remarks
from jbcore.inference.selection import chosen_rows, parse_condition

WITHOUT_A_STEP = "Test the rows of each period by themselves."


def can_have_periods(case: Case) -> bool:
    """Whether the residuals may be one series in time, down a column."""
    return case.order.may_be_time and not (case.request.by_row or case.order.stacked_by)


def period_means(values: Floats, start: int) -> Floats:
    """The mean of each value's period, where the second begins at the index `start`."""
    return group_means(values, (np.arange(values.size) >= start).astype(np.int64))


def period_steps(case: Case, start: int) -> list[NextStep]:
    """A test of each period, the longer first, if a column of times tells them apart.

    `start` is the index of the first residual of the second period.
    """
    table, positions = case.layout.table, case.fit.residuals.sample.positions
    for column in (*table.date_columns, *case.layout.time_counters):
        time = table.dates(column)[positions[start]].removesuffix("T00:00:00")
        earlier, later = f"{column}<{time}", f"{column}>={time}"
        if _chooses_from(case, later, start):
            where = case.request.where
            steps = case.step(f"Test the period before {time}", where=(*where, earlier))
            steps += case.step(f"Test the period from {time} on", where=(*where, later))
            return steps if 2 * start >= positions.size else steps[::-1]
    return []


def _chooses_from(case: Case, condition: str, start: int) -> bool:
    """Whether a condition chooses the residuals from `start` on, and no others."""
    table, positions = case.layout.table, case.fit.residuals.sample.positions
    try:
        chosen = chosen_rows(table, [parse_condition(table, condition)], Remarks())
    except DataError:
        return False
    return np.array_equal(chosen[positions], np.arange(positions.size) >= start)
