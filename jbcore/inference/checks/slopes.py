"""Do the subjects differ in slope? Their own means do not allow for that, and it fattens tails."""

import numpy as np

from jbcore.core.arrays import Counts, Floats
from jbcore.core.formatting import quoted
from jbcore.inference.cautions import Caution, Violation
from jbcore.inference.checks.case import Case
from jbcore.inference.checks.evidence import RankTest, Strength, centred_ranks, f_test
from jbcore.inference.checks.transforms import plain_regressors
from jbcore.inference.observations import COLUMN_FACTOR, group_means

_HARMFUL_SHARE = 0.1  # Of the variance.
_ROUNDING = 1e-12


def check(case: Case) -> Violation | None:
    subjects = case.fit.residuals.subjects
    if subjects is None or case.fit.fitted is None or not (axes := _axes(case)):
        return None
    ranks = centred_ranks(case.scores)
    tests = {name: _slopes_test(case, ranks, subjects, axis) for name, axis in axes.items()}
    name = min(tests, key=lambda name: tests[name].pvalue)
    pvalue = tests[name].pvalue * len(tests)
    strength = Strength.of(pvalue)
    if strength is Strength.NONE or tests[name].share < _HARMFUL_SHARE:
        return None
    # Wandering series seem to have slopes too, but they also wander around their lines.
    if case.order.may_be_time and case.order.wanders_around(
        _lines(case.scores, subjects, axes[name])
    ):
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
    """Whether a line through each subject's ranks explains more of them than chance."""
    within = ranks - group_means(ranks, subjects)
    n_lines = np.unique(subjects[_centred(axis, subjects) != 0]).size
    return f_test(within, _lines(ranks, subjects, axis), n_lines - 1, case.fit.residual_df)


def _lines(values: Floats, subjects: Counts, axis: Floats) -> Floats:
    """What each subject's own slope along the axis fits of its values."""
    centred = _centred(axis, subjects)
    spreads = group_means(centred**2, subjects)
    return centred * group_means(centred * values, subjects) / np.where(spreads, spreads, 1)


def _centred(axis: Floats, subjects: Counts) -> Floats:
    """The axis about each subject's own mean, and exactly 0 where that leaves only rounding."""
    scaled = axis / (np.abs(axis).max() or 1)
    centred = scaled - group_means(scaled, subjects)
    return np.where(np.abs(centred) > _ROUNDING, centred, 0)
