"""The chunks of a compiled run, and the histograms of one whose samples are normal."""

from collections.abc import Iterator
from dataclasses import astuple, dataclass

import numpy as np
from numpy.typing import NDArray

from jbcore.core.arrays import Floats
from jbcore.core.statistic import METHODS, Statistic
from jbcore.kernels.streams import LANES, initial_state
from jbcore.simulation.histogram import BINS

CHUNK_DRAWS = 2**24  # About 15 ms: quick to stop, yet long beside a chunk's set-up.
_OVERHEAD_DRAWS = 16  # Finishing a path costs about as much as this many draws.


@dataclass(frozen=True)
class PathChunk:
    """`paths` runs of draws, each giving one sample of every size in `sizes`."""

    sizes: tuple[int, ...]
    paths: int
    generator: str
    seed: int
    key: tuple[int, ...]

    def count(self) -> NDArray[np.uint32]:
        """Histograms, indexed by size, method and bin."""
        from jbcore.simulation.kernels.paths import count_paths

        counts = np.zeros((len(self.sizes), len(METHODS), BINS), np.uint32)
        state = initial_state(self.generator, self.seed, self.key)
        sizes = np.array(self.sizes, np.int64)
        count_paths(state, self.paths, sizes, statistic_fields(self.sizes), counts)
        return counts


def statistic_fields(sizes: tuple[int, ...]) -> Floats:
    """The fields of each `Statistic` as the kernels take them, indexed by size and method."""
    return np.array([[astuple(Statistic.of(n, method)) for method in METHODS] for n in sizes])


def path_chunks(
    sizes: tuple[int, ...], paths: int, generator: str, seed: int, *, stream: int, draws: int
) -> Iterator[PathChunk]:
    """Split a run into chunks of about `draws` draws. Each `stream` is independent."""
    step = max(draws // (sizes[-1] + _OVERHEAD_DRAWS) // LANES, 1) * LANES
    for index, start in enumerate(range(0, paths, step)):
        yield PathChunk(sizes, min(step, paths - start), generator, seed, (stream, index))
