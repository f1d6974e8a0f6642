"""The figures of a test, each with its words, for the page and for the HTML report."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import plotly.graph_objects as go

from jbcore.core.autocorrelation import autocorrelations
from jbcore.core.formatting import number, signed
from jbcore.core.models.null import ResidualResult
from jbcore.core.models.series import SeriesResult
from jbcore.figures.models import correlation_figure, fitted_figure, series_figure
from jbcore.figures.observed import in_far_tail, null_figure
from jbcore.figures.sample import Panel, histogram_of, qq_of, qq_panels, qq_points
from jbcore.inference.findings import Finding
from jbcore.inference.verdicts import Verdict
from jbcore.report.sentences import shape_sentence

_MOST_PANELS = 12


@dataclass(frozen=True)
class Illustration:
    name: str
    title: str
    figure: go.Figure
    alt: str
    sentence: str


def illustrations(finding: Finding, level: float, method: str) -> Iterator[Illustration]:
    """The histogram comes first. Each is made when it is asked for, so a page shows it at once."""
    verdict, result = Verdict(finding, level, method), finding.result
    yield Illustration(
        "histogram",
        "The sample",
        histogram_of(finding.tally, result.mean, result.std, finding.subject.quantity),
        "Histogram of the sample, with the normal curve of the same mean and spread",
        shape_sentence(result, verdict.method),
    )
    if isinstance(result, SeriesResult) and finding.series is not None:
        yield from _of_series(finding, result)
    yield _qq_plot(finding)
    yield _null_distribution(verdict)
    if isinstance(result, ResidualResult) and finding.subject.has_model:
        yield Illustration(
            "residuals",
            "Residuals against fitted values",
            fitted_figure(result.fitted, result.residuals),
            "Each residual against the value that the model fits for its row",
            f"The {result.n:,} residuals should form an even band around 0. A curve means that the "
            "model misses something, and a funnel that the spread changes; either can make the "
            "test reject.",
        )


def panels_of(verdicts: Sequence[Verdict]) -> tuple[list[Panel], str]:
    """Small Q-Q plots and their sentence. Of very many samples, those with the least p-values."""
    least = sorted(verdicts, key=lambda verdict: verdict.p().log)[:_MOST_PANELS]
    panels = [
        (verdict.finding.subject.name, verdict.p().statement, qq_points(verdict.finding))
        for verdict in verdicts
        if verdict in least
    ]
    sentence = (
        "Normal samples follow the line, and about 5% of their values leave the band. These "
        "p-values are not adjusted."
    )
    if len(least) < len(verdicts):
        sentence += f" Shown are the {len(least)} of {len(verdicts):,} with the least."
    return panels, sentence


def side_by_side(verdicts: Sequence[Verdict]) -> Illustration:
    panels, sentence = panels_of(verdicts)
    alt = "A small Q-Q plot for each sample, in standard deviations, with a 95% band"
    return Illustration("qq_plots", "Q-Q plots", qq_panels(panels, 4), alt, sentence)


def _qq_plot(finding: Finding) -> Illustration:
    result, points = finding.result, qq_points(finding)
    distance = abs(finding.sample.values[finding.farthest] / result.std - result.mean / result.std)
    place = "" if finding.subject.by_row else f", in row {finding.sample.rows[finding.farthest]},"
    return Illustration(
        "qq_plot",
        "Q-Q plot",
        qq_of(points, finding.subject.quantity),
        "The sorted values against normal quantiles, with a reference line and a 95% band",
        f"The band misses {points.outside.sum():,} of the {points.values.size:,} points shown, and "
        f"5% on average in normal samples. The farthest value{place} is "
        f"{number(distance, 2)} standard deviations from the mean.",
    )


def _null_distribution(verdict: Verdict) -> Illustration:
    result, method = verdict.finding.result, verdict.method
    reading = (
        "The curves give the p-value of each value of the statistic."
        if in_far_tail(result, method)
        else "The p-value is the shaded area beyond the observed value."
    )
    curve = "the curve for independent values" if verdict.doubt else "the true curve"
    return Illustration(
        "null_distribution",
        f"{method} when the data are normal",
        null_figure(result, verdict.level, method),
        f"The distribution of {method} under normality and χ²(2), with the observed value",
        f"{reading} At N = {result.n:,} {curve} gives {verdict.p().statement}; "
        f"χ²(2) gives {result.chi2_p(method).statement}.",
    )


def _of_series(finding: Finding, result: SeriesResult) -> Iterator[Illustration]:
    assert finding.series is not None
    series, shocks = finding.series, np.full(finding.series.size, np.nan)
    shocks[result.positions] = result.shocks
    explained = 1 - (result.std / np.abs(result.shocks).max()) ** 2 / np.nanvar(
        series / np.abs(result.shocks).max()
    )
    yield Illustration(
        "series",
        "The series and its shocks",
        series_figure(series, shocks),
        "The series in time order, above the shocks that the autoregression leaves",
        f"A shock is what the past could not predict. The AR({result.order}) model predicts "
        f"{min(max(int(100 * explained), 0), 99)}% of the variance.",
    )
    lags = min(max(24, result.order + 4), result.n // 2)
    before, after = autocorrelations(series, lags), autocorrelations(shocks, lags)
    yield Illustration(
        "autocorrelations",
        "Autocorrelations before and after",
        correlation_figure(before, after, result.n),
        "The autocorrelations of the values and of the shocks, by lag, with a 95% band",
        f"The strongest correlation is {signed(before[np.abs(before).argmax()])} in the values and "
        f"{signed(after[np.abs(after).argmax()])} in the shocks. Independent values stay inside "
        "the band at 95% of lags.",
    )
