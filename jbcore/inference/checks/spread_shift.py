"""Does the spread of a series shift once? That looks like volatility clusters.

A GARCH model learns of a shift only afterwards, so it would reject normal values.
"""

import numpy as np

from jbcore.core.arrays import Floats
from jbcore.core.autocorrelation import volatility_pvalue
from jbcore.core.formatting import number
from jbcore.data import DataError
from jbcore.inference.cautions import Caution, NextStep, Violation
from jbcore.inference.checks import volatility
from jbcore.inference.checks.case import Case
from jbcore.inference.checks.evidence import NO_SPREAD
from jbcore.inference.remarks import Remarks
from jbcore.inference.selection import chosen_rows, parse_condition

_MIN_PERIOD = 30  # A shorter spell is a cluster.
_MIN_RATIO = 1.8  # GARCH series often have periods that differ by less.
_LEVEL_OF_CLUSTERS_LEFT = 0.02


def check(case: Case) -> Violation | None:
    is_one_column = not (case.request.by_row or case.order.stacked_by)
    is_for_garch = volatility.can_fit_garch(case) and not case.request.garch
    if not (is_one_column and is_for_garch and volatility.is_clear(case)):
        return None
    deviations = case.scores - np.median(case.scores)
    start = _likeliest_shift(np.abs(deviations))
    periods = np.split(deviations, [start])
    spreads = [max(float(np.abs(period).mean()), NO_SPREAD) for period in periods]
    ratio = max(spreads) / min(spreads)
    evened = np.concatenate([p / spread for p, spread in zip(periods, spreads, strict=True)])
    if ratio < _MIN_RATIO or volatility_pvalue(evened) <= _LEVEL_OF_CLUSTERS_LEFT:
        return None
    row = case.fit.residuals.sample.rows[start]
    end = ". A mixture of spreads has heavy tails even if each period is normal."
    caution = Caution(
        "volatility",
        f"Two periods differ in spread by {number(ratio, 2)} times, and meet near row {row}{end}",
        f"Two periods differ in spread{end}",
        tuple(_steps(case, start)),
        "the spread is not constant",
        case.order.volatility_pvalue,
    )
    return Violation(caution, "Test the rows of each period by themselves.")


def _likeliest_shift(distances: Floats) -> int:
    """Where the second period starts, by a Laplace likelihood, which heavy tails fool less."""
    n, sums = distances.size, distances.cumsum()
    starts = np.arange(_MIN_PERIOD, n - _MIN_PERIOD + 1)
    sizes = np.array([starts, n - starts])
    spreads = np.array([sums[starts - 1], sums[-1] - sums[starts - 1]]) / sizes
    log_likelihoods = -(sizes * np.log(np.maximum(spreads, NO_SPREAD))).sum(axis=0)
    return int(starts[log_likelihoods.argmax()])


def _steps(case: Case, start: int) -> list[NextStep]:
    """A test of each period, the longer first, if a column of times tells them apart."""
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
