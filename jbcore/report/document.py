"""A report as one HTML file that needs no network."""

import json
from collections.abc import Iterable
from html import escape

import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from jbcore import __version__
from jbcore.analysis import Comparison, Finding, cautions
from jbcore.core.formatting import Rows
from jbcore.core.models.residuals import ResidualResult
from jbcore.core.null.tables import active_tables
from jbcore.data import Table
from jbcore.figures.style import PLOTLY_CONFIG
from jbcore.report import sentences
from jbcore.report.illustrations import illustrations
from jbcore.report.results import RESULTS_FORMAT, comparison_table, sample_summary, statistics_table

_MOST_ILLUSTRATED = 12
_POLICY = (
    "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:"
)
_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #1C2430; max-width: 62rem; margin: 2rem auto;
  padding: 0 1rem; overflow-wrap: break-word }
table { border-collapse: collapse; margin: 1rem 0; display: block; overflow-x: auto }
th, td { padding: .3rem .8rem; border-bottom: 1px solid #D5DAE1; text-align: right }
th:first-child, td:first-child { text-align: left }
blockquote { margin: 1rem 0; padding: .6rem 1rem; background: #F3F5F8 }
figure { margin: 1.5rem 0; break-inside: avoid }
"""


def html_report(
    table: Table, found: Finding | Comparison, level: float = 0.05, method: str = "LM"
) -> str:
    """The results with their figures, the method, and how the file was read."""
    comparison = Comparison((found,)) if isinstance(found, Finding) else found
    title, findings = f"Jarque-Bera test of normality: {table.name}", comparison.findings
    body = [_tag("h1", title)]
    if len(findings) > 1:
        body.append(_tag("blockquote", sentences.comparison_sentence(comparison, level, method)))
        body.append(_table(comparison_table(comparison, level, method)))
    body.append(_list(map(str, comparison.untestable)))
    if warnings := sentences.reading_warnings(table, comparison):
        body += [_tag("h2", "Check how the file was read"), _list(warnings)]
    if len(findings) > _MOST_ILLUSTRATED:
        body.append(_tag("p", f"Figures are drawn for the first {_MOST_ILLUSTRATED} samples."))
    for index, finding in enumerate(findings):
        body += _section(finding, level, method, illustrated=index < _MOST_ILLUSTRATED)
    body += [_tag("h2", "How the file was read"), _list(sentences.reading_notes(table, comparison))]
    body += [_tag("h2", "Method"), *(_tag("p", text) for text in _method(comparison))]
    head = [
        '<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        f'<meta name="generator" content="jbcore {__version__}, format {RESULTS_FORMAT}">',
        _tag("title", title),
        f"<style>{_STYLE}</style><script>{get_plotlyjs()}</script>",
    ]
    start = '<!DOCTYPE html>\n<html lang="en"><head>'
    return "\n".join([start, *head, "</head><body>", *body, "</body></html>\n"])


def _section(finding: Finding, level: float, method: str, *, illustrated: bool) -> list[str]:
    result, summary = finding.result, sample_summary(finding.result)
    parts = [
        _tag("h2", f"Test of {finding.subject}"),
        _tag("h3", sentences.headline(result, level, method)),
        _tag("p", sentences.explanation(result, level, method)),
        _list([*sentences.disagreements(result, level, method), *cautions(finding, level, method)]),
        _table([list(summary), list(summary.values())]),
        _table(statistics_table(result, level)),
        _tag("p", f"The {method} p-value is {result.p(method).provenance}."),
        _tag("blockquote", sentences.paper_sentence(finding, level, method)),
    ]
    for picture in illustrations(finding, level, method) if illustrated else ():
        drawing, caption = (
            _drawing(picture.figure, picture.alt),
            _tag("figcaption", picture.sentence),
        )
        parts.append(f"<figure>{drawing}{caption}</figure>")
    return parts


def _drawing(figure: go.Figure, alt: str) -> str:
    figure.update_layout(template="plotly_white")
    plot = {**json.loads(figure.to_json()), "config": {**PLOTLY_CONFIG, "responsive": True}}
    script = json.dumps(plot).replace("<", "\\u003c")
    return (
        f'<div role="img" aria-label="{escape(alt)}"></div>'
        f"<script>Plotly.newPlot(document.currentScript.previousSibling, {script})</script>"
    )


def _method(comparison: Comparison) -> list[str]:
    record = active_tables().record
    paragraphs = [
        "With skewness S and raw kurtosis K (moments with divisor N), LM = N (S²/6 + (K − 3)²/24) "
        "(Jarque and Bera, 1987). ALM standardises S and K by their exact means and variances "
        "in normal samples (Urzúa, 1996). The test assumes independent observations.",
    ]
    residual = [f.result for f in comparison.findings if isinstance(f.result, ResidualResult)]
    paragraphs += [
        f"The regression has an intercept. Its p-values are (1 + exceedances) / (1 + "
        f"{result.replications:,}), from normal errors projected off the same regressors with "
        f"seed {result.seed}. This is an exact test."
        for result in residual
    ] or [
        "P-values come from the statistics' distributions at this sample size, following Würtz "
        f"and Katzgraber (2005): {record['replications'] + record['long_replications']:,} "
        f"simulated normal samples up to N = 1,000, {record['long_replications']:,} up to "
        "N = 10,000, an expansion in 1/N beyond, and conditional Monte Carlo below p = 0.0001."
    ]
    if len(comparison.findings) > 1:
        paragraphs.append(
            "Holm's (1979) adjustment keeps the chance of any false rejection within the level. "
            "The section on each sample gives its unadjusted p-value."
        )
    return [*paragraphs, f"Computed with jbcore {__version__}."]


def _tag(name: str, text: str) -> str:
    return f"<{name}>{escape(text)}</{name}>"


def _list(items: Iterable[str]) -> str:
    inner = "".join(_tag("li", item) for item in items)
    return f"<ul>{inner}</ul>" if inner else ""


def _table(rows: Rows) -> str:
    lines = ("".join(_tag("td" if i else "th", cell) for cell in row) for i, row in enumerate(rows))
    return f"<table>{''.join(f'<tr>{line}</tr>' for line in lines)}</table>"
