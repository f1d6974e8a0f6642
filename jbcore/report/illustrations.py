"""The three figures of a test, each with its words, for the page and for the HTML report."""

from dataclasses import dataclass

import plotly.graph_objects as go

from jbcore.analysis import Finding
from jbcore.core.formatting import number
from jbcore.figures.observed import in_far_tail, null_figure
from jbcore.figures.sample import histogram_figure, qq_figure
from jbcore.report.sentences import shape_sentence


@dataclass(frozen=True)
class Illustration:
    name: str
    title: str
    figure: go.Figure
    alt: str
    sentence: str


def illustrations(finding: Finding, level: float, method: str) -> list[Illustration]:
    result, values, subject = finding.result, finding.sample.values, finding.subject
    label = subject.column
    if subject.regressors or subject.transform != "none":
        kind = "residuals" if subject.regressors else subject.transform.replace("-", " ")
        label = f"{label:.30} ({kind})"
    distance = abs(values[finding.farthest] / result.std - result.mean / result.std)
    reading = (
        "The curves give the p-value of each value of the statistic."
        if in_far_tail(result, method)
        else "The p-value is the shaded area beyond the observed value."
    )
    return [
        Illustration(
            "histogram",
            "The sample",
            histogram_figure(values, label),
            "Histogram of the sample, with the normal curve of the same mean and spread",
            shape_sentence(result, method),
        ),
        Illustration(
            "qq_plot",
            "Q-Q plot",
            qq_figure(values, label),
            "The sorted values against normal quantiles, with a 95% band",
            "In normal samples each sorted value falls inside the band 95% of the time. The "
            f"farthest here, in row {finding.sample.rows[finding.farthest]}, is "
            f"{number(distance, 2)} standard deviations from the mean.",
        ),
        Illustration(
            "null_distribution",
            f"{method} when the data are normal",
            null_figure(result, level, method),
            f"The distribution of {method} under normality and χ²(2), with the observed value",
            f"{reading} At N = {result.n:,} the true curve gives {result.p(method).statement}; "
            f"χ²(2) gives {result.chi2_p(method).statement}.",
        ),
    ]
