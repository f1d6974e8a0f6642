"""The p-value curves closing on χ²(2) as N grows, as an animation that runs in the browser."""

import numpy as np
import plotly.graph_objects as go

from jbcore.core.null.distribution import pjb
from jbcore.core.statistic import METHODS
from jbcore.explore.deviations.numbers import BODY, SWEEP_SIZES
from jbcore.explore.digits import rate_text
from jbcore.explore.figures import (
    GAP_TITLE,
    STATISTIC_TITLE,
    asymptotic_points,
    curve,
    stacked_axes,
)
from jbcore.figures.marks import Spec
from jbcore.figures.style import (
    CHI2,
    COLOURS,
    GUIDE,
    line,
    linear_axis,
    new_figure,
)

_FRAME_MS = 160
_NOTE = {"mode": "text", "textposition": "middle left", "showlegend": False, "hoverinfo": "skip"}


def sweep_figure() -> go.Figure:
    """Animate how the p-values of LM and ALM approach χ²(2)'s as N grows.

    Returns
    -------
    plotly.graph_objects.Figure
        A frame for each of some sizes from N = 10 upwards, with a play button and a slider.

    Examples
    --------
    >>> from jbcore.figures.explore import sweep_figure
    >>> figure = sweep_figure()
    """
    q = BODY
    frames = [{"name": f"{n:,}", "data": _moving_parts(n)} for n in SWEEP_SIZES]
    looks = [
        *(curve(m, q, [], line(m, 3), legendgroup=m) for m in METHODS),
        *(curve(None, q, [], line(m, 3), legendgroup=m, yaxis="y2") for m in METHODS),
        {
            "x": [q[-1]] * 4,
            "y": [0.82, 0.68, 0.57, 0.46],
            "textfont": {
                "color": [GUIDE, GUIDE, *map(COLOURS.get, METHODS)],
                "size": [22, 14, 14, 14],
            },
            **_NOTE,
        },
    ]
    traces = [look | part for look, part in zip(looks, _moving_parts(SWEEP_SIZES[0]), strict=True)]
    traces.append(curve(CHI2, q, np.exp(-q / 2), line(CHI2), legendgroup=CHI2))
    traces.append(curve(None, q, 0 * q, line(CHI2), legendgroup=CHI2, yaxis="y2"))
    figure = new_figure(
        traces,
        height=505,
        margin={"l": 8, "r": 16, "t": 36, "b": 150},
        **stacked_axes(
            linear_axis(STATISTIC_TITLE, 0, q[-1]),
            linear_axis("p-value", -0.02, 1.02),
            linear_axis(GAP_TITLE, -0.41, 0.06),
        ),
        **asymptotic_points(height=0.66),
        **_controls([str(frame["name"]) for frame in frames]),
    )
    figure.frames = frames
    return figure


def _moving_parts(n: int) -> list[Spec]:
    q = BODY
    curves = [pjb(q, n, method, lower_tail=False) for method in METHODS]
    heights = [*curves, *(p - np.exp(-q / 2) for p in curves)]
    rates = [f"{rate_text(0.05, n, method)} with {method}" for method in METHODS]
    note = {"text": [f"<b>N = {n:,}</b>", "A 5% χ² test rejects", *rates]}
    return [*({"y": y.astype(np.float32)} for y in heights), note]


def _motion(milliseconds: int, **more: object) -> Spec:
    return {
        "mode": "immediate",
        "frame": {"duration": milliseconds, "redraw": False},
        "transition": {"duration": milliseconds, "easing": "linear"},
        **more,
    }


def _controls(names: list[str]) -> Spec:
    buttons = [
        {
            "label": "Play",
            "method": "animate",
            "args": [None, _motion(_FRAME_MS, fromcurrent=True)],
        },
        {"label": "Pause", "method": "animate", "args": [[None], _motion(0)]},
    ]
    steps = [{"label": name, "method": "animate", "args": [[name], _motion(0)]} for name in names]
    below = {"x": 0, "y": 0, "xanchor": "left", "yanchor": "top"}
    # Plotly lights a hovered button in near white whatever the theme, so the words stay dark.
    pale = {"bgcolor": "#E3ECF7", "bordercolor": GUIDE, "font": {"color": "#1C2430"}}
    row = {"type": "buttons", "direction": "left", "showactive": False, "pad": {"t": 68}}
    slider = {"steps": steps, "pad": {"t": 108}, "minorticklen": 0}
    slider |= {"currentvalue": {"visible": False}, "tickcolor": GUIDE, "bordercolor": GUIDE}
    return {
        "updatemenus": [{"buttons": buttons, **row, **below, **pale}],
        "sliders": [{**slider, **below}],
    }
