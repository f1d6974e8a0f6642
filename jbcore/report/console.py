"""Results as plain text."""

from collections.abc import Iterable, Iterator

from jbcore.core.console import harmless
from jbcore.core.formatting import aligned
from jbcore.inference.cautions import Caution, Cure
from jbcore.inference.description import Subject
from jbcore.inference.findings import Comparison
from jbcore.inference.verdicts import Verdict, verdicts
from jbcore.report import sentences, tables
from jbcore.report.command import flags_of
from jbcore.report.remarks import shared_cautions


def text_report(comparison: Comparison, level: float = 0.05, method: str = "LM") -> str:
    judged = verdicts(comparison, level, method)
    if len(judged) == 1:
        return "\n".join(map(harmless, _one(judged[0])))
    lines = [*aligned(tables.comparison_table(comparison, judged)), ""]
    lines += [
        sentences.comparison_sentence(comparison, judged),
        *_said(shared_cautions(judged), judged[0].finding.subject),
    ]
    return "\n".join(map(harmless, lines))


def _one(verdict: Verdict) -> list[str]:
    finding = verdict.finding
    summary = tables.sample_summary(finding.result)
    words = [
        f"{sentences.headline(verdict)}.",
        sentences.explanation(verdict),
        sentences.departure(verdict),
        *(_suggested(cure, finding.subject) for cure in verdict.next_steps),
        *_said(verdict.cautions, finding.subject),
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


def _said(cautions: Iterable[Caution], subject: Subject) -> Iterator[str]:
    for caution in cautions:
        yield f"Caution: {caution.text}"
        yield from (_suggested(cure, subject) for cure in caution.cures)


def _suggested(cure: Cure, subject: Subject) -> str:
    given = {name: getattr(subject, name, None) for name in cure.changes if name != "order"}
    given |= {"group_by": subject.pooled_by} if subject.pool and "pool" in given else {}
    old = flags_of({name: value for name, value in given.items() if value and value != "none"})
    return f"  {cure.label}: {flags_of(cure.changes)}" + f", in place of {old}" * bool(old)
