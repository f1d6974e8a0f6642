"""Results as plain text."""

import unicodedata

from jbcore.analysis import Comparison, Finding, cautions
from jbcore.core.formatting import aligned
from jbcore.report import sentences
from jbcore.report.results import comparison_table, sample_summary, statistics_table


def text_report(comparison: Comparison, level: float = 0.05, method: str = "LM") -> str:
    if len(comparison.findings) == 1:
        return "\n".join(map(printable, _one(comparison.findings[0], level, method)))
    lines = [*aligned(comparison_table(comparison, level, method)), ""]
    lines.append(sentences.comparison_sentence(comparison, level, method))
    lines += [f"Caution: {text}" for text in sentences.named_cautions(comparison, level, method)]
    return "\n".join(map(printable, lines))


def printable(line: str) -> str:
    """A line without the control characters that a terminal would obey."""
    return "".join(" " if unicodedata.category(c) == "Cc" else c for c in line)


def _one(finding: Finding, level: float, method: str) -> list[str]:
    result = finding.result
    return [
        f"Jarque-Bera test of {finding.subject}",
        ", ".join(f"{name} = {value}" for name, value in sample_summary(result).items()),
        "",
        f"{sentences.headline(result, level, method)}.",
        sentences.explanation(result, level, method),
        *sentences.disagreements(result, level, method),
        *(f"Caution: {text}" for text in cautions(finding, level, method)),
        "",
        *aligned(statistics_table(result, level)),
        f"The {method} p-value is {result.p(method).provenance}.",
        "",
        f"For a paper: {sentences.paper_sentence(finding, level, method)}",
    ]
