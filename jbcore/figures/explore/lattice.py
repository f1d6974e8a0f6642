"""The round points of the surface that a reader can hover over and click, and their labels."""

from functools import lru_cache

import numpy as np

from jbcore.core.arrays import Floats
from jbcore.core.statistic import Method
from jbcore.explore.digits import p_texts
from jbcore.explore.grids import log_sizes, log_values
from jbcore.explore.surface import Surface


@lru_cache(maxsize=16)
def _readings(
    method: Method, sizes: tuple[int, int], statistics: tuple[float, float]
) -> tuple[Floats, Floats, list[list[str]]]:
    first_few = np.arange(sizes[0], min(sizes[0] + 5, 16, sizes[1]))  # Where the range moves fast.
    q, n = log_values(*statistics, 42), np.union1d(log_sizes(*sizes, 22), first_few)
    return q, n, [[f"{method}: {text}<br>" for text in p_texts(q, size, method)] for size in n]


def lattice(surface: Surface) -> tuple[Floats, Floats, list[list[str]]]:
    """Round values of the statistic and of N, with a hover label for each pair."""
    readings = [_readings(method, surface.sizes, surface.statistics) for method in surface.methods]
    q, n, _ = readings[0]
    starts = [f"N = {size:,.0f}, statistic = " for size in n]
    rows = []
    for row, (value, limit) in enumerate(zip(q, p_texts(q, np.inf, "LM"), strict=True)):
        middle, end = f"{value:g}<br>", f"χ²(2): {limit}"
        lines = ("".join(texts[at][row] for _, _, texts in readings) for at in range(n.size))
        rows.append(
            [start + middle + text + end for start, text in zip(starts, lines, strict=True)]
        )
    return q, n, rows
