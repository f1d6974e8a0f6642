"""How often the χ² test rejects normal samples, against the sample size."""

import math

import numpy as np
import plotly.graph_objects as go

from jbcore.core.arrays import Floats
from jbcore.core.formatting import level_text
from jbcore.core.statistic import METHODS, MIN_SIZE
from jbcore.explore.digits import rate_text
from jbcore.explore.grids import log_sizes
from jbcore.explore.rejection import (
    DRAWN_SIZES,
    LARGEST_SEARCHED_SIZE,
    USUAL_LEVELS,
    chi2_rejection_rate,
    settling_size,
)
from jbcore.figures.explore.parts import ROOMY, SIZE_TITLE, curve, ring, upright_line
from jbcore.figures.marks import Spec, band, label
from jbcore.figures.style import (
    CHI2,
    COLOURS,
    GUIDE,
    line,
    linear_axis,
    log_axis,
    new_figure,
)

_USUAL_END = 10_000
# For each curve of size errors, an N at which there is room for its label, and on which side.
_LABEL_PLACES = {
    ("LM", 0.1): (30, "top"),
    ("LM", 0.05): (5, "top"),
    ("LM", 0.01): (5, "top"),
    ("ALM", 0.1): (60, "top"),
    ("ALM", 0.05): (10, "bottom"),
    ("ALM", 0.01): (30, "bottom"),
}


def _labels(level: float, sizes: Floats, method: str) -> list[str]:
    test = f"{method} at {level_text(level)}"
    return [f"N = {n:,.0f}<br>{test} rejects {rate_text(level, n, method)}" for n in sizes]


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
        *(curve(m, sizes, rates[m], line(m), _labels(level, sizes, m)) for m in METHODS),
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


def size_error_figure(level: float | None = None, n: int | None = None) -> go.Figure:
    """The true rate minus the level for both tests at 10%, 5% and 1%, with `level` in bold."""
    sizes = DRAWN_SIZES
    traces, notes = [], []
    for each in USUAL_LEVELS:
        for method in METHODS:
            errors = 100 * (chi2_rejection_rate(each, sizes, method) - each)
            style = line(method, 2.5 if level is None else 3.5 if each == level else 1.5)
            name, texts = f"{method} at {level_text(each)}", _labels(each, sizes, method)
            traces.append(curve(name, sizes, errors, style, texts, showlegend=False))
            at, side = _LABEL_PLACES[method, each]
            place = {"x": math.log10(at), "y": float(np.interp(at, sizes, errors))}
            notes.append(
                label(level_text(each), COLOURS[method], xanchor="left", yanchor=side, **place)
            )
    traces += [curve(method, [math.nan], [math.nan], line(method)) for method in METHODS]
    if n and level:
        marked = [100 * (chi2_rejection_rate(level, n, method) - level) for method in METHODS]
        traces.append(ring([n, n], marked))
    traces.append(curve(None, [MIN_SIZE, _USUAL_END], [0, 0], line(CHI2, 1.5)))
    right: Spec = {"xref": "paper", "x": 1, "xanchor": "right"}
    notes += [label("Rejects too often", y=3, **right), label("Rejects too seldom", y=-5, **right)]
    return new_figure(
        traces,
        height=500,
        margin=ROOMY,
        xaxis=log_axis(SIZE_TITLE, MIN_SIZE, _USUAL_END),
        yaxis=linear_axis("True rate − level (percentage points)", -10.3, 3.5),
        annotations=notes,
    )
