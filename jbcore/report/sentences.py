"""A verdict in words. All of it is plain text, and may hold the user's own names."""

from collections.abc import Sequence

from jbcore.core.console import Sentence
from jbcore.core.formatting import counted, level_text, listed, number, percent, signed
from jbcore.core.normality import JBResult
from jbcore.core.null.pvalue import PValue
from jbcore.core.statistic import METHODS
from jbcore.inference.description import family_text
from jbcore.inference.findings import Comparison, Finding
from jbcore.inference.verdicts import Verdict

_DEPARTURES = {
    "one outlier": "The departure is one outlier, and nothing shows in the other values.",
    "right-skewed": "The sample is skewed to the right: it has a long tail of high values.",
    "left-skewed": "The sample is skewed to the left: it has a long tail of low values.",
    "heavy tails": "The sample has heavy tails: more extreme values than a normal one would.",
    "short tails": "The sample has short tails, as bounded data or separate clusters do.",
}


def headline(verdict: Verdict) -> str:
    level = f"at the {level_text(verdict.level)} level"
    if dissent := verdict.dissent:
        return f"{verdict.method} does not reject normality {level}, but {dissent.test} does"
    shocks = " of the shocks" * (verdict.finding.series is not None)
    outcome = f"Normality{shocks} is rejected"
    if not verdict.rejected:
        outcome = f"No evidence against normality{shocks}"
    return f"{outcome} {level}" + (f", but {verdict.doubt}" if verdict.doubt else "")


def explanation(verdict: Verdict) -> str:
    """What the deciding p-value means."""
    finding, result, p = verdict.finding, verdict.finding.result, verdict.p()
    start = f"{verdict.method} = {number(result.statistic(verdict.method))} and {p.statement}"
    if result.p(verdict.method).source == "maximum":
        return f"{start}: no sample of this size is more extreme."
    if verdict.doubt:
        return f"{start}, as judged against independent normal samples of {result.n:,} values."
    samples = f"normal samples of {result.n:,} values"
    share = "fewer than 1 in 1,000" if p.value < 0.001 else percent(p.value, _digits(p))
    if finding.series is not None:
        samples = f"normal series with {result.n:,} shocks"
        share = (
            share if p.value < 0.001 else f"about {level_text(min(float(f'{p.value:.1g}'), 0.95))}"
        )
    elif finding.replications:
        kind = "pools" if finding.subject.pool else "fits"
        samples = f"{finding.replications:,} such {kind} simulated with normal errors"
        share = "none" if p.source == "simulated_least" else share
    proviso = "" if verdict.rejected else " This does not prove that the data are normal."
    return f"{start}: among {samples}, {share} look at least this far from normal.{proviso}"


def _digits(p: PValue) -> int:
    """Two for a percentage, unless the p-value itself is known to only one."""
    return min(len(p.text.lstrip("≈≤>0. ")), 2) or 1


def departure(verdict: Verdict) -> str:
    """How a rejected sample differs from a normal one, or ""."""
    return _DEPARTURES.get(verdict.departure or "", "")


def precision(verdict: Verdict) -> str:
    """Where the deciding p-value comes from, and how far it can be trusted."""
    if verdict.doubt:
        return "No precision is claimed for this p-value."
    if verdict.finding.series is not None:
        return "This tests the shocks, not the values, and its p-value is approximate."
    return f"The p-value is {verdict.finding.result.p(verdict.method).origin}."


def disagreements(verdict: Verdict) -> list[str]:
    """A remark each for χ²(2) and the other statistic, if it would have decided otherwise."""
    result, level, method = verdict.finding.result, verdict.level, verdict.method
    if verdict.doubt:
        return []
    otherwise = f"would {'not ' * verdict.rejected}have rejected normality"
    remarks = []
    if (chi2 := result.chi2_p(method)).is_at_most(level) != verdict.rejected:
        who = "Most other software" if method == "LM" else f"Software that reads {method} off χ²(2)"
        how = " reads LM off χ²(2)," if method == "LM" else ""
        remarks.append(f"{who}{how} gets {chi2.statement} and {otherwise}.")
    return remarks + [
        f"{other} gives {verdict.p(other).statement} and {otherwise}. "
        "Choose the statistic before you look at the result."
        for other in METHODS
        if result.p(other).is_at_most(level) != verdict.rejected
    ]


def shape_sentence(result: JBResult, method: str) -> str:
    """How much of the statistic skewness and kurtosis each contribute."""
    from_skewness, from_kurtosis = result.parts(method)
    shape = (
        f"Skewness is {signed(result.skewness, 3)} and raw kurtosis {result.kurtosis:,.3f}; "
        "the normal distribution has 0 and 3."
    )
    if from_skewness + from_kurtosis == 0:
        return shape
    share = round(100 * from_skewness / (from_skewness + from_kurtosis))
    return f"{shape} Skewness makes up {share}% of {method}, and kurtosis {100 - share}%."


def second_opinion_sentence(verdict: Verdict) -> str:
    """How to read the table of other tests."""
    finding = verdict.finding
    others, text = finding.second_opinions, f"{verdict.method} alone decides."
    if finding.dependence or finding.volatile:
        return f"{text} These tests assume independence too, so they are no safer here."
    if others.rounded:
        text += " The values are rounded, so Shapiro-Wilk and Anderson-Darling raise false alarms."
    if others.fitting:
        text += f" The second opinion that fits these data is {others.fitting.test}."
    if others.fitting and finding.observed is not None:
        text += " For what a model leaves over, these p-values are approximate."
    return text


def paper_sentence(finding: Finding, level: float = 0.05, method: str = "LM") -> str:
    """The result, ready to paste into a paper."""
    verdict, result = Verdict(finding, level, method), finding.result
    method, p = verdict.method, verdict.p()
    test = "The Jarque-Bera test" + " with Urzúa's adjustment" * (method == "ALM")
    outcome = "rejected normality of" if verdict.rejected else "did not reject normality of"
    how = f"finite-sample {p.statement}"
    if verdict.doubt:
        how = f"nominal {p.statement}"
    elif finding.series is not None:
        how = f"approximate {p.statement}"
    elif finding.replications:
        how = f"Monte Carlo {p.statement} from {finding.replications:,} replications"
    text = (
        f"{test} {outcome} {finding.subject.text} at the {level_text(level)} level "
        f"(N = {result.n:,}, skewness = {signed(result.skewness)}, raw kurtosis = "
        f"{result.kurtosis:.2f}, {method} = {number(result.statistic(method))}, {how})"
    )
    if dissent := verdict.dissent:
        text += f", but the {dissent.test} test did ({dissent.statement})"
    if verdict.doubt:
        text += f"; however, {verdict.doubt}, so this p-value is not reliable"
    return Sentence(f"{text}.")


def comparison_headline(comparison: Comparison, verdicts: Sequence[Verdict]) -> str:
    level, count = verdicts[0].level, len(verdicts)
    outcome = f"No evidence against normality in any of {count:,} samples"
    if rejected := sum(p.is_at_most(level) for p in comparison.holm(verdicts[0].method)):
        outcome = f"Normality is rejected in {rejected:,} of {count:,} samples"
    text = f"{outcome} at the {level_text(level)} level"
    if doubts := [verdict.doubt for verdict in verdicts if verdict.doubt]:
        return f"{text}, but {doubts[0]} in {doubts.count(doubts[0]):,}"
    dissents = sum(bool(verdict.dissent) for verdict in verdicts)
    return text + f", but a second test disagrees in {dissents:,}" * bool(dissents)


def comparison_sentence(comparison: Comparison, verdicts: Sequence[Verdict]) -> str:
    """The result of several tests, ready to paste into a paper."""
    level, method = verdicts[0].level, verdicts[0].method
    rejected = sum(p.is_at_most(level) for p in comparison.holm(method))
    findings = comparison.findings
    how = "Monte Carlo" if any(finding.replications for finding in findings) else "finite-sample"
    how = "approximate" if findings[0].series is not None else how
    text = (
        f"The Jarque-Bera test ({method}, {how} p-values) rejected normality in {rejected:,} of "
        f"{len(verdicts):,} samples at the {level_text(level)} level after Holm's adjustment for "
        f"multiple testing, and in {sum(verdict.rejected for verdict in verdicts):,} before it. "
        f"The samples were {family_text([finding.subject for finding in findings])}."
    )
    if doubts := [verdict.doubt for verdict in verdicts if verdict.doubt]:
        text += (
            f" For {counted(len(doubts), 'sample')} the p-value is not reliable, because "
            f"{listed(list(dict.fromkeys(doubts)))}."
        )
    if dissents := [verdict.dissent.test for verdict in verdicts if verdict.dissent]:
        text += (
            f" Where {method} did not, {' or '.join(dict.fromkeys(dissents))} rejected normality "
            f"in {counted(len(dissents), 'sample')}, without adjustment."
        )
    return text
