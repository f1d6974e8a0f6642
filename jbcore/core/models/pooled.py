"""One test of several groups, each standardised by its own mean and spread."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from jbcore.core.arrays import Floats
from jbcore.core.models.design import Design
from jbcore.core.models.null import ResidualResult, judge_residuals
from jbcore.core.statistic import sample_moments


def jb_test_pooled(
    groups: Sequence[Floats], *, replications: int | None = None, seed: int = 0
) -> ResidualResult:
    """Each group holds at least three finite values that are not all equal.

    Standardised values are neither independent nor normal, so the null is simulated for these
    very group sizes.
    """
    sizes = np.array([group.size for group in groups])
    means, spreads = np.repeat([sample_moments(group)[:2] for group in groups], sizes, axis=0).T
    design = replace(Design.of(sizes, (), 0)[0], standardised=True)
    scores = design.apply((np.concatenate(groups) / 2 - means / 2) / spreads)
    return judge_residuals(
        scores, design, replications, seed, n_missing=0, redundant=(), fitted=means
    )
