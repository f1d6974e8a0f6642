"""One test of several groups, each standardised by its own mean and spread."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from jbcore.core.arrays import Floats
from jbcore.core.blas import one_blas_thread
from jbcore.core.models.design import Design
from jbcore.core.models.null import ResidualResult, residual_result
from jbcore.core.statistic import sample_moments


@one_blas_thread()
def jb_test_pooled(
    groups: Sequence[Floats], *, replications: int | None = None, seed: int = 0
) -> ResidualResult:
    """Test several groups at once, each standardised by its own mean and spread.

    Each group holds at least three finite values that are not all equal. Standardised values are
    neither independent nor normal, so the null is simulated for these very group sizes.
    """
    sizes = np.array([group.size for group in groups])
    means, spreads = np.repeat([sample_moments(group)[:2] for group in groups], sizes, axis=0).T
    design, _ = Design.of(sizes)
    design = replace(design, standardised=True)
    # Halving keeps the differences from overflowing. The design then standardises once more.
    scores = design.apply((np.concatenate(groups) / 2 - means / 2) / spreads)
    return residual_result(design, scores, means, replications=replications, seed=seed)
