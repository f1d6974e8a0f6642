"""How often the tests reject normal data at 5%: time series, factors and pooled groups."""

import sys
from collections.abc import Callable, Iterator

import numpy as np
from scipy.signal import lfilter

from benchmarks.targets import Figure, report
from jbcore import jb_test, jb_test_residuals, jb_test_series, qjb
from jbcore.core.models.pooled import jb_test_pooled
from jbcore.core.statistic import Statistic, row_shapes

SERIES = 4000  # A rate near 5% then has a standard error of 0.34 points.
SIZES = 25, 50, 100, 500
BURN_IN = 1000

Process = Callable[[np.random.Generator, int], np.ndarray]


def arma(ar: list[float], ma: list[float]) -> Process:
    def draw(rng: np.random.Generator, n: int) -> np.ndarray:
        shocks = rng.standard_normal((SERIES, n + BURN_IN))
        return lfilter([1, *ma], [1, *(-a for a in ar)], shocks)[:, BURN_IN:]

    return draw


def garch(rng: np.random.Generator, n: int) -> np.ndarray:
    x, variance = rng.standard_normal((n + BURN_IN, SERIES)), 1.0
    for row in x:
        row *= np.sqrt(variance)
        variance = 0.05 + 0.1 * row**2 + 0.85 * variance
    return x[BURN_IN:].T


def shifted(rng: np.random.Generator, n: int) -> np.ndarray:
    return rng.standard_normal((SERIES, n)) + 6 * (np.arange(n) >= n // 2)


HANDLED = {
    "Independent": arma([], []),
    "AR(1), 0.9": arma([0.9], []),
    "Random walk": arma([1], []),
    "Overlapping sums of 12": arma([], [1] * 11),
    "Seasonal, 0.8 at lag 12": arma([0] * 11 + [0.8], []),
    "Seasonal, 0.8 at lag 52": arma([0] * 51 + [0.8], []),
}
NOT_HANDLED = {"GARCH(1, 1)": garch, "A jump of 6 standard deviations": shifted}


def percent_rejected(test: Callable, samples: np.ndarray) -> float:
    return 100 * np.mean([test(x).lm_pvalue <= 0.05 for x in samples])


def series() -> Iterator[Figure]:
    for name, process in (HANDLED | NOT_HANDLED).items():
        for n in SIZES:
            samples = process(np.random.default_rng(n), n)
            limits = {"at_least": 2.5, "at_most": 7.5} if name in HANDLED and n >= 500 else {}
            rate = percent_rejected(jb_test_series, samples)
            yield Figure(f"{name}, N = {n}: % rejected as a series", rate, **limits)
        yield Figure(f"{name}, N = {n}: % rejected as values", percent_rejected(jb_test, samples))


def groups() -> Iterator[Figure]:
    for sizes in ([4] * 3, [4] * 25, [4, 5, 30]):
        rng, rejections = np.random.default_rng(sum(sizes)), np.zeros(2)
        cells = np.repeat([f"g{i}" for i in range(len(sizes))], sizes)
        for seed in range(10_000):
            drawn = [rng.normal(5 * i, 1, size) for i, size in enumerate(sizes)]
            settings = {"replications": 99, "seed": seed}
            anova = jb_test_residuals(np.concatenate(drawn), cells, **settings)
            pooled = jb_test_pooled([x * (1 + i) for i, x in enumerate(drawn)], **settings)
            rejections += [result.p().is_at_most(0.05) for result in (anova, pooled)]
        for name, count in zip(("ANOVA residuals", "Pooled"), rejections, strict=True):
            label = f"{name}, {len(sizes)} groups of {min(sizes)} to {max(sizes)}: % rejected"
            yield Figure(label, count / 100, at_least=4.3, at_most=5.7)


def tables_for_residuals() -> Iterator[Figure]:
    """Designs at the edge of those for which the tables stand in for a simulation."""
    designs = {"cells of 15": [15] * 168, "two lone rows": [1, 1, 1259, 1259]}
    for name, sizes in designs.items():
        cells = np.repeat([f"g{i}" for i in range(len(sizes))], sizes)
        result = jb_test_residuals(np.random.default_rng(1).normal(size=cells.size), cells)
        assert result.replications == 0
        lm, critical = Statistic.of(result.n, "LM"), qjb(0.95, result.n)
        found = [lm(*row_shapes(x)) > critical for x in result.normal_samples(400_000)]
        label = f"The tables on {result.n:,} residuals, {name}: % rejected"
        yield Figure(label, 100 * np.concatenate(found).mean(), at_least=4.8, at_most=5.2)


if __name__ == "__main__":
    sys.exit(report(series(), groups(), tables_for_residuals()))
