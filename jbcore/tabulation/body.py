"""Reduce simulated histograms to quantiles, and carry them on to sizes too large to simulate."""

import numpy as np

from jbcore.core.arrays import Counts, Floats
from jbcore.core.null.edgeworth import edgeworth_term
from jbcore.core.null.grid import BODY_DEPTHS
from jbcore.core.statistic import Method
from jbcore.simulation.histogram import STRETCHED_EDGES
from jbcore.tabulation.plan import LARGEST_SHORT_SIZE

_EDGES = STRETCHED_EDGES[1:-1]
_FIT_FROM = 500
_FIT_POWERS = np.arange(2, 6)


def body_quantiles(counts: Counts, sizes: tuple[int, ...], method: Method) -> Floats:
    """Log stretched quantiles at `BODY_DEPTHS`. `counts` holds the first sizes' histograms."""
    replications = counts.sum(axis=1)
    cdfs = np.cumsum(counts[:, :-1], axis=1) / replications[:, None]
    all_sizes = np.array(sizes, dtype=float)
    simulated, large = all_sizes[: len(counts)], all_sizes[all_sizes > LARGEST_SHORT_SIZE]
    smoothed = _smoothed_cdfs(cdfs, simulated, replications, large, method)
    rows = [*cdfs[simulated <= LARGEST_SHORT_SIZE], *smoothed]
    wanted = -np.expm1(-BODY_DEPTHS)
    return np.log([np.interp(wanted, np.maximum.accumulate(cdf), _EDGES) for cdf in rows])


def _edgeworth_cdfs(sizes: Floats, method: Method) -> Floats:
    term = edgeworth_term(_EDGES, sizes[:, None], method)
    return np.asarray(-np.expm1(-_EDGES / 2) - np.exp(-_EDGES / 2) * term)


def _smoothed_cdfs(
    cdfs: Floats, sizes: Floats, replications: Counts, targets: Floats, method: Method
) -> Floats:
    """At each q, fit what the Edgeworth term leaves over by higher powers of 1/N."""
    used = sizes >= _FIT_FROM
    sizes, weights = sizes[used], np.sqrt(replications[used])[:, None]
    remainder = cdfs[used] - _edgeworth_cdfs(sizes, method)
    design = (_FIT_FROM / sizes[:, None]) ** _FIT_POWERS
    coefficients = np.linalg.pinv(design * weights) @ (remainder * weights)
    fitted = (_FIT_FROM / targets[:, None]) ** _FIT_POWERS @ coefficients
    return np.asarray(_edgeworth_cdfs(targets, method) + fitted)
