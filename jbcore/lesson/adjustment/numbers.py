import math
from dataclasses import dataclass

import numpy as np

from jbcore.core.arrays import Floats
from jbcore.core.formatting import level_text, percent, signed
from jbcore.core.statistic import METHODS, Statistic
from jbcore.explore import chi2_rejection_rate
from jbcore.lesson import LEVEL
from jbcore.lesson.samples import normal_shapes
from jbcore.simulation.alternatives import normal_density

STRICT_LEVEL = 0.01
_EDGES = np.linspace(-3.5, 4.5, 57)
SCORES = (_EDGES[:-1] + _EDGES[1:]) / 2
ASSUMED = "What χ²(2) assumes"


@dataclass(frozen=True)
class KurtosisScore:
    """(K − centre) / spread in normal samples, with the centre and spread that `method` uses.

    χ²(2) needs this score to be standard normal. The moments here are exact.
    """

    n: int
    method: str

    @property
    def mean(self) -> float:
        return (Statistic.of(self.n, "ALM").kurtosis_mean - self._centre) / self._spread

    @property
    def variance(self) -> float:
        true, assumed = (Statistic.of(self.n, m).kurtosis_variance for m in ("ALM", self.method))
        return true / assumed

    @property
    def skewness(self) -> float:
        """The skewness of sample kurtosis, which no rescaling changes."""
        n = self.n
        root = math.sqrt(6 * (n + 3) * (n + 5) / (n * (n - 2) * (n - 3)))
        return 6 * (n * n - 5 * n + 2) / ((n + 7) * (n + 9)) * root

    def density(self, edges: Floats) -> Floats:
        """Simulated, in the bins between `edges`."""
        kurtosis = normal_shapes(self.n)[1]
        counts, _ = np.histogram((kurtosis - self._centre) / self._spread, edges)
        return np.asarray(counts / kurtosis.size / np.diff(edges), dtype=np.float64)

    @property
    def _centre(self) -> float:
        return Statistic.of(self.n, self.method).kurtosis_mean

    @property
    def _spread(self) -> float:
        return math.sqrt(Statistic.of(self.n, self.method).kurtosis_variance)


def comparison(n: int) -> list[list[str]]:
    """What χ²(2) assumes beside what LM and ALM have, as a table with its headings first."""
    scores = [KurtosisScore(n, method) for method in METHODS]
    alarms = (
        [f"False alarms at {level_text(level)}", level_text(level)]
        + [percent(chi2_rejection_rate(level, n, method)) for method in METHODS]
        for level in (LEVEL, STRICT_LEVEL)
    )
    return [
        [f"At N = {n}", "Assumed", *METHODS],
        ["Kurtosis score's mean", "0", *(signed(score.mean) for score in scores)],
        ["Its variance", "1", *(signed(score.variance) for score in scores)],
        ["Its skewness", "0", *(signed(score.skewness) for score in scores)],
        *alarms,
    ]


def sentence(n: int) -> str:
    rate = percent(chi2_rejection_rate(STRICT_LEVEL, n, "ALM"))
    lm, alm = (KurtosisScore(n, method) for method in METHODS)
    return (
        f"At N = {n}, the adjustment moves the mean from {signed(lm.mean)} to **{alm.mean:.0f}** "
        f"and the variance from {lm.variance:.2f} to **{alm.variance:.0f}**, but the skewness "
        f"stays at **{alm.skewness:.2f}**. So a {level_text(STRICT_LEVEL)} ALM test with χ²(2) "
        f"rejects **{rate}** of normal samples."
    )


def densities(n: int) -> dict[str, Floats]:
    """At `SCORES`, by name."""
    simulated = {str(method): KurtosisScore(n, method).density(_EDGES) for method in METHODS}
    return {ASSUMED: normal_density(SCORES), **simulated}
