"""The transforms that checks propose, and the regressors that they look along."""

import numpy as np

from jbcore.core.arrays import Counts, Floats
from jbcore.inference.cautions import NextStep
from jbcore.inference.checks.case import Case
from jbcore.inference.checks.evidence import NO_SPREAD
from jbcore.inference.observations import group_means
from jbcore.inference.terms import parse_term


def plain_regressors(case: Case) -> dict[str, Floats]:
    """The regressors of a linear fit that are columns, and not their powers."""
    if case.fit.fitted is None:
        return {}
    regressors, table = case.fit.residuals.regressors, case.layout.table
    return {name: x for name, x in regressors.items() if parse_term(table, name).power == 1}


def logarithms(case: Case) -> list[NextStep]:
    """The logarithm of both sides of a regression, and that of the tested column alone."""
    if not _can_transform(case):
        return []
    steps = []
    if case.request.regressors:
        label = "Test the logarithm of both sides"
        steps = case.step(label, transform="log", raw_regressors=False)
    return steps + case.step("Test the logarithm", transform="log", raw_regressors=True)


def square_root(case: Case) -> list[NextStep]:
    """The square root, if the values may be counts."""
    if not _can_transform(case) or (case.fit.data.values % 1).any():
        return []
    return case.step("Test the square root", transform="sqrt", raw_regressors=True)


def evening_transforms(case: Case, levels: Counts) -> list[NextStep]:
    """The transforms that may even the spreads of these groups, and suit the errors' shape.

    A logarithm lowers the skewness by about three times the coefficient of variation, and a root
    by half of that. Symmetric errors would come out skewed, and be rejected for it.
    """
    means = group_means(case.scores, levels)
    spreads = np.sqrt(group_means((case.scores - means) ** 2, levels))
    values = case.fit.data.values
    if values.min() < 0 or values.size != levels.size or spreads.min() <= NO_SPREAD:
        return []
    skewness = np.mean(((case.scores - means) / spreads) ** 3)
    variation = np.median(spreads * case.std / np.maximum(group_means(values, levels), 1e-300))
    steps = []
    if skewness > 3 * variation / 2:
        steps += logarithms(case)
    if skewness > 3 * variation / 4:
        steps += square_root(case)
    return steps


def _can_transform(case: Case) -> bool:
    request = case.request
    is_plain = request.transform == "none" and request.minus is None and not request.garch
    return is_plain and not case.is_rating
