"""Count LM and ALM along paths of normal draws, as each path passes the wanted sizes."""

import numpy as np
from numpy import float32, float64, int32
from numpy.typing import NDArray

from jbcore.core.arrays import Counts, Floats
from jbcore.kernels.compiler import bits_of_float, kernel, scratch
from jbcore.kernels.normals import Singles, Words, aligned_copy, next_normals
from jbcore.kernels.streams import LANES
from jbcore.simulation.histogram import BINS, DROPPED_BITS, FIRST_BIN

_TINY_SAMPLE = 16  # Up to here a sample's variance can be so small that its raw sums cancel.
_PAIRS_IN_FLOAT32 = 16  # Short float32 sums are twice as fast, and good to about 1e-7.
_BATCH = 64 * LANES  # Counting many paths at a time keeps each histogram in the cache.


@kernel
def _add_one(normals: Singles, sums: Floats) -> None:
    for i in range(LANES):
        x = float64(normals[i])
        xx = x * x
        sums[i] += x
        sums[LANES + i] += xx
        sums[2 * LANES + i] += xx * x
        sums[3 * LANES + i] += xx * xx


@kernel
def _add_pair(normals: Singles, partial: Singles) -> None:
    for i in range(LANES):
        a, b = normals[i], normals[LANES + i]
        aa, bb = a * a, b * b
        partial[i] += a + b
        partial[LANES + i] += aa + bb
        partial[2 * LANES + i] += aa * a + bb * b
        partial[3 * LANES + i] += aa * aa + bb * bb


@kernel
def _flush(partial: Singles, sums: Floats) -> None:
    for i in range(4 * LANES):
        sums[i] += partial[i]
        partial[i] = 0


@kernel
def shapes_from_sums(sums: Floats, n: int, shapes: Floats) -> None:
    """Squared skewness and kurtosis, from raw sums of draws that lie around 0."""
    share = 1.0 / n
    for i in range(LANES):
        mean, r2 = sums[i] * share, sums[LANES + i] * share
        r3, r4 = sums[2 * LANES + i] * share, sums[3 * LANES + i] * share
        mean2 = mean * mean
        precision = 1.0 / (r2 - mean2)
        m3 = r3 - mean * (3 * r2 - 2 * mean2)
        m4 = r4 - 4 * mean * r3 + mean2 * (6 * r2 - 3 * mean2)
        shapes[i] = m3 * m3 * precision * precision * precision
        shapes[LANES + i] = m4 * precision * precision


@kernel
def _bin(shapes: Floats, statistic: Floats, bins: NDArray[np.uint16]) -> None:
    """Bin `Statistic.stretch` of the statistic, whose fields `statistic` holds."""
    skewness_weight, centre, kurtosis_weight = 1 / statistic[0], statistic[1], 1 / statistic[2]
    lowest, highest = statistic[3], statistic[4]
    for i in range(LANES):
        excess = shapes[LANES + i] - centre
        q = shapes[i] * skewness_weight + excess * excess * kurtosis_weight
        room = float32((highest - q) * (1 / (highest - lowest)))
        stretched = abs(float32(q - lowest) / room)  # Rounding can overstep a bound.
        position = int32(int32(bits_of_float(stretched) >> DROPPED_BITS) - FIRST_BIN)
        bins[i] = min(max(position, int32(0)), int32(BINS - 1))


@kernel
def _walk(
    state: Words, sizes: Counts, statistics: Floats, bins: NDArray[np.uint16], start: int
) -> None:
    """Run one path in each lane, and note its bins in bins[size, method, start + lane]."""
    words = scratch(2 * LANES, np.uint32)
    normals, partial = scratch(2 * LANES, np.float32), scratch(4 * LANES, np.float32)
    sums, shapes = scratch(4 * LANES, np.float64), scratch(2 * LANES, np.float64)
    n = 0
    for index, size in enumerate(sizes):
        while n < size:
            if n % 2:
                _add_one(normals[LANES:], sums)
                n += 1
                continue
            pairs = min((size - n) // 2, _PAIRS_IN_FLOAT32) if size > _TINY_SAMPLE else 0
            if pairs:
                for _ in range(pairs):
                    next_normals(state, words, normals)
                    _add_pair(normals, partial)
                _flush(partial, sums)
                n += 2 * pairs
            else:
                next_normals(state, words, normals)
                _add_one(normals, sums)
                n += 1
        shapes_from_sums(sums, n, shapes)
        for method in range(2):
            _bin(shapes, statistics[index, method], bins[index, method, start:])


@kernel
def count_paths(state: Words, paths: int, sizes: Counts, statistics: Floats, counts: Words) -> None:
    """Add `paths` replications to counts[size, method, bin]. `sizes` must increase."""
    state = aligned_copy(state)
    bins = np.empty((sizes.size, 2, _BATCH), np.uint16)
    for done in range(0, paths, _BATCH):
        batch = min(_BATCH, paths - done)
        for start in range(0, batch, LANES):
            _walk(state, sizes, statistics, bins, start)
        for index in range(sizes.size):
            for method in range(2):
                histogram = counts[index, method]
                for position in bins[index, method, :batch]:
                    histogram[position] += 1
