"""The finite-sample look-up beside SciPy's χ² versions."""

import sys
from collections.abc import Iterator

import numpy as np
from scipy import stats

from benchmarks.targets import Figure, least_seconds, report
from jbcore import jarque_bera, jb_test, pjb

RNG = np.random.default_rng(1)


def one_test() -> Iterator[Figure]:
    samples = {"normal": RNG.normal(size=100), "fat-tailed": RNG.standard_cauchy(100)}
    for name, x in samples.items():
        ours, scipy = least_seconds(
            lambda x=x: jb_test(x), lambda x=x: stats.jarque_bera(x), runs=500
        )
        yield Figure(
            f"jb_test over scipy.stats.jarque_bera, 100 {name} values", ours / scipy, at_most=1
        )


def many_p_values() -> Iterator[Figure]:
    q = RNG.chisquare(2, 10**6)
    for n in (100, 137, 50_000):
        ours, scipy = least_seconds(
            lambda n=n: pjb(q, n, lower_tail=False), lambda: stats.chi2.sf(q, 2)
        )
        yield Figure(
            f"pjb over scipy.stats.chi2.sf, 1,000,000 values, N = {n:,}", ours / scipy, at_most=2
        )


def many_samples() -> Iterator[Figure]:
    cases = [((20_000, 30), 1, 3), ((30, 20_000), 0, 3), ((30,), None, 1), ((10**6,), None, 1)]
    cases += [((200_000, 5), 1, 1), ((10_000, 100), 0, 1), ((50, 40, 60), (0, 2), 1)]
    for shape, axis, target in cases:
        yield _against_scipy(f"{shape}, axis {axis}", RNG.normal(size=shape), target, axis=axis)
    gappy = np.where(RNG.random((2000, 200)) < 0.2, np.nan, RNG.normal(size=(2000, 200)))
    yield _against_scipy("(2000, 200), omitting NaN", gappy, 1, axis=1, nan_policy="omit")


def _against_scipy(label: str, x: np.ndarray, target: float, **options: object) -> Figure:
    ours, scipy = least_seconds(
        lambda: jarque_bera(x, **options), lambda: stats.jarque_bera(x, **options), runs=9
    )
    return Figure(f"jarque_bera's speed over SciPy's, {label}", scipy / ours, at_least=target)


if __name__ == "__main__":
    sys.exit(report(one_test(), many_p_values(), many_samples()))
