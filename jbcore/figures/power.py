"""An alternative's density, and the test's power against it."""

import numpy as np
import plotly.graph_objects as go

from jbcore.core.formatting import level_text, percent
from jbcore.core.statistic import METHODS
from jbcore.figures.marks import Spec, band, level_line, together
from jbcore.figures.style import (
    CHI2,
    COLOURS,
    GUIDE,
    SAMPLE,
    faint,
    line,
    linear_axis,
    log_axis,
    new_figure,
)
from jbcore.simulation.alternatives import Alternative, normal_density
from jbcore.simulation.power_run import TARGET_POWER, PowerResult

_HEIGHT = 380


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


def power_figure(run: PowerResult) -> go.Figure:
    """Finite-sample critical values are bold with solid marks, and χ² ones thin with open marks."""
    bands, curves = [], []
    for critical, name, width, mark in (
        ("finite", "finite-sample", 2.5, ""),
        ("chi2", CHI2, 1, "-open"),
    ):
        for method, symbol in zip(METHODS, ("circle", "diamond"), strict=True):
            rates = run.rates(method, critical).values()
            value, low, high = 100 * np.transpose([(r.value, r.low, r.high) for r in rates])
            group = {"legendgroup": f"{method}, {name}"}
            bands.append(band(run.sizes, low, high, COLOURS[method], 0.15) | group)
            curves.append(
                {
                    "name": f"{method}, {name}",
                    "x": run.sizes,
                    "y": value,
                    "mode": "lines+markers",
                    "line": line(method, width),
                    "marker": {"symbol": symbol + mark, "size": 6},
                    "text": [str(rate) for rate in rates],
                    "hovertemplate": "N = %{x:,}: %{text}",
                    **group,
                }
            )
    room = run.rates()[run.sizes[-1]].low > run.level + 0.15  # For a label under the curves.
    return new_figure(
        bands + curves,
        height=_HEIGHT,
        xaxis=log_axis("Sample size N", 0.95 * run.sizes[0], 1.05 * run.sizes[-1]),
        yaxis=linear_axis("Samples rejected (%)", -2, 102),
        **together(
            level_line(100 * TARGET_POWER, f"{percent(TARGET_POWER)} power"),
            level_line(100 * run.level, f"{level_text(run.level)} level" if room else "", side=1),
        ),
    )
