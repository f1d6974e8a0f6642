"""Both tests' acceptance regions among normal samples, and their size errors."""

import math

import numpy as np
import plotly.graph_objects as go

from jbcore.core.formatting import level_text
from jbcore.core.normality import JBResult
from jbcore.core.statistic import METHODS, MIN_SIZE
from jbcore.explore.figures import ROOMY, SIZE_TITLE, curve, hover, rate_labels, ring
from jbcore.explore.lm_vs_alm.numbers import DRAWN_SIZES, Region, cloud_verdicts, normal_cloud
from jbcore.explore.rejection import (
    USUAL_LEVELS,
    chi2_rejection_rate,
)
from jbcore.figures.marks import Spec, label
from jbcore.figures.style import (
    CHI2,
    COLOURS,
    GUIDE,
    HIGHLIGHT,
    SAMPLE,
    as_text,
    faint,
    line,
    linear_axis,
    log_axis,
    new_figure,
)

_CLOUD: dict[str, tuple[str, Spec]] = {
    "neither": ("Neither rejects", {"color": faint(GUIDE, 0.45), "size": 4}),
    "both": ("Both reject", {"color": faint(HIGHLIGHT, 0.75), "size": 5, "symbol": "x"}),
    "LM": ("Only LM rejects", {"color": COLOURS["LM"], "size": 8, "symbol": "square"}),
    "ALM": ("Only ALM rejects", {"color": COLOURS["ALM"], "size": 8, "symbol": "diamond"}),
}
# Up to each N: the largest skewness, and the least and largest kurtosis. One window for all N
# would shrink the cloud to a dot, so the axes move only at these steps.
_WINDOWS = {50: (2.4, 0.0, 8.2), 500: (1.4, 0.9, 6.2), 10_000: (0.42, 2.2, 4.2)}
# For each curve of size errors, an N at which there is room for its label, and on which side.
_LABEL_PLACES = {
    ("LM", 0.1): (30, "top"),
    ("LM", 0.05): (5, "top"),
    ("LM", 0.01): (5, "top"),
    ("ALM", 0.1): (60, "top"),
    ("ALM", 0.05): (10, "bottom"),
    ("ALM", 0.01): (30, "bottom"),
}


def plane_figure(
    n: int = 20,
    level: float = 0.05,
    *,
    chi2: bool = False,
    sample: JBResult | None = None,
    sample_name: str = "Your sample",
) -> go.Figure:
    """The regions under finite-sample critical values, or with `chi2` under χ²(2)'s.

    `sample` is a result of `jb_test`. If it lies beyond the axes it is drawn at their edge.
    """
    skewness, kurtosis = normal_cloud(n)
    traces: list[Spec] = []
    for verdict, chosen in cloud_verdicts(n, level, chi2=chi2).items():
        name, marker = _CLOUD[verdict]
        # A blank point keeps an empty group in the legend, so two planes stay level.
        x, y = (values[chosen] if chosen.any() else [np.nan] for values in (skewness, kurtosis))
        points = {"x": x, "y": y, "mode": "markers"}
        text = f"{name}<br>skewness %{{x:.3~r}}, kurtosis %{{y:.3~r}}<extra></extra>"
        traces.append({"name": name, "marker": marker, "hovertemplate": text, **points})
    for method in METHODS:
        outline = Region.of(n, level, method, chi2=chi2).outline()
        traces.append(curve(f"{method} boundary", *outline, line(method), legendrank=1))
    reach, low, high = next(ends for largest, ends in _WINDOWS.items() if n <= largest)
    if sample:
        traces.append(_star(sample, sample_name, (-reach, reach), (low, high)))
    return new_figure(
        traces,
        height=520,
        xaxis=linear_axis("Skewness", -reach, reach),
        yaxis=linear_axis("Kurtosis (raw; normal is 3)", low, high),
    )


def _star(
    sample: JBResult, name: str, across: tuple[float, float], up: tuple[float, float]
) -> Spec:
    x, y = float(np.clip(sample.skewness, *across)), float(np.clip(sample.kurtosis, *up))
    inside = (x, y) == (sample.skewness, sample.kurtosis)
    marker = {"symbol": "star", "size": 20, "color": SAMPLE, "line": {"color": "white", "width": 1}}
    shape = f"skewness {sample.skewness:.3g}, kurtosis {sample.kurtosis:.3g}"
    return {
        "name": "Tested sample" if inside else "Tested sample (off the chart)",
        "x": [x],
        "y": [y],
        "mode": "markers",
        "marker": marker if inside else marker | {"symbol": "star-open", "line": {"width": 2}},
        "cliponaxis": False,
        **hover([f"{as_text(name)}<br>N = {sample.n:,}, {shape}"]),
    }


def size_error_figure(level: float | None = None, n: int | None = None) -> go.Figure:
    """The true rate minus the level for both tests at 10%, 5% and 1%, with `level` in bold."""
    sizes = DRAWN_SIZES
    traces, notes = [], []
    for each in USUAL_LEVELS:
        for method in METHODS:
            errors = 100 * (chi2_rejection_rate(each, sizes, method) - each)
            style = line(method, 2.5 if level is None else 3.5 if each == level else 1.5)
            name, texts = f"{method} at {level_text(each)}", rate_labels(each, sizes, method)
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
    traces.append(curve(None, [MIN_SIZE, DRAWN_SIZES[-1]], [0, 0], line(CHI2, 1.5)))
    right: Spec = {"xref": "paper", "x": 1, "xanchor": "right"}
    notes += [label("Rejects too often", y=3, **right), label("Rejects too seldom", y=-5, **right)]
    return new_figure(
        traces,
        height=500,
        margin=ROOMY,
        xaxis=log_axis(SIZE_TITLE, MIN_SIZE, DRAWN_SIZES[-1]),
        yaxis=linear_axis("True rate − level (percentage points)", -10.3, 3.5),
        annotations=notes,
    )
