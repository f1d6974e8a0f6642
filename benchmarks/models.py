"""The exact p-value of large models beside the second release's, and the fit of a large panel.

Each case runs in a fresh process on one core, and is timed in processor seconds.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from benchmarks.releases import ROOT, SECOND_RELEASE, unpacked
from benchmarks.targets import Figure, report
from jbcore import JBResult, jb_test_residuals, jb_test_series
from jbcore.core.models.pooled import jb_test_pooled

RNG = np.random.default_rng(1)
Test = Callable[[], JBResult]


def model(subjects: int, size: int, regressors: int, dates: int = 0) -> Test:
    rows = np.arange(subjects * size)
    frame = pd.DataFrame(RNG.normal(size=(rows.size, regressors)))
    frame["subject"] = pd.Categorical(rows // size)
    if dates:
        frame["date"] = pd.Categorical(rows % dates)
    return partial(jb_test_residuals, RNG.normal(size=rows.size), frame, additive=True)


def seasonal_series(n: int, season: int) -> Test:
    series = lfilter([1], [1, *[0] * (season - 1), -0.8], RNG.normal(size=n))
    return partial(jb_test_series, series)


MAIN = "10,000 subjects × 4, three regressors"
POOLED = "10,000 pooled groups of 4"
ADDITIVE = "10,000 subjects × 4 and 200 dates"
PANEL = "A panel of 40,000 subjects × 5 and 50 dates"
LARGEST = "250,000 subjects × 4, three regressors"
LONG_PANEL = "A panel of 500 subjects × 400 dates"
SERIES = "A series of 100,000 with a season of 52"
CASES: dict[str, Callable[[], Test]] = {
    MAIN: lambda: model(10_000, 4, 3),
    POOLED: lambda: partial(jb_test_pooled, RNG.normal(size=(10_000, 4))),
    ADDITIVE: lambda: model(10_000, 4, 0, 200),
    PANEL: lambda: model(40_000, 5, 0, 50),
    LONG_PANEL: lambda: model(500, 400, 3, 400),
    LARGEST: lambda: model(250_000, 4, 3),
    SERIES: lambda: seasonal_series(100_000, 52),
}


def time_here(case: str, runs: int) -> None:
    """Print the replications of a case, and the seconds of each run."""
    test, seconds = CASES[case](), []
    for _ in range(runs):
        start = time.process_time()
        result = test()
        seconds.append(time.process_time() - start)
    print(getattr(result, "replications", 0), *seconds)


def timed(code: Path, case: str, runs: int, blas_threads: int = 1) -> tuple[int, list[float]]:
    """What `time_here` finds with the package in this folder."""
    settings = {
        "PYTHONPATH": f"{code}{os.pathsep}{ROOT}",
        "OPENBLAS_NUM_THREADS": str(blas_threads),
    }
    command = [sys.executable, __file__, case, str(runs)]
    replications, *seconds = subprocess.check_output(command, env=os.environ | settings).split()
    return int(replications), list(map(float, seconds))


def beside_the_release(release: Path) -> Iterator[Figure]:
    timed(ROOT, MAIN, 1)  # Fills Numba's cache.
    for case in (MAIN, POOLED, ADDITIVE):
        replications, (first, *later) = timed(ROOT, case, 3)
        released_replications, released = timed(release, case, 2 if case == MAIN else 1)
        assert replications == released_replications > 0, "The standard errors must be the same."
        yield Figure(f"{case}: seconds", min(later))
        yield Figure(f"{case}: speed over the release", min(released) / min(later), at_least=8)
        if case == MAIN:
            yield Figure("The same, with the loading of Numba", min(released) / first)


def large_designs() -> Iterator[Figure]:
    for case in (PANEL, LONG_PANEL, LARGEST):
        _, (seconds,) = timed(ROOT, case, 1)
        yield Figure(f"{case}: seconds", seconds)


def with_blas_threads() -> Iterator[Figure]:
    one, two = (min(timed(ROOT, SERIES, 5, threads)[1]) for threads in (1, 2))
    yield Figure("A series test's cost with two BLAS threads over one", two / one, at_most=1.5)


if __name__ == "__main__":
    if sys.argv[1:]:
        time_here(sys.argv[1], int(sys.argv[2]))
        sys.exit()
    with tempfile.TemporaryDirectory() as scratch:
        release = unpacked(SECOND_RELEASE, Path(scratch))
        sys.exit(report(beside_the_release(release), large_designs(), with_blas_threads()))
