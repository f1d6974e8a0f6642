"""Reasons not to take a verdict at face value."""

import numpy as np

from jbcore.analysis.findings import Finding
from jbcore.core.checks import checked_level
from jbcore.core.formatting import level_text, percent
from jbcore.core.models.residuals import ResidualResult

_SMALL_SAMPLE = 50
_STRONG_CORRELATION = 0.5


def cautions(finding: Finding, level: float = 0.05, method: str = "LM") -> list[str]:
    """Short plain sentences, for those that apply."""
    rejected = finding.result.p(method).is_at_most(checked_level(level))
    found = [
        _serial_correlation(finding),
        _ties(finding),
        _deciding_point(finding, rejected, level, method),
        None if rejected else _little_power(finding, level),
    ]
    return [caution for caution in found if caution]


def _serial_correlation(finding: Finding) -> str | None:
    result, subject = finding.result, finding.subject
    if not finding.sample.dated:
        return None
    scores = finding.sample.values / result.std - result.mean / result.std
    correlation = float(scores[1:] @ scores[:-1]) / result.n
    if abs(correlation) < max(_STRONG_CORRELATION, 2.5 / result.n**0.5):
        return None
    in_levels = subject.transform in ("none", "log") and not subject.regressors and correlation > 0
    return (
        f"Successive values are strongly correlated (lag-1 correlation {correlation:.2f}). The "
        "test assumes independent values, so this p-value cannot be trusted."
        + (" If these are prices or levels, test their returns or differences." * in_levels)
    )


def _ties(finding: Finding) -> str | None:
    n = finding.result.n
    values, counts = np.unique(finding.sample.values, return_counts=True)
    second, first = np.sort(counts)[-2:]
    few_values = values.size <= min(10, n / 2)
    common = first >= max(4, 0.2 * n)
    spike = first >= max(20, 0.02 * n, 5 * second)  # Such as zero returns on days without trade.
    if not (few_values or common or spike):
        return None
    return (
        f"There are many ties: {values.size:,} different values among {n:,}, and "
        f"{values[counts.argmax()]:.10g} makes up {percent(first / n)}. Normal data have no ties, "
        "so the verdict may reflect rounding or a coarse scale."
    )


def _deciding_point(finding: Finding, rejected: bool, level: float, method: str) -> str | None:
    rest, values = finding.without_farthest, finding.sample.values
    point = f"row {finding.sample.rows[finding.farthest]} ({values[finding.farthest]:.7g})"
    if rest is None:
        if rejected and np.ptp(np.delete(values, finding.farthest)) == 0:
            return f"One point decides the verdict: all values are equal but the one in {point}."
        return None
    if rest.p(method).is_at_most(level) == rejected:
        return None
    return (
        f"One point decides the verdict. Without {point}, {rest.p(method).statement} and "
        f"normality is {'not ' * rejected}rejected. Check that value, but do not drop it only "
        "to change the result."
    )


def _little_power(finding: Finding, level: float) -> str | None:
    result = finding.result
    if isinstance(result, ResidualResult) and level * (result.replications + 1) < 1 - 1e-9:
        return (
            f"With {result.replications:,} replications the test can never reject at the "
            f"{level_text(level)} level. Use more replications or a higher level."
        )
    if result.n >= _SMALL_SAMPLE:
        return None
    return (
        f"With only {result.n} values the test has little power: it often misses real departures "
        "from normality."
    )
