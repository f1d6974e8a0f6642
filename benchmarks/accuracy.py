"""The look-up against fresh simulations, mostly at sizes that the tables lack.

It takes about five hours of CPU time. The differences include the fresh simulation's own noise.
Give "body" or "tail" to run one part.
"""

import math
import sys
from collections.abc import Iterator

import numpy as np

from benchmarks.targets import Figure, report
from jbcore import p_value, pjb, qjb
from jbcore.core.null.grid import tail_depths
from jbcore.core.statistic import METHODS, Statistic
from jbcore.kernels.streams import XOSHIRO
from jbcore.simulation.chunks import checked_workers, results_in_order
from jbcore.simulation.histogram import Histogram
from jbcore.simulation.paths import PathChunk, path_chunks
from jbcore.tabulation.tail import TailChunk

SEED, WORKERS = 1987, checked_workers(None)
DIRECT = [
    ((4, 5, 6, 7, 9, 23, 61), 2 * 10**9),
    ((107, 187, 333, 630, 950), 10**9),
    ((1100, 1730, 3050), 6 * 10**8),
    ((5000, 9300), 3 * 10**8),
    ((15_000, 30_000), 3 * 10**8),
]
CONDITIONAL = [
    (4, 7, 23, 61),
    (107, 187, 333, 630, 950),
    (1100, 1730, 3050, 5000, 9300),
    (11_000, 16_000, 35_000, 90_000),
    (200_000, 900_000, 3_500_000, 20_000_000, 90_000_000),
]
BODY_P = np.concatenate([np.geomspace(1e-3, 0.04, 20), np.linspace(0.05, 0.999, 400)])
TAIL_RANGES = [(5, 13), (13, 50), (50, 200), (200, 2000)]  # Powers of ten.


def span(sizes: tuple[int, ...]) -> str:
    return f"N = {sizes[0]:,} to {sizes[-1]:,}"


def body() -> Iterator[Figure]:
    rare = np.array([1e-4, 1e-5])
    for stream, (sizes, paths) in enumerate(DIRECT):
        chunks = path_chunks(sizes, paths, XOSHIRO, SEED, stream=stream, draws=2**31)
        counts = sum(c.astype(np.int64) for c in results_in_order(PathChunk.count, chunks, WORKERS))
        p = np.concatenate([BODY_P, rare])
        fresh = [
            Histogram(Statistic.of(n, method), counts[i, j]).sf(qjb(p, n, method, lower_tail=False))
            for i, n in enumerate(sizes)
            for j, method in enumerate(METHODS)
        ]
        gap, noise = np.abs(fresh - p).max(axis=0), np.sqrt(p * (1 - p) / paths)
        loosest = 25 if sizes[-1] > 10_000 else 10
        rows = [
            ("absolute × 1e5", 1e5, slice(None), 10),
            ("% for p ≥ 0.001", 100 / p, slice(-2), 2),
            ("% at 1e-4 and 1e-5", 100 / p, slice(-2, None), loosest),
        ]
        for name, unit, part, target in rows:
            own = (noise * unit)[part].max()
            label = f"{span(sizes)}: {name} (check's own s.e. {own:.2g})"
            yield Figure(label, (gap * unit)[part].max(), at_most=target)


def tail() -> Iterator[Figure]:
    for sizes in CONDITIONAL:
        chunks = [TailChunk(n, 200_000, SEED) for n in sizes]
        found = []
        for n, both in zip(sizes, results_in_order(TailChunk.run, chunks, WORKERS), strict=True):
            for method, (log_stretched, _) in zip(METHODS, both, strict=True):
                statistic = Statistic.of(n, method)
                usable = log_stretched < math.log(1e9 * statistic.highest)
                q, depths = (
                    statistic.unstretch(np.exp(log_stretched[usable])),
                    tail_depths(n)[usable],
                )
                gap = np.abs(pjb(q, n, method, lower_tail=False, log_p=True) + depths)
                stated = [p_value(value, n, method).relative_error for value in q]
                found.append([depths / math.log(10), gap, stated])
        powers, gap, stated = np.hstack(found)
        for low, high in TAIL_RANGES:
            if (inside := (powers >= low) & (powers <= high)).any():
                target = None if high > 200 else 25 if sizes[-1] > 10_000 else 10
                label = f"{span(sizes)}: % from 1e-{low} to 1e-{high}"
                yield Figure(label, 100 * math.expm1(gap[inside].max()), at_most=target)
        yield Figure(f"{span(sizes)}: % within the stated precision", 100 * np.mean(gap <= stated))


if __name__ == "__main__":
    parts = {"tail": tail, "body": body}
    sys.exit(report(*(parts[name]() for name in sys.argv[1:] or parts)))
