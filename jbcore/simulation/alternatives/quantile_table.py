"""An alternative's quantile function as short straight lines, for the kernels to look draws up in.

A quantile function is steep in the tails, and at the median if there are two clusters. So each
quarter of the probabilities is measured from its end at 0, ½ or 1, and cut into cells that shrink
towards that end. The top bits of that distance, as a float32, name the cell.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from jbcore.core.arrays import Floats
from jbcore.simulation.alternatives import Alternative

_OCTAVES = 39  # Down to the least distance that 40 random bits give.
STEP_BITS = 17  # The mantissa bits that count steps along a line. The other six name its cell.
FIRST_CELL = (127 - _OCTAVES) << (23 - STEP_BITS)
_CELLS = _OCTAVES << (23 - STEP_BITS)
_ENDS, _DIRECTIONS = np.array([0, 0.5, 0.5, 1]), np.array([1, -1, 1, -1])
# A line through Gauss's two points keeps its cell's mean, where a chord would bias every moment.
_GAUSS = 0.5 / math.sqrt(3)
_TOLERANCE = 2e-4


@dataclass(frozen=True, eq=False)
class QuantileTable:
    """lines[4 × cell + quarter] holds two float32s: a start in the low half, and a step.

    `miss` is how far the table's distribution function strays from the true one.
    """

    lines: NDArray[np.uint64]
    centre: float
    miss: float

    @property
    def faithful(self) -> bool:
        return self.miss <= _TOLERANCE


@lru_cache(maxsize=32)
def quantile_table(alternative: Alternative) -> QuantileTable:
    """The table of the alternative's values, less `centre`."""
    p = np.array([_probabilities(share) for share in (0.5 - _GAUSS, 0.5, 0.5 + _GAUSS)])
    exact = alternative.quantile(p)
    rise, width = exact[2] - exact[0], p[2] - p[0]
    # Float32 is finest at 0, so that is where the values should crowd most.
    crowding = np.where(abs(width) > 1e-7, abs(rise / width), np.inf)
    centre = float(exact[1, np.argmin(crowding)])
    exact -= centre
    slope = rise / (2 * _GAUSS)
    start = ((exact[0] + exact[2] - slope) / 2).astype(np.float32)
    step = (slope / 2**STEP_BITS).astype(np.float32)

    middle = start + step * np.float32(2 ** (STEP_BITS - 1))
    reached = np.interp(middle, np.sort(exact, axis=None), np.sort(p, axis=None))
    low, high = (half.view(np.uint32).astype(np.uint64) for half in (start, step))
    return QuantileTable(low | high << np.uint64(32), centre, float(abs(reached - p[1]).max()))


def _probabilities(share: float) -> Floats:
    """The probability at a share of the way through each cell, in the order of the lines."""
    bits = np.arange(FIRST_CELL, FIRST_CELL + _CELLS + 1, dtype=np.uint32) << STEP_BITS
    edges = bits.view(np.float32).astype(np.float64)
    distances = (edges[:-1] + share * np.diff(edges)) / 4
    return np.ravel(_ENDS + _DIRECTIONS * distances[:, None])
