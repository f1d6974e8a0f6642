"""The checks behind the cautions. A new one is a module here, and an entry in one of these lists.

Each has a function `check`, which gives a `Caution` or None.
"""

from collections.abc import Callable

from jbcore.inference.cautions import Caution
from jbcore.inference.checks import (
    dependence,
    one_point,
    power,
    second_opinion,
    spread,
    ties,
    volatility,
)
from jbcore.inference.checks.case import Case
from jbcore.inference.decision import Decision

# These look at the fit, once. Only the first violation is named, since it mimics the later ones.
ASSUMPTION_CHECKS: tuple[Callable[[Case], Caution | None], ...] = (
    dependence.check,
    spread.check,
    volatility.check,
)
# These look at the decision, at each level. The weightiest comes first.
DECISION_CHECKS: tuple[Callable[[Decision], Caution | None], ...] = (
    second_opinion.check,
    ties.check,
    one_point.check,
    power.check,
)


def violations(case: Case) -> tuple[Caution, ...]:
    """The first assumption that the fit violates, if any."""
    for check in ASSUMPTION_CHECKS:
        if caution := check(case):
            return (caution,)
    return ()
