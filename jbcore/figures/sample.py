"""A sample against the normal distribution. Both figures stay light, and keep the extremes."""

import math

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from jbcore.core.arrays import Floats
from jbcore.core.observations import usable_values
from jbcore.core.statistic import sample_moments
from jbcore.figures.style import GUIDE, SAMPLE, as_text, faint, linear_axis, new_figure

_MOST_BINS = 120
_ALL_MARKED_UP_TO = 300
_MARKED_AT_EACH_END = 10
_LONGEST_LABEL = 44


def _sorted_with_fit(sample: ArrayLike) -> tuple[Floats, float, float]:
    values, _, offset = usable_values(sample, "omit")
    mean, std, _, _ = sample_moments(values)
    return np.sort(values) + offset, mean + offset, std


def _title(label: str) -> str:
    return as_text(label if len(label) <= _LONGEST_LABEL else f"{label[: _LONGEST_LABEL - 1]}…")


def _bin_edges(scores: Floats) -> Floats:
    """Edges for sorted, standardised values: Scott's rule, on the data's own lattice if any."""
    span, gaps = scores[-1] - scores[0], np.diff(scores)
    width = max(min(2.5 / scores.size ** (1 / 3), span / 6), span / _MOST_BINS)
    step = gaps[gaps > 1e-9].min()
    if step > width / 20:  # Otherwise bins would hold unequal numbers of possible values.
        width = step * max(round(width / step), 1)
    start = scores[0] - min(step, width) / 2
    return np.asarray(start + width * np.arange(math.floor((scores[-1] - start) / width) + 2))


def histogram_figure(sample: ArrayLike, label: str = "Value") -> go.Figure:
    """A histogram with the fitted normal curve. Ticks mark the values, or the extreme ones."""
    values, mean, std = _sorted_with_fit(sample)
    scores = values / std - mean / std
    edges = _bin_edges(scores)
    counts, width = np.histogram(scores, edges)[0], edges[1] - edges[0]
    grid = np.linspace(max(-5, min(edges[0], -3)), min(5, max(edges[-1], 3)), 161)
    expected = values.size * width * np.exp(-(grid**2) / 2) / math.sqrt(2 * math.pi)
    marked = values.size if values.size <= _ALL_MARKED_UP_TO else _MARKED_AT_EACH_END
    ends = np.unique([values[:marked], values[-marked:]])
    traces = [
        go.Bar(
            name="Sample",
            x=mean + std * (edges[:-1] + width / 2),
            y=counts,
            width=std * width * 0.96,
            marker={"color": faint(SAMPLE, 0.65), "line": {"width": 0}},
            hovertemplate="%{y:,} near %{x:.4g}<extra></extra>",
        ),
        go.Scatter(
            name="Fitted normal",
            x=mean + std * grid,
            y=expected,
            mode="lines",
            line={"color": GUIDE, "width": 2.5},
            hoverinfo="skip",
        ),
        go.Scatter(
            x=ends,
            y=np.full(ends.size, -0.04 * max(counts.max(), expected.max())),
            mode="markers",
            marker={"symbol": "line-ns-open", "color": SAMPLE, "size": 9},
            showlegend=False,
            hovertemplate="%{x}<extra></extra>",
        ),
    ]
    return new_figure(
        traces, height=330, xaxis=linear_axis(_title(label)), yaxis=linear_axis("Count")
    )


def qq_figure(sample: ArrayLike, label: str = "Value") -> go.Figure:
    """Sorted values against normal quantiles, with a 95% band that holds point by point."""
    # Imported here, so that a page shows its verdict before SciPy has loaded.
    from jbcore.analysis.quantiles import normal_band

    values, mean, std = _sorted_with_fit(sample)
    band = normal_band(values.size)
    traces = [
        go.Scatter(
            name="95% band",
            x=np.concatenate([band.scores, band.scores[::-1]]),
            y=mean + std * np.concatenate([band.low, band.high[::-1]]),
            mode="lines",
            fill="toself",
            fillcolor=faint(GUIDE, 0.3),
            line={"width": 0},
            hoverinfo="skip",
        ),
        go.Scatter(
            name="Sample",
            x=band.scores,
            y=values[band.ranks],
            mode="markers",
            marker={"color": SAMPLE, "size": 7 if values.size <= 50 else 4.5},
            hovertemplate="%{y}<extra></extra>",
        ),
    ]
    return new_figure(
        traces,
        height=330,
        xaxis=linear_axis("Normal quantile (standard deviations)"),
        yaxis=linear_axis(_title(label)),
    )
