"""Are the residuals those of pairs? They are then mirror images, and can show no skewness."""

import numpy as np

from jbcore.core.arrays import Counts
from jbcore.core.formatting import quoted
from jbcore.inference.cautions import Caution, Violation
from jbcore.inference.checks.case import Case
from jbcore.inference.layout import is_unique_within


def check(case: Case) -> Violation | None:
    subjects = case.fit.residuals.subjects
    if subjects is None or case.request.is_time_series or np.bincount(subjects).max() != 2:
        return None
    text = (
        "With two values for each subject, the residuals are mirror images and hide all skewness. "
        "The differences of the pairs would show it."
    )
    steps = []
    if occasion := occasion_column(case, subjects):
        label = f"Test the differences between the levels of {quoted(occasion, 30)}"
        steps = case.step(label, factors=(*case.request.factors, occasion))
    caution = Caution("pairs", text, text, tuple(steps), "pairs hide any skewness")
    otherwise = "That needs a factor with two levels that tells the two apart."
    return Violation(caution, otherwise, can_hide_departure=True)


def occasion_column(case: Case, subjects: Counts) -> str | None:
    """The unused column that tells each subject's two rows apart, if they have two and one does."""
    if np.bincount(subjects).max() != 2:
        return None
    for name in case.unused_groupings:
        levels = case.levels_of(name)
        if levels.max() == 1 and is_unique_within(levels, subjects):
            return name
    return None
