"""Reasons not to take a verdict at face value, each with its cure where there is one."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal

from jbcore.core.autocorrelation import LONGEST_LAG
from jbcore.core.formatting import level_text, number, percent, quoted, signed
from jbcore.core.models.series import SHORTEST_SERIES
from jbcore.inference.findings import Finding
from jbcore.inference.second_opinions import SHAPIRO

Kind = Literal["dependence", "volatility", "second-opinion", "ties", "one-point", "little-power"]

_SMALL_SAMPLE = 50


@dataclass(frozen=True)
class Cure:
    """Another test to run: the fields of the `Request` to change."""

    label: str
    changes: Mapping[str, object]


@dataclass(frozen=True)
class Caution:
    """`general` says what `text` does without this sample's numbers, for when several share it.

    `doubt` is the clause for a headline, if the caution undermines the p-value.
    """

    kind: Kind
    text: str
    general: str
    cures: tuple[Cure, ...] = ()
    doubt: str = ""


_AS_SERIES = Cure("Test as a time series", {"series": True})


def _by_group(name: str) -> Cure:
    return Cure(f"Test each group of {quoted(name, 30)}", {"group_by": (name,), "pool": False})


def cautions_of(finding: Finding, level: float, method: str) -> list[Caution]:
    """The weightiest comes first."""
    rejected = finding.result.p(method).is_at_most(level)
    found = [*_dependence(finding), *_spread(finding)]
    independent = not found
    ties = list(_ties(finding))
    if independent and not rejected:
        found += _other_tests(finding, level, ties_said=bool(ties))
    found += ties
    if not finding.dependence:
        found += _deciding_point(finding, rejected, level, method)
    return found if rejected else [*found, *_little_power(finding, level)]


def _dependence(finding: Finding) -> Iterator[Caution]:
    if not (found := finding.dependence):
        return
    subject, lag = finding.subject, found.lag
    things = (
        "shocks" if subject.order is not None else "residuals" if subject.has_model else "values"
    )
    which = f"Successive {things}" if lag == 1 else f"{things.capitalize()} {lag} steps apart"
    start = f"{which} are correlated (rank correlation {signed(found.value)})"
    advice, cures = "", []
    if subject.order is not None:
        if subject.order < lag <= min(finding.result.n // 3, LONGEST_LAG):
            cures.append(Cure(f"Use order {lag}", {"order": lag}))
        advice = " The autoregression has not caught all of the dependence."
    elif (by := finding.stacked_by) and not subject.pool:
        cures += [_by_group(by), *[_AS_SERIES] * (finding.result.n >= SHORTEST_SERIES)]
        advice = f" The rows stack the groups of {quoted(by)}, which may be the cause."
    elif not subject.pool:
        if finding.result.n >= SHORTEST_SERIES:
            cures.append(_AS_SERIES)
            advice = " If the rows run in time, test them as a time series."
        plain = not subject.has_model and subject.minus is None and lag == 1 and found.value > 0.7
        positive = subject.transform == "none" and finding.tally.values[0] > 0
        if plain and (positive or subject.transform == "log"):
            advice += " For prices, test their returns."
            cures.append(Cure("Test the log returns", {"transform": "log-returns"}))
    end = f". The test assumes independence, so this p-value cannot be trusted.{advice}"
    general = f"The {things} are serially correlated{end}"
    doubt = f"the {things} are not independent"
    yield Caution("dependence", start + end, general, tuple(cures), doubt)


def _spread(finding: Finding) -> Iterator[Caution]:
    subject = finding.subject
    if finding.dependence:
        return
    if subject.factors and (ratio := finding.spread_ratio):
        end = (
            ". A mixture of spreads has heavy tails even if each group is normal. Pooling gives "
            "each group its own spread."
        )
        text = f"The groups differ in spread, by up to {number(ratio, 2)} times{end}"
        changes = {"factors": (), "additive": False, "group_by": subject.factors, "pool": True}
        poolable = not (subject.regressors or subject.groups or subject.additive)
        cures = (Cure("Pool the groups instead", changes),) * poolable
        general = f"The groups differ in spread{end}"
        yield Caution("volatility", text, general, cures, "the groups differ in spread")
    elif finding.volatile:
        text = (
            "Large deviations come in clusters, as in financial returns. That makes the tails "
            "heavy even if each shock is normal. To test the shocks, fit a volatility model such "
            "as GARCH and test its standardised residuals."
        )
        cures = ()
        if (by := finding.stacked_by) and not subject.pool:
            text += f" Or the stacked groups of {quoted(by)} differ in spread."
            cures = (_by_group(by),)
        yield Caution("volatility", text, text, cures, "the volatility comes in clusters")


def _other_tests(finding: Finding, level: float, ties_said: bool) -> Iterator[Caution]:
    others = finding.second_opinions
    fitting, shapiro = others.fitting, others.opinions[SHAPIRO]
    if fitting and fitting.rejects(level):
        why = (
            ". Jarque-Bera sees only skewness and kurtosis, and is nearly blind to short tails and "
            "clusters. Look at the histogram before you assume normality."
        )
        start = f"The {fitting.test} test does reject normality"
        yield Caution("second-opinion", f"{start} ({fitting.statement}){why}", start + why)
    elif others.rounded and shapiro.rejects(level) and not ties_said:
        text = (
            "The values are rounded. Shapiro-Wilk rejects normality, but it raises false alarms "
            "on rounded data"
            + (f"; {fitting.test}, which does not, finds nothing." if fitting else ".")
        )
        yield Caution("ties", text, text)


def _ties(finding: Finding) -> Iterator[Caution]:
    if not (tally := finding.observed_tally).heavily_tied:
        return
    end = (
        ". Normal data have no ties, so the verdict may reflect rounding or a coarse scale, and "
        "Shapiro-Wilk raises false alarms."
    )
    commonest = tally.counts.argmax()
    text = (
        f"There are many ties: {tally.values.size:,} different values among {tally.n:,}, and "
        f"{tally.values[commonest]:.10g} makes up {percent(tally.counts[commonest] / tally.n)}"
    )
    yield Caution("ties", text + end, f"There are many ties{end}", doubt="there are many ties")


def _deciding_point(
    finding: Finding, rejected: bool, level: float, method: str
) -> Iterator[Caution]:
    rest, at, start = finding.without_farthest, finding.farthest, "One point decides the verdict"
    general = f"{start} before any adjustment. Look at a sample by itself to see which."
    value, row = finding.sample.values[at], finding.sample.rows[at]
    by_row = finding.subject.by_row and not finding.subject.pool
    kind = finding.subject.kind
    shown = f"{kind} {value:.4g}" if kind else f"{value:.7g}"
    point = f"the {'' if kind else 'value '}{shown}" if by_row else f"row {row} ({shown})"
    if rest is None:
        tally = finding.tally
        if rejected and tally.values.size == 2 and tally.counts.min() == 1:
            text = f"{start}: all values are equal but {'' if by_row else 'the one in '}{point}."
            yield Caution("one-point", text, general)
    elif (p := rest.p(method)).is_at_most(level) != rejected:
        exact = finding.series is None and not finding.volatile and p.source != "maximum"
        text = (
            f"{start}. Without {point}, {(p if exact else p.rough()).statement} and normality is "
            f"{'not ' * rejected}rejected. Check that value, but do not drop it only to change "
            "the result."
        )
        yield Caution("one-point", text, general)


def _little_power(finding: Finding, level: float) -> Iterator[Caution]:
    result, subject, replications = finding.result, finding.subject, finding.replications
    if replications and level * (replications + 1) < 1 - 1e-9:
        text = (
            f"With {replications:,} replications the test can never reject at the "
            f"{level_text(level)} level. Use more replications or a higher level."
        )
        yield Caution("little-power", text, text)
    elif subject.pool and 3 - result.usual_kurtosis() > 1.5 * math.sqrt(24 / result.n):
        text = (
            "Standardising such small groups trims their tails, so this test is nearly blind to "
            "heavy tails. If the spreads are alike, the residuals of an ANOVA tell more."
        )
        changes = {"group_by": (), "pool": False, "factors": subject.pooled_by}
        label = f"Test the ANOVA residuals by {quoted(', '.join(subject.pooled_by), 30)}"
        cures = (Cure(label, changes),) * (not subject.columns)
        yield Caution("little-power", text, text, cures)
    elif result.n < _SMALL_SAMPLE:
        end = " values the test has little power: it often misses real departures from normality."
        yield Caution("little-power", f"With only {result.n}{end}", f"With fewer than 50{end}")
