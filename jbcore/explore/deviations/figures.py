"""P-value curves for several sample sizes, with their departure from χ²(2) beneath."""

import math
from collections.abc import Callable, Sequence

import numpy as np
import plotly.graph_objects as go

from jbcore.core.arrays import Floats
from jbcore.core.null.distribution import pjb
from jbcore.core.null.edgeworth import edgeworth_sf
from jbcore.core.statistic import METHODS, checked_method
from jbcore.explore.deviations import BODY, TAIL
from jbcore.figures.explore.parts import (
    GAP_TITLE,
    asymptotic_points,
    curve,
    p_labels,
    power_ticks,
    stacked_axes,
)
from jbcore.figures.marks import Spec
from jbcore.figures.style import CHI2, GUIDE, line, linear_axis, new_figure, size_colours

DEFAULT_SIZES = (10, 20, 50, 200, 1000)
_EDGEWORTH = {"width": 1.5, "dash": "dashdot"}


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
