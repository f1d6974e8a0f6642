"""What a model did: residuals against fitted values, and a series before and after."""

import numpy as np
import plotly.graph_objects as go

from jbcore.core.arrays import Floats, Indices
from jbcore.figures.marks import band
from jbcore.figures.style import GUIDE, SAMPLE, faint, linear_axis, new_figure

_HEIGHT = 300
_MOST_POINTS = 2000
_ZERO = {"zeroline": True, "zerolinecolor": faint(GUIDE, 0.8), "zerolinewidth": 1.5}
_BEFORE = "#8F6BD1"  # The values of a series; the shocks are the tested sample.


def fitted_figure(fitted: Floats, residuals: Floats) -> go.Figure:
    """Of many rows, an even selection and the most extreme residuals."""
    shown = np.arange(fitted.size)
    if fitted.size > _MOST_POINTS:
        extreme = np.argpartition(np.abs(residuals), -100)[-100:]
        shown = np.union1d(np.linspace(0, fitted.size - 1, _MOST_POINTS).astype(int), extreme)
    points = go.Scatter(
        name="Residuals",
        x=fitted[shown],
        y=residuals[shown],
        mode="markers",
        marker={"color": faint(SAMPLE, 0.7), "size": 7 if fitted.size <= 100 else 4},
        showlegend=False,
        hovertemplate="%{y:.4g} at %{x:.4g}<extra></extra>",
    )
    axes = {"xaxis": linear_axis("Fitted value"), "yaxis": {**linear_axis("Residual"), **_ZERO}}
    return new_figure([points], height=_HEIGHT, **axes)


def series_figure(series: Floats, shocks: Floats) -> go.Figure:
    """Both have NaN in their gaps."""
    traces = []
    for name, values, colour, axis in [
        ("Values", series, _BEFORE, "y"),
        ("Shocks", shocks, SAMPLE, "y2"),
    ]:
        shown = _outline(values)
        traces.append(
            go.Scatter(
                name=name,
                x=shown + 1,
                y=values[shown],
                yaxis=axis,
                mode="lines",
                line={"color": colour, "width": 1.5},
                showlegend=False,
            )
        )
    return new_figure(
        traces,
        height=_HEIGHT,
        meta={"y": "Value"},
        xaxis={**linear_axis("Step in time"), "anchor": "y2"},
        yaxis={**linear_axis("Values"), "domain": [0.54, 1]},
        yaxis2={**linear_axis("Shocks"), "domain": [0, 0.46], **_ZERO},
    )


def volatility_figure(values: Floats, low: Floats, high: Floats) -> go.Figure:
    """A series inside the band that its fitted volatility gives. All have NaN in their gaps."""
    shown = _outline(values)
    shown = shown[~np.isnan(high[shown])]
    series = go.Scatter(
        name="Values",
        x=shown + 1,
        y=values[shown],
        mode="lines",
        line={"color": _BEFORE, "width": 0.8},
        showlegend=False,
    )
    edges = [
        go.Scatter(
            name="Fitted 95% band",
            x=shown + 1,
            y=edge[shown],
            mode="lines",
            line={"color": SAMPLE, "width": 1.5},
            showlegend=edge is high,
        )
        for edge in (high, low)
    ]
    shade = band(shown + 1, low[shown], high[shown], SAMPLE, 0.12)
    axes = {"xaxis": linear_axis("Step in time"), "yaxis": linear_axis("Value")}
    return new_figure([shade, series, *edges], height=_HEIGHT, **axes)


def correlation_figure(before: Floats, after: Floats, n: int) -> go.Figure:
    lags, limit = np.arange(1, before.size + 1), 1.96 / n**0.5
    shared = {"x": lags, "hovertemplate": "%{y:.2f} at lag %{x}"}
    traces = [
        band([0.5, before.size + 0.5], -limit, limit, GUIDE, 0.25),
        go.Bar(name="Values", y=before, marker={"color": faint(_BEFORE, 0.6)}, **shared),
        go.Scatter(name="Shocks", y=after, mode="markers", marker={"color": SAMPLE}, **shared),
    ]
    lowest = min(before.min(), after.min(), -limit) - 0.08
    return new_figure(
        traces,
        height=_HEIGHT,
        xaxis=linear_axis("Lag", 0.5, before.size + 0.5),
        yaxis={**linear_axis("Autocorrelation", lowest, 1.02), **_ZERO},
    )


def _outline(values: Floats) -> Indices:
    """All places of a short series, or the least and greatest of each stretch of a long one."""
    if values.size <= _MOST_POINTS:
        return np.arange(values.size)
    width = -(-2 * values.size // _MOST_POINTS)
    stretches = np.pad(values, (0, -values.size % width), constant_values=np.nan).reshape(-1, width)
    ends = [np.nan_to_num(sign * stretches, nan=np.inf).argmin(axis=1) for sign in (1, -1)]
    return np.unique(width * np.arange(len(stretches)) + np.array(ends))
