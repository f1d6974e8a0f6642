"""Do the subjects differ in slope? Their own means do not allow for that, and it fattens tails."""

import numpy as np

from jbcore.core.arrays import Counts, Floats
from jbcore.core.formatting import quoted
from jbcore.inference.cautions import Caution, Violation
from jbcore.inference.checks.case import Case
from jbcore.inference.checks.evidence import RankTest, Strength, centred_ranks, f_test, group_means
from jbcore.inference.checks.transforms import plain_regressors
from jbcore.inference.observations import COLUMN_FACTOR

_HARMFUL_SHARE = 0.1  # Of the variance.


def check(case: Case) -> Violation | None:
    subjects = case.fit.residuals.subjects
    if subjects is None or case.fit.fitted is None or not (axes := _axes(case)):
        return None
    if case.order.may_be_time and case.order.dependence:  # Wandering series seem to have slopes.
        return None
    ranks = centred_ranks(case.scores)
    tests = {name: _slopes_test(case, ranks, subjects, axis) for name, axis in axes.items()}
    name = min(tests, key=lambda name: tests[name].pvalue)
    pvalue = tests[name].pvalue * len(tests)
    strength = Strength.of(pvalue)
    if strength is Strength.NONE or tests[name].share < _HARMFUL_SHARE:
        return None
    text = (
        f"The subjects differ in their slopes over {name}. That makes the tails of the residuals "
        "heavy even if the errors are normal."
    )
    return Violation(
        Caution("slopes", text, text, (), "the subjects differ in slope", pvalue),
        otherwise="Fit a mixed model with random slopes, and test its residuals.",
        is_faint=strength is Strength.FAINT,
    )


def _axes(case: Case) -> dict[str, Floats]:
    """What a subject may have a slope over: the regressors, or else time."""
    residuals, times = case.fit.residuals, case.layout.times
    if regressors := plain_regressors(case):
        return {quoted(name): values for name, values in regressors.items()}
    if case.request.repeated:
        return {"the columns": residuals.factors[COLUMN_FACTOR].astype(float)}
    if times is None or np.isnan(times[residuals.sample.positions]).any():
        return {}
    return {"time": times[residuals.sample.positions]}


def _slopes_test(case: Case, ranks: Floats, subjects: Counts, axis: Floats) -> RankTest:
    """Fit a line through each subject's ranks, and test whether those lines explain anything."""
    axis = axis / (np.abs(axis).max() or 1)
    centred = axis - group_means(axis, subjects)
    spreads = np.bincount(subjects, centred**2)
    has_slope = spreads > 1e-20
    slopes = np.bincount(subjects, centred * ranks) / np.where(has_slope, spreads, np.inf)
    within = ranks - group_means(ranks, subjects)
    df = int(has_slope.sum()) - 1
    return f_test(within, slopes[subjects] * centred, df, case.fit.residual_df)
