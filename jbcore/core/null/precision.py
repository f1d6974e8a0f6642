"""How far a looked-up p-value may be off: about two standard errors, relative to p."""

import math
from functools import lru_cache

from jbcore.core.null.curve import SEAM_WIDTH, size_weights
from jbcore.core.null.grid import LARGEST_SIMULATED_SIZE, SEAM_DEPTH, SEAM_P, tail_depths
from jbcore.core.null.tables import Tables
from jbcore.core.statistic import METHODS, Method

_tail_depths = lru_cache(maxsize=8)(tail_depths)


@lru_cache(maxsize=1024)
def _replications(tables: Tables, n: float) -> int:
    return int(tables.replications[size_weights(tables, n)[0]].min())


def body_error(tables: Tables, p: float, n: float) -> float:
    """Counting error, and a little for interpolation."""
    # Beyond the simulated sizes, noise enters only through terms that shrink faster than 1/N.
    fading = min(LARGEST_SIMULATED_SIZE / n, 1)
    return 2 * math.sqrt((1 - p) / p / _replications(tables, n)) * fading + 1e-5


def tail_error(tables: Tables, depth: float, n: float, method: Method) -> float:
    """Sampling error, and allowances for interpolation in depth and in N."""
    rows, _ = size_weights(tables, n)
    depths = _tail_depths(n)
    node = min(int(depths.searchsorted(depth)), depths.size - 1)
    sampling = 2 * max(tables.tail_error[METHODS.index(method), rows, node].tolist())
    if depth < SEAM_DEPTH + SEAM_WIDTH:
        sampling = math.hypot(sampling, body_error(tables, SEAM_P, n))
    between_nodes = (depths[node] - depths[node - 1]) ** 2 / depth / 8
    between_sizes = 0 if rows.stop - rows.start == 1 else 2e-5 * depth
    beyond_sizes = 0.05 * depth if n > tables.sizes[-1] else 0
    return float(sampling + between_nodes + between_sizes + beyond_sizes) + 1e-4
