"""Whether the cells of an ANOVA differ in spread, which gives their residuals heavy tails."""

import math

import numpy as np

from jbcore.core.arrays import Counts, Floats
from jbcore.core.formatting import number
from jbcore.core.statistic import sample_moments
from jbcore.inference.cautions import Caution, NextStep
from jbcore.inference.checks.case import Case

_UNEQUAL_SPREADS = 0.005  # The share of equal ones that get the caution all the same.
_HARMFUL_KURTOSIS = 0.4  # What unequal spreads add, in standard deviations of the kurtosis.


def check(case: Case) -> Caution | None:
    request, cells, residuals = case.request, case.fit.cells, case.fit.residuals.values
    if cells is None or not request.factors:
        return None
    ratio = _spread_ratio(residuals / sample_moments(residuals)[1], cells, case.is_volatile)
    if ratio is None:
        return None
    end = (
        ". A mixture of spreads has heavy tails even if each group is normal. Pooling gives "
        "each group its own spread."
    )
    steps = []
    is_additive = request.additive and len(request.factors) > 1
    if not (request.regressors or request.group_by or is_additive):
        pooled = request.changed(factors=(), group_by=request.factors, pool=True)
        steps.append(NextStep("Pool the groups instead", pooled))
    return Caution(
        "volatility",
        f"The groups differ in spread, by up to {number(ratio, 2)} times{end}",
        f"The groups differ in spread{end}",
        tuple(steps),
        "the groups differ in spread",
    )


def _spread_ratio(scores: Floats, cells: Counts, volatile: bool) -> float | None:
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
