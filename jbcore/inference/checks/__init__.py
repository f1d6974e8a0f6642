"""The checks behind the cautions. A new one is a module here, and an entry in one of these lists.

Each has a function `check`, with its rule, thresholds, words and proposed steps.
"""

from collections.abc import Callable

from jbcore.inference.cautions import Caution, Violation
from jbcore.inference.checks import (
    censoring,
    curve,
    dependence,
    group_spreads,
    groups,
    mean_shift,
    one_point,
    pairs,
    power,
    second_opinion,
    skipped_rows,
    slopes,
    spread,
    spread_shift,
    stacked_series,
    ties,
    volatility,
)
from jbcore.inference.checks.case import Case
from jbcore.inference.decision import Decision

AssumptionCheck = Callable[[Case], Violation | None]

# Of the model's assumptions. Only the first violation is named, because it mimics later ones:
# groups in blocks look dependent, and dependent groups seem to differ in spread.
ASSUMPTION_CHECKS: tuple[AssumptionCheck, ...] = (
    stacked_series.check,
    pairs.check,
    groups.check,
    curve.check,
    slopes.check,
    spread.check,
    mean_shift.check,
    dependence.check,
    group_spreads.check,
    spread_shift.check,
    volatility.check,
)
# Of how the sample was taken.
SAMPLING_CHECKS: tuple[Callable[[Case], Caution | None], ...] = (
    censoring.check,
    skipped_rows.check,
)
# Of the decision at a level. The weightiest comes first.
DECISION_CHECKS: tuple[Callable[[Decision], Caution | None], ...] = (
    second_opinion.check,
    ties.check,
    one_point.check,
    power.check,
)
