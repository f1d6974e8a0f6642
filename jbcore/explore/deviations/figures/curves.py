"""P-value curves for several sample sizes, with their departure from χ²(2) beneath."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from jbcore.core.arrays import Floats
from jbcore.core.null.distribution import pjb
from jbcore.core.null.edgeworth import edgeworth_sf
from jbcore.core.statistic import METHODS, checked_method
from jbcore.explore.deviations.figures.labels import boxes_at_troughs, spread_apart
from jbcore.explore.deviations.numbers import BODY, TAIL
from jbcore.explore.figures import (
    GAP_TITLE,
    asymptotic_points,
    curve,
    p_labels,
    power_ticks,
    stacked_axes,
)
from jbcore.figures.marks import Spec, heading, label, together
from jbcore.figures.style import (
    CHI2,
    COLOURS,
    GUIDE,
    line,
    linear_axis,
    new_figure,
    size_colours,
)

DEFAULT_SIZES = (10, 20, 50, 200, 1000)
_EDGEWORTH = {"width": 1.5, "dash": "dashdot"}


def deviation_figure(
    sizes: Sequence[int] = DEFAULT_SIZES, method: str = "LM", *, edgeworth: bool = False
) -> go.Figure:
    """Plot the finite-sample p-value against the statistic, beside χ²(2)'s.

    Parameters
    ----------
    sizes
        The sample sizes, a curve for each.
    method
        "LM" or "ALM".
    edgeworth
        Also draw the Edgeworth approximation.

    Returns
    -------
    plotly.graph_objects.Figure
        The p-values, and beneath them p minus χ²(2)'s, on a scale that LM and ALM share.

    Examples
    --------
    >>> from jbcore.figures.explore import deviation_figure
    >>> figure = deviation_figure([10, 100], "ALM")
    """
    chi2 = np.exp(-BODY / 2)
    gaps = np.array([pjb(BODY, n, m, lower_tail=False) - chi2 for n in sizes for m in METHODS])
    reach = (2.1 if edgeworth else 1.14) * float(np.abs(gaps).max(initial=1e-4))
    top = max((0.45 if edgeworth else 0.14) * reach, 1.08 * gaps.max(initial=0))
    traces = _traces(sizes, method, BODY, edgeworth, lambda p: p)
    notes = [
        *_names_at_troughs(traces, -reach, top),
        label(f"<b>{CHI2}</b>", x=2.2, y=math.exp(-1), xanchor="left", yanchor="bottom"),
    ]
    upper = linear_axis("p-value", -0.02, 1.02) | {"tickvals": [0, 0.5, 1]}
    lower = linear_axis(GAP_TITLE, -reach, top)
    return _figure(traces, method, BODY, upper, lower, notes).update_layout(margin_r=16)


def tail_ratio_figure(
    sizes: Sequence[int] = DEFAULT_SIZES, method: str = "LM", *, edgeworth: bool = False
) -> go.Figure:
    """Plot the far tail of the finite-sample p-value beside χ²(2)'s, on logarithmic scales.

    Parameters
    ----------
    sizes
        The sample sizes, a curve for each.
    method
        "LM" or "ALM".
    edgeworth
        Also draw the Edgeworth approximation.

    Returns
    -------
    plotly.graph_objects.Figure
        The p-values, and beneath them their ratio to χ²(2)'s.

    Examples
    --------
    >>> from jbcore.figures.explore import tail_ratio_figure
    >>> figure = tail_ratio_figure([10, 100], "ALM")
    """
    traces, (low, high) = _traces(sizes, method, TAIL, edgeworth, _log10), (-2, 7)
    notes = [
        *_names_at_ends(traces, low, high),
        label(f"<b>{CHI2}</b>", x=TAIL[-1], y=-TAIL[-1] / 2 / math.log(10), xanchor="left"),
    ]
    upper = linear_axis("p-value", -9, 2) | power_ticks(-9, 0)
    lower = linear_axis(f"True p over {CHI2}'s", low, high) | power_ticks(low, high)
    return _figure(traces, method, TAIL, upper, lower, notes)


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

    def pair(name: str, p: Floats, style: Spec, texts: list[str] | None) -> list[Spec]:
        group = name.removesuffix(", Edgeworth")
        upper = curve(name, q, scale(p), style, texts, legendgroup=group, showlegend=False)
        return [upper, upper | {"y": scale(p) - scale(chi2), "yaxis": "y2"}]

    traces = []
    for n, colour in zip(sorted(sizes), size_colours(sorted(sizes)), strict=True):
        name, p = f"N = {n:,}", pjb(q, n, method, lower_tail=False)
        traces += pair(name, p, {"color": colour, "width": 2.5}, p_labels(q, n, method))
        if edgeworth:
            style = {"color": colour, **_EDGEWORTH}
            traces += pair(f"{name}, Edgeworth", edgeworth_sf(q, n, method), style, None)
    traces += pair(CHI2, chi2, line(CHI2), p_labels(q, math.inf, method))
    if edgeworth:
        traces.append(curve("Edgeworth", [math.nan], [math.nan], {"color": GUIDE, **_EDGEWORTH}))
    return traces


def _lower_curves(traces: list[Spec]) -> list[Spec]:
    """Those of the sizes, from the smallest, and then χ²(2)'s."""
    return [trace for trace in traces if "yaxis" in trace and trace["name"] == trace["legendgroup"]]


def _names_at_troughs(traces: list[Spec], low: float, high: float) -> list[Spec]:
    """A curve with no room for its name is put in the legend instead."""
    *curves, chi2 = _lower_curves(traces)
    heights = (np.array([trace["y"] for trace in (*curves, chi2)]) - low) / (high - low)
    # The gaps are narrow, so only the first name says what the numbers are.
    names = [t["name"] if t is curves[0] else t["name"].removeprefix("N = ") for t in curves]
    boxes, labels = boxes_at_troughs(BODY / BODY[-1], heights, names), []
    for trace, name, box in zip(curves, names, boxes, strict=True):
        if box is None:
            trace["showlegend"] = True
        else:
            labels.append(_name(name, trace, box.x * BODY[-1], low + box.y * (high - low)))
    return labels


def _names_at_ends(traces: list[Spec], low: float, high: float) -> list[Spec]:
    """Just beyond where each curve ends: in the margin, or where it falls out of the panel."""
    curves = _lower_curves(traces)[:-1]
    last = np.array([np.flatnonzero(trace["y"] > low)[-1] for trace in curves], int)
    ends = np.array([trace["y"][at] for trace, at in zip(curves, last, strict=True)])
    heights = low + (high - low) * spread_apart((ends - low) / (high - low))
    return [
        _name(trace["name"], trace, TAIL[at], height, xanchor="left", xshift=2)
        for trace, at, height in zip(curves, last, heights, strict=True)
    ]


def _name(text: str, trace: Spec, x: float, y: float, **more: Any) -> Spec:
    font = {"color": trace["line"]["color"], "size": 12}
    return label(f"<b>{text}</b>", font=font, x=x, y=y, yref="y2", **more)


def _figure(
    traces: list[Spec], method: str, q: Floats, upper: Spec, lower: Spec, notes: list[Spec]
) -> go.Figure:
    name = checked_method(method)
    title = heading(name, COLOURS[name], xref="paper", yref="paper", x=0, y=1, xanchor="left")
    return new_figure(
        traces,
        height=440,
        margin={"l": 8, "r": 84, "t": 26, "b": 8},
        legend={"orientation": "h", "x": 1, "xanchor": "right", "y": 1, "yanchor": "bottom"},
        showlegend=any(trace["showlegend"] for trace in traces),
        **stacked_axes(linear_axis(f"Value of {name}", 0, q[-1]), upper, lower, split=0.65),
        **together(asymptotic_points(), {"annotations": [title, *notes]}),
    )
