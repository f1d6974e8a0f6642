"""P-value curves and their gap to χ²(2), still or swept over N, and the true rejection rate."""

import math
from collections.abc import Callable, Sequence

import numpy as np
import plotly.graph_objects as go

from jbcore.core.arrays import Floats
from jbcore.core.formatting import level_text
from jbcore.core.null.distribution import pjb
from jbcore.core.null.edgeworth import edgeworth_sf
from jbcore.core.statistic import METHODS, MIN_SIZE, checked_method
from jbcore.explore.deviations.numbers import BODY, SWEEP_SIZES, TAIL
from jbcore.explore.digits import rate_text
from jbcore.explore.figures import (
    GAP_TITLE,
    ROOMY,
    SIZE_TITLE,
    STATISTIC_TITLE,
    asymptotic_points,
    curve,
    p_labels,
    power_ticks,
    rate_labels,
    ring,
    stacked_axes,
    upright_line,
)
from jbcore.explore.grids import log_sizes
from jbcore.explore.rejection import (
    LARGEST_SEARCHED_SIZE,
    chi2_rejection_rate,
    settling_size,
)
from jbcore.figures.marks import Spec, band, label
from jbcore.figures.style import (
    CHI2,
    COLOURS,
    GUIDE,
    line,
    linear_axis,
    log_axis,
    new_figure,
    size_colours,
)

DEFAULT_SIZES = (10, 20, 50, 200, 1000)
_EDGEWORTH = {"width": 1.5, "dash": "dashdot"}
_USUAL_END = 10_000
_FRAME_MS = 160
_NOTE = {"mode": "text", "textposition": "middle left", "showlegend": False, "hoverinfo": "skip"}


def deviation_figure(
    sizes: Sequence[int] = DEFAULT_SIZES, method: str = "LM", *, edgeworth: bool = False
) -> go.Figure:
    """p against the statistic, and beneath it p minus χ²(2)'s, on a scale LM and ALM share."""
    chi2 = np.exp(-BODY / 2)
    gaps = np.array([pjb(BODY, n, m, lower_tail=False) - chi2 for n in sizes for m in METHODS])
    reach = (2.1 if edgeworth else 1.08) * float(np.abs(gaps).max(initial=1e-4))
    return _figure(
        _traces(sizes, method, BODY, edgeworth, lambda p: p),
        linear_axis(f"Value of {checked_method(method)}", 0, BODY[-1]),
        linear_axis("p-value", -0.02, 1.02),
        linear_axis(
            GAP_TITLE, -reach, max((0.45 if edgeworth else 0.2) * reach, 1.08 * gaps.max(initial=0))
        ),
    )


def tail_ratio_figure(
    sizes: Sequence[int] = DEFAULT_SIZES, method: str = "LM", *, edgeworth: bool = False
) -> go.Figure:
    """The same on logarithmic scales, so that the lower panel is the ratio to χ²(2)'s p-value."""
    return _figure(
        _traces(sizes, method, TAIL, edgeworth, _log10),
        linear_axis(f"Value of {checked_method(method)}", 0, TAIL[-1]),
        {**linear_axis("p-value", -9, 1), **power_ticks(-9, 0)},
        {**linear_axis("p<sub>N</sub> / p<sub>∞</sub>", -2, 7), **power_ticks(-2, 7)},
    )


def _log10(p: Floats) -> Floats:
    return np.asarray(np.log10(np.where(p > 0, p, np.nan)))


def _traces(
    sizes: Sequence[int],
    method: str,
    q: Floats,
    edgeworth: bool,
    scale: Callable[[Floats], Floats],
) -> list[Spec]:
    chi2 = np.exp(-q / 2)

    def pair(name: str, p: Floats, style: Spec, texts: list[str] | None, key: bool) -> list[Spec]:
        group = name.removesuffix(", Edgeworth")
        upper = curve(name, q, scale(p), style, texts, legendgroup=group, showlegend=key)
        return [upper, upper | {"y": scale(p) - scale(chi2), "yaxis": "y2", "showlegend": False}]

    # By rank, so that near sizes can be told apart, and short of the scale's faintest ends.
    colours = size_colours(list(np.geomspace(1.1, 1.8, len(sizes))), 1, 2)
    traces = []
    for n, colour in zip(sorted(sizes), colours, strict=True):
        name, p = f"N = {n:,}", pjb(q, n, method, lower_tail=False)
        traces += pair(name, p, {"color": colour, "width": 2.5}, p_labels(q, n, method), True)
        if edgeworth:
            style = {"color": colour, **_EDGEWORTH}
            traces += pair(f"{name}, Edgeworth", edgeworth_sf(q, n, method), style, None, False)
    traces += pair(CHI2, chi2, line(CHI2), p_labels(q, math.inf, method), True)
    if edgeworth:
        traces.append(curve("Edgeworth", [math.nan], [math.nan], {"color": GUIDE, **_EDGEWORTH}))
    return traces


def _figure(traces: list[Spec], x: Spec, upper: Spec, lower: Spec) -> go.Figure:
    return new_figure(traces, height=560, **stacked_axes(x, upper, lower), **asymptotic_points())


def rejection_figure(
    level: float = 0.05, tolerance: float = 0.1, n: int | None = None
) -> go.Figure:
    """The true rate of both tests, the band level × (1 ± tolerance), and where each enters it."""
    settled = {method: settling_size(level, tolerance, method) for method in METHODS}
    furthest = max(n or 0, *(size or LARGEST_SEARCHED_SIZE for size in settled.values()))
    end = max(10 ** math.ceil(math.log10(furthest)), _USUAL_END)
    sizes, nominal = log_sizes(MIN_SIZE, end, 75), 100 * level
    rates = {method: 100 * chi2_rejection_rate(level, sizes, method) for method in METHODS}
    allowed = band([MIN_SIZE, end], nominal * (1 - tolerance), nominal * (1 + tolerance), GUIDE)
    traces = [
        allowed,
        *(curve(m, sizes, rates[m], line(m), rate_labels(level, sizes, m)) for m in METHODS),
        curve(level_text(level), [MIN_SIZE, end], [nominal] * 2, line(CHI2)),
    ]
    if n:
        traces.append(ring([n, n], [100 * chi2_rejection_rate(level, n, m) for m in METHODS]))
    top = 1.08 * max(nominal * (1 + tolerance), *(rate.max() for rate in rates.values()))
    heights = (0.97, 0.88) if nominal < top / 2 else (0.03, 0.12)  # Away from the band.
    shapes, notes = [], []
    for (method, size), height in zip(settled.items(), heights, strict=True):
        if size:
            colour, late = COLOURS[method], math.log(size) > 0.6 * math.log(end)
            place = {"x": math.log10(size), "xanchor": "right" if late else "left", "y": height}
            shapes.append(upright_line(size, **line(method, 1)))
            notes.append(label(f"{method} settles", colour, yref="paper", **place))
    return new_figure(
        traces,
        height=420,
        margin=ROOMY,
        xaxis=log_axis(SIZE_TITLE, MIN_SIZE, end),
        yaxis=linear_axis("Normal samples rejected (%)", -0.02 * top, top),
        shapes=shapes,
        annotations=notes,
    )


def sweep_figure() -> go.Figure:
    """LM and ALM against χ²(2), with a play button and a slider over frames from N = 10 upwards."""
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
        height=600,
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
