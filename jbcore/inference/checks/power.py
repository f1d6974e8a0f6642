"""Could the test have seen a departure at all? If not, its silence says little."""

import math

from jbcore.core.formatting import level_text, quoted
from jbcore.inference.cautions import Caution, NextStep
from jbcore.inference.decision import Decision
from jbcore.inference.findings import Finding

SMALL_SAMPLE = 50  # Below this, Student's t(5) is missed in most samples.
# Pooling is blind to heavy tails once it lowers the kurtosis by this many standard deviations.
_MAX_KURTOSIS_TRIMMED = 1.5


def check(decision: Decision) -> Caution | None:
    if decision.rejected:
        return None
    finding = decision.finding
    return (
        _too_few_replications(finding.replications, decision.level)
        or _trimmed_tails(finding)
        or _small_sample(finding.result.n)
    )


def _too_few_replications(replications: int, level: float) -> Caution | None:
    least_p = 1 / (replications + 1)
    if not replications or least_p <= level * (1 + 1e-9):
        return None
    text = (
        f"With {replications:,} replications the test can never reject at the "
        f"{level_text(level)} level. Use more replications or a higher level."
    )
    return Caution("little-power", text, text)


def _trimmed_tails(finding: Finding) -> Caution | None:
    request, result = finding.description.request, finding.result
    if not request.pool:
        return None
    if 3 - result.usual_kurtosis() <= _MAX_KURTOSIS_TRIMMED * math.sqrt(24 / result.n):
        return None
    text = (
        "Standardising such small groups trims their tails, so this test is nearly blind to "
        "heavy tails. If the spreads are alike, the residuals of an ANOVA tell more."
    )
    if finding.description.columns:  # Several columns or rows have no factor to fit.
        return Caution("little-power", text, text)
    label = f"Test the ANOVA residuals by {quoted(', '.join(request.group_by), 30)}"
    anova = request.changed(group_by=(), pool=False, factors=request.group_by)
    return Caution("little-power", text, text, (NextStep(label, anova),))


def _small_sample(n: int) -> Caution | None:
    if n >= SMALL_SAMPLE:
        return None
    end = " values the test has little power: it often misses real departures from normality."
    return Caution("little-power", f"With only {n}{end}", f"With fewer than {SMALL_SAMPLE}{end}")
