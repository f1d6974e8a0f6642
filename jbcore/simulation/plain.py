"""Chunks of samples drawn by NumPy: slower than the kernels, but nothing has to be compiled."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from jbcore.core.arrays import Counts, Floats
from jbcore.core.statistic import METHODS, Statistic
from jbcore.kernels.streams import PCG64
from jbcore.simulation.alternatives import Alternative
from jbcore.simulation.histogram import BINS, DROPPED_BITS, FIRST_BIN

LARGEST_SIZE = 1_000_000  # A chunk holds at least one whole sample in memory.
_CHUNK_DRAWS = 2**18


@dataclass(frozen=True)
class PlainChunk:
    """`paths` runs of draws. The first n values of each are its sample of size n."""

    alternative: Alternative
    sizes: tuple[int, ...]
    paths: int
    seed: int
    index: int

    def values(self) -> Floats:
        """The draws, a row for each path."""
        sequence = np.random.SeedSequence(self.seed, spawn_key=(self.index,))
        rng = np.random.Generator(np.random.PCG64(sequence))
        return self.alternative.draw(rng, (self.paths, self.sizes[-1]))

    def shapes(self) -> tuple[Floats, Floats]:
        """Skewness and raw kurtosis, indexed by size and path."""
        values = self.values()
        values -= values[:, :1].copy()  # Measured from one of its values, no sample's sums cancel.
        power, raw = values.copy(), []
        for order in range(4):
            if order:
                power *= values
            sums = np.add.reduceat(power, (0, *self.sizes[:-1]), axis=1).cumsum(axis=1)
            raw.append((sums / self.sizes).T)
        mean, r2, r3, r4 = raw
        m2 = r2 - mean * mean
        m3 = r3 - mean * (3 * r2 - 2 * mean * mean)
        m4 = r4 - mean * (4 * r3 - mean * (6 * r2 - 3 * mean * mean))
        return m3 / (m2 * np.sqrt(m2)), m4 / (m2 * m2)

    def count(self) -> Counts:
        """Histograms like those of the kernels, indexed by size, method and bin."""
        counts = np.zeros((len(self.sizes), len(METHODS), BINS), np.int64)
        for n, skewness, kurtosis, histograms in zip(
            self.sizes, *self.shapes(), counts, strict=True
        ):
            for method, histogram in zip(METHODS, histograms, strict=True):
                statistic = Statistic.of(n, method)
                bits = statistic.stretch(statistic(skewness, kurtosis)).astype("f4").view("i4")
                np.add.at(histogram, np.clip((bits >> DROPPED_BITS) - FIRST_BIN, 0, BINS - 1), 1)
        return counts


def plain_chunks(
    alternative: Alternative, sizes: tuple[int, ...], paths: int, seed: int
) -> Iterator[PlainChunk]:
    """Split a run into chunks of a few milliseconds. `sizes` must increase."""
    if sizes[-1] > LARGEST_SIZE:
        raise ValueError(
            f"With the {PCG64} generator, N can be at most {LARGEST_SIZE:,}, not {sizes[-1]:,}."
        )
    step = max(_CHUNK_DRAWS // sizes[-1], 1)
    return (
        PlainChunk(alternative, sizes, min(step, paths - start), seed, index)
        for index, start in enumerate(range(0, paths, step))
    )
