"""Null and power runs beside NumPy with SciPy, and a plain Numba loop; the paper's whole study."""

import sys
from collections.abc import Iterator
from functools import partial

import numba
import numpy as np
from scipy import stats

from benchmarks.targets import Figure, least_seconds, report
from jbcore import simulate, simulate_power
from jbcore.simulation.alternatives import ALTERNATIVES, Alternative

PAPERS_SIZES = (5, 6, 8, 10, 20, 35, 50, 75, 100, 150, 200, 300, 500, 800, 1000, 1400, 1600, 2400)
PAPERS_SIZES += (10_000,)
SLOW_DRAWS, FAST_DRAWS = 2 * 10**7, 10**9


def with_scipy(n: int, batch_draws: int, name: str = "normal", draws: int = SLOW_DRAWS) -> None:
    rng, alternative = np.random.default_rng(1), Alternative.of(name)
    for _ in range(draws // batch_draws):
        stats.jarque_bera(alternative.draw(rng, (batch_draws // n, n)), axis=1)


@numba.njit
def plain_loop(rng: np.random.Generator, n: int, replications: int) -> np.ndarray:
    found = np.empty(replications)
    for replication in range(replications):
        r1 = r2 = r3 = r4 = 0.0
        for _ in range(n):
            x = rng.standard_normal()
            r1, r2, r3, r4 = r1 + x, r2 + x * x, r3 + x * x * x, r4 + x * x * x * x
        r1, r2, r3, r4 = r1 / n, r2 / n, r3 / n, r4 / n
        m2, m3 = r2 - r1**2, r3 - 3 * r1 * r2 + 2 * r1**3
        m4 = r4 - 4 * r1 * r3 + 6 * r1**2 * r2 - 3 * r1**4
        found[replication] = n * (m3**2 / m2**3 / 6 + (m4 / m2**2 - 3) ** 2 / 24)
    return found


def speed(n: int) -> Iterator[Figure]:
    small, large, loop, one, two, fibonacci = least_seconds(
        lambda: with_scipy(n, 10**5),  # SciPy gets the better of two batch sizes.
        lambda: with_scipy(n, 10**6),
        lambda: plain_loop(np.random.default_rng(1), n, SLOW_DRAWS // n),
        lambda: simulate(n, FAST_DRAWS // n, seed=1, workers=1),
        lambda: simulate(n, FAST_DRAWS // n, seed=1, workers=2),
        lambda: simulate(n, FAST_DRAWS // n, seed=1, workers=1, generator="mlfg1279"),
    )
    scipy, loop = (seconds * FAST_DRAWS / SLOW_DRAWS for seconds in (min(small, large), loop))
    yield Figure(f"N = {n}: nanoseconds a draw, one core", one * 1e9 / FAST_DRAWS)
    yield Figure(f"N = {n}: speed over NumPy with SciPy, one core", scipy / one, at_least=30)
    yield Figure(f"N = {n}: speed over a plain Numba loop, one core", loop / one)
    yield Figure(f"N = {n}: two cores over one", one / two, at_least=1.7)
    yield Figure(f"N = {n}: lagged Fibonacci over NumPy with SciPy, one core", scipy / fibonacci)


def power_speed(name: str, n: int = 100) -> Iterator[Figure]:
    slow, fast = SLOW_DRAWS // 4, FAST_DRAWS // 2
    run = partial(simulate_power, name, fast // n, sizes=[n], seed=1, generator="xoshiro128++")
    small, large, one, two = least_seconds(
        lambda: with_scipy(n, 10**5, name, slow),
        lambda: with_scipy(n, 10**6, name, slow),
        lambda: run(workers=1),
        lambda: run(workers=2),
    )
    scipy = min(small, large) * fast / slow
    yield Figure(f"Power, {name}: speed over NumPy with SciPy, one core", scipy / one, at_least=20)
    yield Figure(f"Power, {name}: two cores over one", one / two, at_least=1.7)


def papers_study() -> Iterator[Figure]:
    runs = [simulate(n, 10**7, seed=1, workers=2) for n in PAPERS_SIZES]
    seconds = sum(run.seconds for run in runs)
    yield Figure("Seconds for 1e7 replications at N = 100, two cores", runs[8].seconds)
    yield Figure("Seconds for the paper's 19 sizes, one after another, two cores", seconds)


if __name__ == "__main__":
    sys.exit(report(speed(100), speed(1000), *map(power_speed, ALTERNATIVES), papers_study()))
