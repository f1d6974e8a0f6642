"""Results as plain text."""

from collections.abc import Iterable

from jbcore.analysis import Comparison, Verdict
from jbcore.analysis.cautions import Caution, Cure
from jbcore.analysis.verdicts import verdicts
from jbcore.core.console import harmless
from jbcore.core.formatting import aligned
from jbcore.report import sentences, tables
from jbcore.report.command import flags_of
from jbcore.report.remarks import shared_cautions


def text_report(comparison: Comparison, level: float = 0.05, method: str = "LM") -> str:
    judged = verdicts(comparison, level, method)
    if len(judged) == 1:
        return "\n".join(map(harmless, _one(judged[0])))
    lines = [*aligned(tables.comparison_table(comparison, judged)), ""]
    lines += [sentences.comparison_sentence(comparison, judged), *_said(shared_cautions(judged))]
    return "\n".join(map(harmless, lines))


def _one(verdict: Verdict) -> list[str]:
    finding = verdict.finding
    summary = tables.sample_summary(finding.result)
    words = [
        f"{sentences.headline(verdict)}.",
        sentences.explanation(verdict),
        sentences.departure(verdict),
        *map(_suggested, verdict.next_steps),
        *_said(verdict.cautions),
        *sentences.disagreements(verdict),
    ]
    return [
        f"Jarque-Bera test of {finding.subject.text}",
        ", ".join(f"{name} = {value}" for name, value in summary.items()),
        "",
        *filter(None, words),
        "",
        *aligned(tables.statistics_table(verdict)),
        sentences.precision(verdict),
        "",
        *aligned(tables.second_opinions_table(verdict)),
        sentences.second_opinion_sentence(verdict),
        "",
        "For a paper: " + sentences.paper_sentence(finding, verdict.level, verdict.method),
    ]


def _said(cautions: Iterable[Caution]) -> list[str]:
    return [line for c in cautions for line in (f"Caution: {c.text}", *map(_suggested, c.cures))]


def _suggested(cure: Cure) -> str:
    return f"  {cure.label}: {flags_of(cure.changes)}"
