"""A finding judged at a level: the decision, how far to trust it, and what to do next."""

import math
from dataclasses import dataclass
from functools import cached_property
from statistics import NormalDist
from typing import Literal

import numpy as np

from jbcore.core.checks import checked_level
from jbcore.core.console import Sentence
from jbcore.core.null.pvalue import PValue
from jbcore.core.statistic import checked_method
from jbcore.inference.cautions import Caution, Cure, cautions_of
from jbcore.inference.findings import Comparison, Finding, consult
from jbcore.inference.second_opinions import Opinion

Departure = Literal["one outlier", "right-skewed", "left-skewed", "heavy tails", "short tails"]

_MEAN_MEDIAN_VARIANCE = math.pi / 2 - 1  # N times that of mean − median, in normal samples.


@dataclass(frozen=True, eq=False)
class Verdict:
    finding: Finding
    level: float = 0.05
    method: str = "LM"

    def __post_init__(self) -> None:
        object.__setattr__(self, "level", checked_level(self.level))
        object.__setattr__(self, "method", checked_method(self.method))

    @property
    def rejected(self) -> bool:
        return self.finding.result.p(self.method).is_at_most(self.level)

    @cached_property
    def cautions(self) -> list[Caution]:
        return cautions_of(self.finding, self.level, self.method)

    @property
    def doubt(self) -> str:
        """Why the p-value cannot be taken as exact, or ""."""
        return next((caution.doubt for caution in self.cautions if caution.doubt), "")

    @property
    def dissent(self) -> Opinion | None:
        """The second test, if it rejects where this one does not."""
        dissents = any(caution.kind == "second-opinion" for caution in self.cautions)
        return self.finding.second_opinions.fitting if dissents else None

    def shown(self, p: PValue) -> PValue:
        """A p-value of this sample, claiming no more precision than the cautions leave it."""
        rough = self.doubt or self.finding.series is not None or p.source == "maximum"
        return p.rough() if rough else p

    def p(self, method: str | None = None) -> PValue:
        return self.shown(self.finding.result.p(method or self.method))

    @cached_property
    def departure(self) -> Departure | None:
        """After a rejection, the main way in which the sample is not normal."""
        finding, result = self.finding, self.finding.result
        if not self.rejected or finding.dependence:
            return None
        if self._one_outlier():
            return "one outlier"
        excess = result.kurtosis - result.usual_kurtosis()
        if result.skewness**2 >= excess**2 / 4 or self._lopsided():
            return "right-skewed" if result.skewness > 0 else "left-skewed"
        return "heavy tails" if excess > 0 else "short tails"

    @property
    def next_steps(self) -> tuple[Cure, ...]:
        """The logarithm, for positive values that are skewed to the right."""
        finding, subject = self.finding, self.finding.subject
        skewed = self.departure == "right-skewed" or (
            self.departure == "one outlier"
            and finding.result.skewness > 0
            and finding.without_farthest is not None
            and finding.without_farthest.skewness > 0.3
        )
        plain = subject.transform == "none" and subject.minus is None
        if not (skewed and plain and finding.observed_tally.values[0] > 0):
            return ()
        changes = {"transform": "log"} | ({"raw_regressors": True} if subject.regressors else {})
        return (Cure("Test the logarithm", changes),)

    def _one_outlier(self) -> bool:
        """The rest passes, and normal samples would hardly ever reach so far (Grubbs's test)."""
        finding, result, rest = self.finding, self.finding.result, self.finding.without_farthest
        if rest is None:
            return finding.tally.values.size == 2 and finding.tally.counts.min() == 1
        if rest.p(self.method).is_at_most(self.level):
            return False
        n, value = result.n, finding.sample.values[finding.farthest]
        share = (value / result.std - result.mean / result.std) ** 2 / (n - 1)
        # Wallace's (1959) normal score of the point's t statistic.
        score = math.sqrt(-(n - 2.5) * math.log(max(1 - share, 1e-300)))
        return 2 * n * NormalDist().cdf(-score) < 0.05

    def _lopsided(self) -> bool:
        """Whether the bulk is skewed too. Heavy tails alone make the skewness large by chance."""
        tally, result = self.finding.tally, self.finding.result
        median = float(np.mean(tally.ranked([(tally.n - 1) // 2, tally.n // 2]) / result.std))
        spread = np.abs(tally.values / result.std - median) @ tally.counts / tally.n
        lean = (result.mean / result.std - median) / (spread * math.sqrt(math.pi / 2))
        least = max(0.1, 1.64 * math.sqrt(_MEAN_MEDIAN_VARIANCE / tally.n))
        return bool(math.copysign(1, result.skewness) * lean > least)


def verdicts(comparison: Comparison, level: float = 0.05, method: str = "LM") -> list[Verdict]:
    consult(comparison.findings)
    return [Verdict(finding, level, method) for finding in comparison.findings]


def cautions(finding: Finding, level: float = 0.05, method: str = "LM") -> list[str]:
    """Short plain sentences, for those that apply."""
    return [Sentence(caution.text) for caution in Verdict(finding, level, method).cautions]
