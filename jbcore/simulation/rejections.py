"""Count the samples that LM, ALM and both reject, with NumPy or with the kernels."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from jbcore.core.arrays import Counts, Floats
from jbcore.core.null.distribution import qjb
from jbcore.core.statistic import METHODS, Statistic
from jbcore.kernels.streams import PCG64, initial_state
from jbcore.simulation.alternatives import Alternative
from jbcore.simulation.alternatives.quantile_table import quantile_table
from jbcore.simulation.paths import CHUNK_DRAWS, PathChunk, path_chunks, statistic_fields
from jbcore.simulation.plain import PlainChunk, plain_chunks

BOTH = len(METHODS)  # Where a count keeps the samples that both reject, after each method's own.

# What to do with a chunk, and the chunks. Each gives its paths, and counts[size, pair, who].
Work = tuple[Callable[[Any], tuple[int, Counts]], Iterator[Any]]


def usable_generator(alternative: Alternative, generator: str) -> tuple[str, str]:
    """The generator that a run will use, and why if it is not the one asked for."""
    if generator == PCG64 or quantile_table(alternative).faithful:
        return generator, ""
    return PCG64, (
        f"{generator} draws in single precision, which is too coarse for {alternative}. "
        f"This run uses {PCG64}, which is slower."
    )


def critical_limits(sizes: Sequence[float], level: float) -> Floats:
    """Critical values, indexed by size and method."""
    return np.transpose([qjb(level, sizes, method, lower_tail=False) for method in METHODS])


def rejection_work(
    alternative: Alternative,
    sizes: tuple[int, ...],
    limits: Floats,
    paths: int,
    generator: str,
    seed: int,
) -> Work:
    """Judge every sample by each pair of critical values in limits[size, pair, method]."""
    if generator == PCG64:
        return _with_numpy(sizes, limits), plain_chunks(alternative, sizes, paths, seed)
    chunks = path_chunks(sizes, paths, generator, seed, stream=0, draws=CHUNK_DRAWS)
    return _with_kernels(alternative, sizes, limits), chunks


def _with_numpy(
    sizes: tuple[int, ...], limits: Floats
) -> Callable[[PlainChunk], tuple[int, Counts]]:
    statistics = [[Statistic.of(n, method) for method in METHODS] for n in sizes]

    def count(chunk: PlainChunk) -> tuple[int, Counts]:
        rows = zip(statistics, *chunk.shapes(), strict=True)
        values = np.array([[of(*shape) for of in row] for row, *shape in rows])
        each = values[:, None] > limits[..., None]
        return chunk.paths, np.dstack([each.sum(axis=-1), each.all(axis=2).sum(axis=-1)])

    return count


def _with_kernels(
    alternative: Alternative, sizes: tuple[int, ...], limits: Floats
) -> Callable[[PathChunk], tuple[int, Counts]]:
    from jbcore.simulation.kernels.power import count_rejections

    lines = quantile_table(alternative).lines
    tests = np.array(sizes, np.int64), statistic_fields(sizes), np.ascontiguousarray(limits)

    def count(chunk: PathChunk) -> tuple[int, Counts]:
        counts = np.zeros((*limits.shape[:2], BOTH + 1), np.int64)
        state = initial_state(chunk.generator, chunk.seed, chunk.key)
        count_rejections(state, lines, chunk.paths, *tests, counts)
        return chunk.paths, counts

    return count
