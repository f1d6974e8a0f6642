"""Traces, labels and axis titles that the Explore figures share."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from jbcore.core.arrays import Floats
from jbcore.core.formatting import level_text
from jbcore.explore.digits import p_texts, rate_text
from jbcore.explore.rejection import USUAL_LEVELS, chi2_critical_value
from jbcore.figures.marks import Spec, label
from jbcore.figures.style import GUIDE, HIGHLIGHT

SIZE_TITLE = "Sample size N"
STATISTIC_TITLE = "Value of the statistic"
GAP_TITLE = "True p minus χ²(2)'s"
ROOMY = {"l": 8, "r": 30, "t": 36, "b": 8}  # Plotly drops a last tick that would not fit.
THIN_GUIDE = {"color": GUIDE, "width": 1}


def hover(texts: ArrayLike | None) -> Spec:
    """Hover labels are written here, since Plotly would print digits that are not known."""
    if texts is None:
        return {"hoverinfo": "skip"}
    # Plotly would walk a list item by item, and turn each row of a nested one into one string.
    return {"hoverinfo": "text", "hovertext": np.array(texts, object)}


def curve(
    name: str | None,
    x: ArrayLike,
    y: ArrayLike,
    line: Spec,
    texts: Sequence[str] | None = None,
    **more: object,
) -> Spec:
    """A line. One without a name stays out of the legend and of the figure's numbers."""
    trace = {"name": name, "x": x, "y": y, "mode": "lines", "line": line, "showlegend": bool(name)}
    return {**trace, **hover(texts), **more}


def ring(x: ArrayLike, y: ArrayLike) -> Spec:
    """Marks the points that the reader chose."""
    marker = {"symbol": "circle-open", "size": 13, "color": HIGHLIGHT, "line": {"width": 3}}
    return {"x": x, "y": y, "mode": "markers", "marker": marker, "showlegend": False, **hover(None)}


def p_labels(statistics: Floats, n: float, method: str) -> list[str]:
    """For hovering over one curve: "N = 20, LM = 4<br>p = 0.0463"."""
    where = "χ²(2) at" if n == math.inf else f"N = {n:,.0f}, {method} ="
    texts = p_texts(statistics, n, method)
    return [f"{where} {q:g}<br>{text}" for q, text in zip(statistics, texts, strict=True)]


def upright_line(x: float, **style: object) -> Spec:
    ends = {"x0": x, "x1": x, "yref": "paper", "y0": 0, "y1": 1}
    return {"type": "line", "layer": "below", "line": {**THIN_GUIDE, **style}, **ends}


def asymptotic_points(height: float = 1) -> Spec:
    """Layout that marks χ²(2)'s 10%, 5% and 1% critical values on a linear axis."""
    places = {level: chi2_critical_value(level) for level in USUAL_LEVELS}
    top: Spec = {"yref": "paper", "y": height, "yanchor": "top"}
    return {
        "shapes": [upright_line(q, width=0.7) | {"y1": height} for q in places.values()],
        "annotations": [
            label(level_text(level), x=q, xanchor="right" if level == 0.1 else "left", **top)
            for level, q in places.items()
        ],
    }


def stacked_axes(x: Spec, upper: Spec, lower: Spec, split: float = 0.42) -> Spec:
    """Layout for two panels over one axis. Traces in the lower one take `yaxis="y2"`."""
    return {
        "xaxis": {**x, "anchor": "y2"},
        "yaxis": {**upper, "domain": [split + 0.06, 1]},
        "yaxis2": {**lower, "domain": [0, split]},
    }


def power_of_ten(power: float) -> str:
    return f"{10.0**power:,g}" if -4 <= power <= 4 else f"1e{power:.0f}"


def power_ticks(low: float, high: float) -> Spec:
    """Plain ticks for an axis or colour bar that carries log₁₀ of the numbers it names."""
    least = max((high - low) / 7, 1)
    unit = 10 ** math.floor(math.log10(least))
    step = next(k * unit for k in (1, 2, 5, 10) if k * unit >= least)
    powers = [k * step for k in range(math.ceil(low / step), math.floor(high / step) + 1)]
    return {"tickvals": powers, "ticktext": [power_of_ten(power) for power in powers]}


def rate_labels(level: float, sizes: Floats, method: str) -> list[str]:
    test = f"{method} at {level_text(level)}"
    return [f"N = {n:,.0f}<br>{test} rejects {rate_text(level, n, method)}" for n in sizes]
