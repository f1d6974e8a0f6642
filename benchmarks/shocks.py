"""How often the tests of GARCH shocks and of a panel's shocks reject normal ones at 5%."""

import sys
from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from benchmarks.targets import Figure, report
from jbcore import jb_test, jb_test_series
from jbcore.analysis import Request, analyse
from jbcore.data import read_table

SERIES = 500  # A rate near 5% then has a standard error of 1 point.
PANELS = 1000
SIZES = 250, 1000, 2500
BURN_IN = 500

# From a generator and normal shocks, with a column for each series, to the returns.
Process = Callable[[np.random.Generator, np.ndarray], np.ndarray]


def gjr(alpha: float, gamma: float, beta: float) -> Process:
    def returns(rng: np.random.Generator, shocks: np.ndarray) -> np.ndarray:
        x, variance = shocks.copy(), 1.0
        for row in x:
            row *= np.sqrt(variance)
            news = (alpha + gamma * (row < 0)) * row**2
            variance = 1 - alpha - gamma / 2 - beta + news + beta * variance
        return x

    return returns


def egarch(rng: np.random.Generator, shocks: np.ndarray) -> np.ndarray:
    news = 0.15 * (np.abs(shocks) - np.sqrt(2 / np.pi)) - 0.12 * shocks
    return shocks * np.exp(lfilter([0, 1], [1, -0.97], news, axis=0) / 2)


def stochastic_volatility(rng: np.random.Generator, shocks: np.ndarray) -> np.ndarray:
    news = 0.25 * rng.standard_normal(shocks.shape)
    return shocks * np.exp(lfilter([1], [1, -0.95], news, axis=0) / 2)


def tripled(rng: np.random.Generator, shocks: np.ndarray) -> np.ndarray:
    is_late = np.arange(len(shocks)) >= (len(shocks) + BURN_IN) / 2
    return shocks * np.where(is_late, 3, 1)[:, None]


HANDLED = {
    "Independent": gjr(0, 0, 0),
    "GARCH, 0.1 and 0.85": gjr(0.1, 0, 0.85),
    "GJR, 0.01 + 0.16 after a fall, and 0.89": gjr(0.01, 0.16, 0.89),
}
NOT_HANDLED = {
    "EGARCH with leverage": egarch,
    "Stochastic volatility": stochastic_volatility,
    "A spread that triples halfway": tripled,
}


def garch() -> Iterator[Figure]:
    refused = 0
    for name, process in (HANDLED | NOT_HANDLED).items():
        for n in SIZES:
            rng, rejected = np.random.default_rng(n), []
            samples = process(rng, rng.standard_normal((n + BURN_IN, SERIES)))[BURN_IN:].T
            for x in samples:
                try:
                    rejected.append(jb_test_series(x, garch=True).lm_pvalue <= 0.05)
                except ValueError:
                    refused += 1
            limits = {"at_most": 8} if name in HANDLED else {}
            yield Figure(f"{name}, N = {n}: % rejected", 100 * np.mean(rejected), **limits)
        as_values = np.mean([jb_test(x).lm_pvalue <= 0.05 for x in samples])
        yield Figure(f"{name}, N = {n}: % rejected as values", 100 * as_values)
    yield Figure("Fits that failed", refused)


def panels() -> Iterator[Figure]:
    for firms, periods in [(50, 10), (20, 20), (5, 80)]:
        rng = np.random.default_rng(firms)
        shocks = rng.standard_normal((PANELS, firms, periods + BURN_IN))
        paths = lfilter([1], [1, -0.8], shocks)[..., BURN_IN:].reshape(PANELS, -1)
        frame = pd.DataFrame(paths.T).add_prefix("y").assign(firm=np.arange(firms).repeat(periods))
        findings = analyse(read_table(frame), Request(id="firm", series=True)).findings
        rate = 100 * np.mean([finding.result.lm_pvalue <= 0.05 for finding in findings])
        yield Figure(f"AR(1), 0.8, in {firms} series of {periods}: % rejected", rate, at_most=7.5)


if __name__ == "__main__":
    sys.exit(report(garch(), panels()))
