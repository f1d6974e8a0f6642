"""Other tests of normality, which see the short tails and clusters that Jarque-Bera does not."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from jbcore.core.arrays import Floats
from jbcore.core.formatting import number
from jbcore.inference.tally import Tally

SHAPIRO, ANDERSON, DAGOSTINO = "Shapiro-Wilk", "Anderson-Darling", "D'Agostino-Pearson"
MOST_VALUES = 100_000  # Beyond, they would cost more than all else, and LM has power to spare.
_SIZES = {SHAPIRO: (3, 5000), ANDERSON: (8, MOST_VALUES), DAGOSTINO: (20, MOST_VALUES)}
# SciPy's table for Anderson-Darling ends at these; the others' formulas are not checked further.
_P_RANGES = {SHAPIRO: (0.001, 0.99), ANDERSON: (0.01, 0.15), DAGOSTINO: (0.001, 0.99)}
# What ties may add to N (1 − W), whose standard deviation in normal samples is about 0.6.
_MOST_LOST_TO_TIES = 0.12


@dataclass(frozen=True)
class Opinion:
    """One test's answer, or else the `obstacle` to it."""

    test: str
    statistic: float | None = None
    pvalue: float | None = None
    obstacle: str = ""

    def rejects(self, level: float) -> bool:
        return self.pvalue is not None and self.pvalue <= level and self.p_text[0] != ">"

    @property
    def p_text(self) -> str:
        if self.pvalue is None:
            return self.obstacle
        low, high = _P_RANGES[self.test]
        if not low < self.pvalue < high:
            return f"< {low}" if self.pvalue <= low else f"> {high}"
        return number(self.pvalue, 2)

    @property
    def statement(self) -> str:
        return f"p {self.p_text}" if self.p_text[0] in "<>" else f"p = {self.p_text}"


@dataclass(frozen=True)
class SecondOpinions:
    """`rounded` says that ties alone would make the tests of ordered values reject."""

    opinions: dict[str, Opinion]
    rounded: bool = False

    @classmethod
    def none(cls, obstacle: str) -> "SecondOpinions":
        return cls({test: Opinion(test, obstacle=obstacle) for test in _SIZES})

    @property
    def fitting(self) -> Opinion | None:
        """The one to listen to. Heeding any that rejects would raise too many false alarms."""
        suited = [DAGOSTINO] if self.rounded else [SHAPIRO, ANDERSON]
        return next((self.opinions[t] for t in suited if self.opinions[t].pvalue is not None), None)


class Case(NamedTuple):
    """A sample. `step` is what its data were rounded to, before any model blurred their ties."""

    tally: Tally
    mean: float
    std: float
    step: float

    def scores(self) -> Floats:
        return np.repeat(
            (self.tally.values / 2 - self.mean / 2) / (self.std / 2), self.tally.counts
        )

    def is_rounded(self) -> bool:
        blurred = self.tally.n * min(self.step / self.std, 10) ** 2 / 12
        return max(_lost_to_ties(self.tally), blurred) > _MOST_LOST_TO_TIES


def second_opinions(cases: Sequence[Case]) -> list[SecondOpinions]:
    """For samples of one size. SciPy takes far longer over many calls than over one with many."""
    n, answers = cases[0].tally.n, {}
    if n > MOST_VALUES:
        return [SecondOpinions.none(f"not run above N = {MOST_VALUES:,}")] * len(cases)
    from scipy import stats  # Slow to load, so a page shows its verdict first where it can.

    scores = np.array([case.scores() for case in cases])
    tests: dict[str, Callable[[], Any]] = {
        SHAPIRO: lambda: np.transpose(stats.shapiro(scores, axis=1)),
        ANDERSON: lambda: map(_anderson, scores),
        DAGOSTINO: lambda: np.transpose(stats.normaltest(scores, axis=1)),
    }
    for test, (low, high) in _SIZES.items():
        if low <= n <= high:
            answers[test] = [Opinion(test, float(value), float(p)) for value, p in tests[test]()]
        else:
            obstacle = f"needs N ≥ {low}" if n < low else f"needs N ≤ {high:,}"
            answers[test] = [Opinion(test, obstacle=obstacle)] * len(cases)
    return [
        SecondOpinions({test: found[index] for test, found in answers.items()}, case.is_rounded())
        for index, case in enumerate(cases)
    ]


def _anderson(scores: Floats) -> tuple[float, float]:
    anderson, gives_p = _scipys_anderson()
    if gives_p:
        result = anderson(scores, method="interpolate")
        return result.statistic, result.pvalue
    statistic, critical, percentages = anderson(scores)
    return statistic, float(np.interp(statistic, critical, percentages / 100))


@cache
def _scipys_anderson() -> tuple[Any, bool]:
    """Before SciPy 1.17 it gives only a table of critical values."""
    from scipy.stats import anderson

    return anderson, "method" in inspect.signature(anderson).parameters


def _lost_to_ties(tally: Tally) -> float:
    """How far the normal scores are, in squares, from the best that tied values can do."""
    if tally.values.size == tally.n:
        return 0.0
    from scipy.special import ndtri

    scores = ndtri((np.arange(tally.n) + 0.625) / (tally.n + 0.25))
    sums = np.add.reduceat(scores, tally.counts.cumsum() - tally.counts)
    return float(scores @ scores - sums @ (sums / tally.counts))
