"""Name the main way in which a rejected sample is not normal."""

import math
from statistics import NormalDist
from typing import Literal

import numpy as np

from jbcore.inference.decision import Decision
from jbcore.inference.findings import Finding

Departure = Literal["one outlier", "right-skewed", "left-skewed", "heavy tails", "short tails"]

_GRUBBS_LEVEL = 0.05
_MEAN_MEDIAN_VARIANCE = math.pi / 2 - 1  # N times that of mean − median, in normal samples.
_LEAST_LEAN = 0.1  # How far the mean must lie from the median, in standard deviations.
_ONE_SIDED_5_PERCENT = 1.64


def departure_of(decision: Decision) -> Departure:
    result = decision.finding.result
    if _has_one_outlier(decision):
        return "one outlier"
    excess = result.kurtosis - result.usual_kurtosis()
    skewness_dominates = result.skewness**2 >= excess**2 / 4  # As they are weighed in LM.
    if skewness_dominates or _bulk_is_skewed(decision.finding):
        return "right-skewed" if result.skewness > 0 else "left-skewed"
    return "heavy tails" if excess > 0 else "short tails"


def _has_one_outlier(decision: Decision) -> bool:
    """Whether the rest passes, and normal samples hardly ever reach so far (Grubbs's test)."""
    finding = decision.finding
    result, rest = finding.result, finding.without_farthest
    if rest is None:
        return finding.tally.all_equal_but_one
    if rest.p(decision.method).is_at_most(decision.level):
        return False
    n, value = result.n, finding.sample.values[finding.farthest]
    share = (value / result.std - result.mean / result.std) ** 2 / (n - 1)
    # Wallace's (1959) normal score of the point's t statistic.
    score = math.sqrt(-(n - 2.5) * math.log(max(1 - share, 1e-300)))
    return 2 * n * NormalDist().cdf(-score) < _GRUBBS_LEVEL


def _bulk_is_skewed(finding: Finding) -> bool:
    """Whether the mean lies off the median. Heavy tails alone give large skewness by chance."""
    tally, result = finding.tally, finding.result
    median = float(np.mean(tally.ranked([(tally.n - 1) // 2, tally.n // 2]) / result.std))
    mean_deviation = np.abs(tally.values / result.std - median) @ tally.counts / tally.n
    lean = (result.mean / result.std - median) / (mean_deviation * math.sqrt(math.pi / 2))
    by_chance = _ONE_SIDED_5_PERCENT * math.sqrt(_MEAN_MEDIAN_VARIANCE / tally.n)
    return bool(math.copysign(1, result.skewness) * lean > max(_LEAST_LEAN, by_chance))
