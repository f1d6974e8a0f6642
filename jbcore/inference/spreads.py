"""Whether the cells of an ANOVA differ in spread, which gives their residuals heavy tails."""

import math

import numpy as np

from jbcore.core.arrays import Counts, Floats

_UNEQUAL_SPREADS = 0.005  # The share of equal ones that get the caution all the same.
_HARMFUL_KURTOSIS = 0.4  # What unequal spreads add, in standard deviations of the kurtosis.


def spread_ratio(scores: Floats, cells: Counts, volatile: bool) -> float | None:
    """The largest spread of a cell over the least, if they differ clearly and enough to matter.

    `scores` are the residuals in standard deviations.
    """
    enough = np.bincount(cells)[cells] >= 5
    cells = np.unique(cells[enough], return_inverse=True)[1]
    sizes, residuals = np.bincount(cells), scores[enough]
    if sizes.size < 2:
        return None
    from scipy import stats

    # Kruskal-Wallis on distances from each cell's median, which heavy tails do not fool.
    order = np.lexsort((residuals, cells))
    starts = sizes.cumsum() - sizes
    medians = residuals[order[[starts + (sizes - 1) // 2, starts + sizes // 2]]].mean(axis=0)
    ranks = stats.rankdata(np.abs(residuals - medians[cells]))
    between = (np.bincount(cells, ranks - ranks.mean()) ** 2 / sizes).sum()
    # Clusters of large residuals are evidence too, and groups in blocks their likelier cause.
    level = 0.1 if volatile else _UNEQUAL_SPREADS
    if between <= stats.chi2.isf(level, sizes.size - 1) * ranks.var():
        return None
    variances = np.bincount(cells, residuals**2) / sizes
    added = 3 * (np.mean(variances[cells] ** 2) / np.mean(variances[cells]) ** 2 - 1)
    if added < _HARMFUL_KURTOSIS * math.sqrt(24 / cells.size) or not variances.any():
        return None
    return math.sqrt(variances.max() / variances[variances > 1e-20].min())
