"""One test of several groups, each standardised by its own mean and spread."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from jbcore.core.arrays import Floats
from jbcore.core.blas import one_blas_thread
from jbcore.core.models.design import Design
from jbcore.core.models.null import ResidualResult, residual_result


@one_blas_thread()
def jb_test_pooled(
    groups: Sequence[Floats], *, replications: int | None = None, seed: int = 0
) -> ResidualResult:
    """Test several groups at once, each standardised by its own mean and spread.

    Each group holds at least three finite values that are not all equal. Standardised values are
    neither independent nor normal, so the null is simulated for these very group sizes.
    """
    sizes = np.array([group.size for group in groups])
    design, _ = Design.of(sizes)
    design = replace(design, standardised=True)
    values = np.concatenate(groups)
    # A power of two scales each group exactly, and keeps squares from overflowing or vanishing.
    largest = np.maximum.reduceat(np.abs(values), sizes.cumsum() - sizes)
    exponents = np.repeat(np.frexp(largest)[1], sizes)
    scaled = np.ldexp(values, -exponents)
    means = design.cell_means(scaled)
    scores = design.apply(scaled - means)  # It centres again, which removes the means' rounding.
    fitted = np.ldexp(means, exponents)
    return residual_result(design, scores, fitted, replications=replications, seed=seed)
