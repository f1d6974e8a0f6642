"""The whole null distribution at one sample size, as one increasing curve."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from jbcore.core.arrays import Floats
from jbcore.core.null.grid import BODY_DEPTHS, SEAM_DEPTH, tail_depths
from jbcore.core.null.tables import Tables
from jbcore.core.statistic import METHODS, Method, Statistic

_EVERY_SIZE_UP_TO = 100
SEAM_WIDTH = 3.0  # The depth over which the tail is eased onto the body's last node.
_LOG_DEPTH_BEYOND_FLOATS = -1200.0

# Near its bottom P(statistic ≤ q) grows as a power of the distance, which is 1 as under χ²(2)
# except where the bottom is a sample with the greatest kurtosis that no skewness allows.
_BOTTOM_POWER = {("LM", 5): 1.5, ("LM", 6): 1.25}


@dataclass(frozen=True, eq=False)
class Curve:
    """Log depth against log stretched statistic, linear between nodes.

    On these scales χ²(2) and the one-outlier tail are both straight lines.
    """

    statistic: Statistic
    log_stretched: Floats
    log_depths: Floats

    def depth(self, q: ArrayLike) -> Floats:
        """-log P(statistic > q)."""
        with np.errstate(divide="ignore"):
            x = np.log(self.statistic.stretch(q))
        return np.exp(np.interp(x, self.log_stretched, self.log_depths, -np.inf, np.inf))

    def quantile(self, depth: ArrayLike) -> Floats:
        """The inverse of `depth`."""
        with np.errstate(divide="ignore", over="ignore"):
            x = np.interp(np.log(depth), self.log_depths, self.log_stretched, -np.inf, np.inf)
            return self.statistic.unstretch(np.exp(x))


@lru_cache(maxsize=1024)
def size_weights(tables: Tables, n: float) -> tuple[slice, Floats]:
    """The tabulated sizes that stand for n, and their weights: a cubic in log N, if n is new."""
    sizes = tables.sizes
    above = min(int(np.searchsorted(sizes, n)), sizes.size - 1)
    if sizes[above] <= n:
        return slice(above, above + 1), np.ones(1)
    # Sizes one apart would magnify their noise across the first wide gap.
    first = int(np.searchsorted(sizes, _EVERY_SIZE_UP_TO))
    start = min(max(above - 2, first), sizes.size - 4)
    logs = [math.log(size / n) for size in sizes[start : start + 4]]
    weights = [math.prod(other / (other - own) for other in logs if other != own) for own in logs]
    return slice(start, start + 4), np.array(weights)


@lru_cache(maxsize=512)  # Enough for one page's sizes; a curve takes 70 kB.
def curve_for(tables: Tables, n: float, method: Method) -> Curve:
    rows, weights = size_weights(tables, n)
    which = METHODS.index(method)
    body, tail = weights @ tables.body[which, rows], weights @ tables.tail[which, rows]
    depths, largest = tail_depths(n), float(tables.sizes[-1])
    if n > largest:
        # The body's gap from χ²(2) shrinks as 1/N. The tail keeps its shape and moves outwards.
        limit = np.log(2 * BODY_DEPTHS)
        body = limit + (body - limit) * (largest / n)
        tail = tail + np.log(depths / tail_depths(largest))
    tail += (body[-1] - tail[0]) * np.maximum(1 - (depths - SEAM_DEPTH) / SEAM_WIDTH, 0)

    log_depths = np.log(np.concatenate([BODY_DEPTHS, depths[1:]]))
    power = _BOTTOM_POWER.get((method, int(n)), 1.0)
    bottom = body[0] + (_LOG_DEPTH_BEYOND_FLOATS - log_depths[0]) / power
    log_stretched = np.concatenate([[bottom], body, tail[1:]])
    # Nodes can tie or cross by noise in a table from a short run.
    ramp = 1e-9 * np.arange(log_stretched.size)
    log_stretched = np.maximum.accumulate(log_stretched - ramp) + ramp
    log_depths = np.concatenate([[_LOG_DEPTH_BEYOND_FLOATS], log_depths])
    return Curve(Statistic.of(n, method), log_stretched, log_depths)
