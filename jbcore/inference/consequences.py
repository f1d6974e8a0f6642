"""Whether a departure from normality matters: for a mean, and for the extremes."""

from dataclasses import dataclass
from statistics import NormalDist

from jbcore.inference.findings import Finding

TAIL_SHARE = 0.01
_MIN_EXPECTED = 5  # With fewer values expected in a tail, their count is mostly chance.
# Cochran's rule asks for N > 25 S². A sample understates the skewness of a long tail, so this is
# stricter, also than the N > 28 + 25 S² of Sugden, Smith and Jones (2000).
_BASE_SIZE, _SIZE_PER_SQUARED_SKEWNESS = 50, 50


@dataclass(frozen=True)
class TailCounts:
    """How many values lie beyond the fitted normal's limit at each end, and how many should."""

    low: int
    high: int
    expected: float


def t_test_is_safe(finding: Finding) -> bool | None:
    """Whether a t test or interval keeps about its level. None if the analysis has no such mean."""
    size = finding.fit.smallest_group
    if size is None:
        return None
    return size > _BASE_SIZE + _SIZE_PER_SQUARED_SKEWNESS * finding.result.skewness**2


def tail_counts(finding: Finding) -> TailCounts | None:
    """The values beyond the 1% limits, or None if the sample is too small to tell."""
    tally, result = finding.tally, finding.result
    if result.n * TAIL_SHARE < _MIN_EXPECTED:
        return None
    scores = tally.scores(result.mean, result.std)
    limit = NormalDist().inv_cdf(1 - TAIL_SHARE)
    low, high = tally.counts[scores < -limit].sum(), tally.counts[scores > limit].sum()
    return TailCounts(int(low), int(high), result.n * TAIL_SHARE)
