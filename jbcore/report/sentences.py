"""A result in words. All of it is plain text, and may hold the user's own names."""

from jbcore.analysis import Comparison, Finding, cautions
from jbcore.core.formatting import level_text, number, percent, quoted, signed
from jbcore.core.models.residuals import ResidualResult
from jbcore.core.normality import JBResult
from jbcore.core.null.pvalue import PValue
from jbcore.core.statistic import METHODS
from jbcore.data import Table


def headline(result: JBResult, level: float, method: str) -> str:
    rejected = result.p(method).is_at_most(level)
    outcome = "Normality is rejected" if rejected else "No evidence against normality"
    return f"{outcome} at the {level_text(level)} level"


def explanation(result: JBResult, level: float, method: str) -> str:
    """What the deciding p-value means."""
    p = result.p(method)
    start = f"{method} = {number(result.statistic(method))} and {p.statement}"
    if p.source == "maximum":
        return f"{start}: no sample of this size is more extreme."
    samples = f"normal samples of {result.n:,} values"
    share = "fewer than 1 in 1,000" if p.value < 0.001 else percent(p.value, _digits(p))
    if isinstance(result, ResidualResult):
        samples = f"{result.replications:,} such regressions simulated with normal errors"
        share = "none" if p.source == "simulated_least" else share
    proviso = "" if p.is_at_most(level) else " This does not prove that the data are normal."
    return f"{start}: among {samples}, {share} look at least this far from normal.{proviso}"


def _digits(p: PValue) -> int:
    """Two for a percentage, unless the p-value itself is known to only one."""
    return min(len(str(p).lstrip("≈≤>0. ")), 2) or 1


def disagreements(result: JBResult, level: float, method: str) -> list[str]:
    """A remark each for χ²(2) and the other statistic, if it would have decided otherwise."""
    rejected = result.p(method).is_at_most(level)
    otherwise = f"would {'not ' * rejected}have rejected normality"
    other = next(name for name in METHODS if name != method)
    remarks = []
    if (chi2 := result.chi2_p(method)).is_at_most(level) != rejected:
        who = "Most other software" if method == "LM" else "Software that reads ALM off χ²(2)"
        how = " reads LM off χ²(2)," if method == "LM" else ""
        remarks.append(f"{who}{how} gets {chi2.statement} and {otherwise}.")
    if result.p(other).is_at_most(level) != rejected:
        remarks.append(
            f"{other} gives {result.p(other).statement} and {otherwise}. "
            "Choose the statistic before you look at the result."
        )
    return remarks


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


def paper_sentence(finding: Finding, level: float = 0.05, method: str = "LM") -> str:
    """The result, ready to paste into a paper."""
    result = finding.result
    p = result.p(method)
    test = "The Jarque-Bera test" + " with Urzúa's adjustment" * (method == "ALM")
    outcome = "rejected normality of" if p.is_at_most(level) else "did not reject normality of"
    how = f"finite-sample {p.statement}"
    if isinstance(result, ResidualResult):
        how = f"Monte Carlo {p.statement} from {result.replications:,} replications"
    return (
        f"{test} {outcome} {finding.subject} at the {level_text(level)} level (N = {result.n:,}, "
        f"skewness = {signed(result.skewness)}, raw kurtosis = {result.kurtosis:.2f}, "
        f"{method} = {number(result.statistic(method))}, {how})."
    )


def comparison_sentence(comparison: Comparison, level: float, method: str) -> str:
    tests = len(comparison.findings)
    rejected = sum(p.is_at_most(level) for p in comparison.holm(method))
    alone = sum(f.result.p(method).is_at_most(level) for f in comparison.findings)
    return (
        f"The Jarque-Bera test ({method}, finite-sample p-values) rejected normality in "
        f"{rejected:,} of {tests:,} samples at the {level_text(level)} level after Holm's "
        f"adjustment for multiple testing, and in {alone:,} before it."
    )


def named_cautions(comparison: Comparison, level: float, method: str) -> list[str]:
    """The cautions for several samples, each with the names of those it concerns."""
    findings = comparison.findings
    found = [(f.subject.name, text) for f in findings for text in cautions(f, level, method)]
    return _named(found, len(findings))


def reading_notes(table: Table, comparison: Comparison | None) -> list[str]:
    """How the file was read, and what was left out of each sample."""
    findings = comparison.findings if comparison else ()
    notes = [
        (finding.subject.name, note)
        for finding in findings
        for note in (*finding.sample.notes, *map(str, finding.sample.left_out))
    ]
    return [*table.description, *_named(notes, len(findings))]


def reading_warnings(table: Table, comparison: Comparison | None) -> list[str]:
    """What the user should check in how the file was read."""
    findings = comparison.findings if comparison else ()
    warnings = [(f.subject.name, text) for f in findings for text in f.sample.warnings]
    return [*table.warnings, *_named(warnings, len(findings))]


def _named(remarks: list[tuple[str, str]], samples: int) -> list[str]:
    """Each remark once, with the names of the samples it concerns unless it concerns them all."""
    concerned: dict[str, dict[str, None]] = {}
    for name, remark in remarks:
        concerned.setdefault(remark, {})[quoted(name)] = None
    return [
        remark if len(names) == samples else f"{', '.join(names)}: {remark}"
        for remark, names in concerned.items()
    ]
