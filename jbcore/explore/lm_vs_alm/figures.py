"""Normal samples and both tests' acceptance regions, by skewness and kurtosis."""

import numpy as np
import plotly.graph_objects as go

from jbcore.core.normality import JBResult
from jbcore.core.statistic import METHODS
from jbcore.explore.plane import Region, cloud_verdicts, normal_cloud
from jbcore.figures.explore.parts import curve, hover
from jbcore.figures.marks import Spec
from jbcore.figures.style import (
    COLOURS,
    GUIDE,
    HIGHLIGHT,
    SAMPLE,
    as_text,
    faint,
    line,
    linear_axis,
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


def window(n: int) -> tuple[float, float, float]:
    return next(ends for largest, ends in _WINDOWS.items() if n <= largest)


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
    reach, low, high = window(n)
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
