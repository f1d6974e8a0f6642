"""One chunk of normal samples, counted into histograms."""

from collections.abc import Iterator
from dataclasses import astuple, dataclass

import numpy as np
from numpy.typing import NDArray

from jbcore.core.statistic import METHODS, Statistic
from jbcore.simulation.histogram import BINS
from jbcore.simulation.streams import LANES, initial_state

_OVERHEAD_DRAWS = 16  # Finishing a path costs about as much as this many draws.


@dataclass(frozen=True)
class PathChunk:
    """`paths` runs of normal draws, each giving one sample of every size in `sizes`."""

    sizes: tuple[int, ...]
    paths: int
    generator: str
    seed: int
    key: tuple[int, ...]

    def count(self) -> NDArray[np.uint32]:
        """Histograms, indexed by size, method and bin."""
        from jbcore.simulation.kernels.paths import count_paths

        statistics = np.array([[astuple(Statistic.of(n, m)) for m in METHODS] for n in self.sizes])
        counts = np.zeros((len(self.sizes), len(METHODS), BINS), np.uint32)
        state = initial_state(self.generator, self.seed, self.key)
        count_paths(state, self.paths, np.array(self.sizes, np.int64), statistics, counts)
        return counts


def path_chunks(
    sizes: tuple[int, ...], paths: int, generator: str, seed: int, *, stream: int, draws: int
) -> Iterator[PathChunk]:
    """Split a run into chunks of about `draws` normal draws. Each `stream` is independent."""
    step = max(draws // (sizes[-1] + _OVERHEAD_DRAWS) // LANES, 1) * LANES
    for index, start in enumerate(range(0, paths, step)):
        yield PathChunk(sizes, min(step, paths - start), generator, seed, (stream, index))
