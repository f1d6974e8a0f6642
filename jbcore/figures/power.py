"""An alternative's density, and the test's power against it."""

import math
from collections.abc import Mapping

import numpy as np
import plotly.graph_objects as go

from jbcore.core.formatting import level_text, percent
from jbcore.core.statistic import METHODS
from jbcore.figures.marks import Spec, band, label, level_line, together
from jbcore.figures.style import (
    COLOURS,
    GUIDE,
    HIGHLIGHT,
    SAMPLE,
    faint,
    line,
    linear_axis,
    log_axis,
    new_figure,
)
from jbcore.simulation.alternatives import Alternative, normal_density
from jbcore.simulation.intervals import Estimate
from jbcore.simulation.power_run import TARGET_POWER, PowerResult

_HEIGHT = 380
_RIGHT: Spec = {"xref": "x domain", "x": 1, "xanchor": "right"}


def density_traces(alternative: Alternative, colour: str = SAMPLE) -> list[Spec]:
    z = np.linspace(-4, 4, 321)
    curve = {"x": z, "mode": "lines", "hoverinfo": "skip"}
    filled = {
        "fill": "tozeroy",
        "fillcolor": faint(colour),
        "line": {"color": colour, "width": 2.5},
    }
    return [
        {**curve, **filled, "name": str(alternative), "y": alternative.standard_density(z)},
        {**curve, "name": "Normal", "y": normal_density(z), "line": {"color": GUIDE, "width": 2}},
    ]


def density_figure(alternative: Alternative) -> go.Figure:
    traces = density_traces(alternative)
    # The axis holds still along the parameter's slider.
    parameter = alternative.family.parameter
    ends = [Alternative(alternative.name, end) for end in parameter.slider[:2]] if parameter else []
    peak = max(density_traces(each)[0]["y"].max() for each in (alternative, *ends))
    return new_figure(
        traces,
        height=_HEIGHT,
        xaxis=linear_axis("Value", -4, 4),
        yaxis=linear_axis("Density", 0, max(1.05 * peak, 0.6)),
    )


def power_figure(run: PowerResult, critical: str = "finite") -> go.Figure:
    """The curves often coincide, so ALM's thin one runs over LM's broad one."""
    traces = []
    for method, width, marker in (
        ("LM", 6, {"symbol": "circle", "size": 9}),
        ("ALM", 2, {"symbol": "diamond", "size": 6}),
    ):
        rates = run.rates(method, critical)
        traces += _estimates(method, rates, line(method, width), marker)
    room = run.rates("LM", critical)[run.sizes[-1]].low > run.level + 0.15  # For a label.
    return new_figure(
        traces,
        height=_HEIGHT,
        xaxis=_size_axis(run),
        yaxis=linear_axis("Samples rejected (%)", -2, 102),
        **together(
            level_line(100 * TARGET_POWER, f"{percent(TARGET_POWER)} power"),
            level_line(100 * run.level, f"{level_text(run.level)} level" if room else "", side=1),
        ),
    )


def difference_figure(run: PowerResult, critical: str = "finite") -> go.Figure:
    differences = run.differences(critical)
    reach = math.ceil(115 * max(max(each.high, -each.low) for each in differences.values()))
    sides = [
        label(f"{method} rejects more", COLOURS[method], y=side * 0.9 * reach, **_RIGHT)
        for method, side in zip(METHODS, (1, -1), strict=True)
    ]
    style = {"color": HIGHLIGHT, "width": 2.5}
    return new_figure(
        _estimates("LM − ALM", differences, style, {"size": 6}),
        height=_HEIGHT,
        showlegend=False,
        xaxis=_size_axis(run),
        yaxis=linear_axis("LM − ALM (percentage points)", -reach, reach),
        **together(level_line(0, ""), {"annotations": sides}),
    )


def _size_axis(run: PowerResult) -> Spec:
    return log_axis("Sample size N", 0.95 * run.sizes[0], 1.05 * run.sizes[-1])


def _estimates(name: str, found: Mapping[int, Estimate], style: Spec, marker: Spec) -> list[Spec]:
    """A curve against N, in percent, and the band of its intervals."""
    value, low, high = 100 * np.transpose([(e.value, e.low, e.high) for e in found.values()])
    curve = {
        "name": name,
        "x": list(found),
        "y": value,
        "mode": "lines+markers",
        "line": style,
        "marker": marker,
        "text": [str(estimate) for estimate in found.values()],
        "hovertemplate": "N = %{x:,}: %{text}",
    }
    shaded = band(list(found), low, high, style["color"])
    return [trace | {"legendgroup": name} for trace in (shaded, curve)]
