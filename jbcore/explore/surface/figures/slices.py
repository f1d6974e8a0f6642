"""The two cuts through one point of the surface."""

import math
from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from jbcore.core.arrays import Floats
from jbcore.core.statistic import METHODS
from jbcore.explore.figures import (
    ROOMY,
    SIZE_TITLE,
    STATISTIC_TITLE,
    curve,
    p_labels,
    power_ticks,
    ring,
)
from jbcore.explore.grids import log_sizes, log_values
from jbcore.explore.surface.figures.parts import (
    TITLES,
)
from jbcore.explore.surface.numbers import (
    DEFAULT_SIZES,
    DEFAULT_STATISTICS,
    Surface,
)
from jbcore.figures.style import (
    CHI2,
    HIGHLIGHT,
    line,
    linear_axis,
    log_axis,
    new_figure,
)


def slice_figures(
    n: int,
    statistic: float,
    methods: Sequence[str] = METHODS,
    quantity: str = "p",
    *,
    sizes: tuple[int, int] = DEFAULT_SIZES,
    statistics: tuple[float, float] = DEFAULT_STATISTICS,
) -> tuple[go.Figure, go.Figure]:
    """Cut through `map_figure` at one point, along each axis.

    Parameters
    ----------
    n, statistic
        The point.
    methods
        Which of "LM" and "ALM" to draw.
    quantity
        As for `map_figure`.
    sizes, statistics
        The least and greatest N and statistic. They widen if they must to hold the point.

    Returns
    -------
    tuple of plotly.graph_objects.Figure
        The quantity against the statistic at this n, and against N at this statistic.

    Examples
    --------
    >>> from jbcore.figures.explore import slice_figures
    >>> by_statistic, by_size = slice_figures(20, 4.0)
    """
    sizes = min(sizes[0], n), max(sizes[1], n)
    statistics = min(statistics[0], statistic), max(statistics[1], statistic)
    drawn = METHODS[:1] if quantity == "lm_minus_alm" else methods
    surfaces = [Surface(method, quantity, sizes, statistics) for method in drawn]
    every_q = np.union1d(log_values(*statistics, 120, digits=3), [statistic])
    every_n = np.union1d(log_sizes(*sizes, 40), [n])
    return (
        _slice(surfaces, every_q, np.array([n]), STATISTIC_TITLE, statistic),
        _slice(surfaces, np.array([statistic]), every_n, SIZE_TITLE, n),
    )


def _slice(surfaces: list[Surface], q: Floats, n: Floats, title: str, chosen: float) -> go.Figure:
    first, x = surfaces[0], q if title == STATISTIC_TITLE else n
    heights = np.array([surface.at(q, n).ravel() for surface in surfaces])
    traces = []
    for surface, y in zip(surfaces, heights, strict=True):
        methods = surface.methods
        labels = ([text for size in n for text in p_labels(q, size, m)] for m in methods)
        texts = ["<br>".join(lines) for lines in zip(*labels, strict=True)]
        style = line(methods[0]) if len(methods) == 1 else {"color": HIGHLIGHT, "width": 2.5}
        traces.append(curve(" minus ".join(methods), x, y, style, texts))
    limit = np.broadcast_to(first.at(q, math.inf).ravel(), x.shape)
    traces.append(curve(CHI2, x, limit, line(CHI2)))
    traces.append(ring([chosen] * len(surfaces), heights[:, x == chosen].ravel()))

    axis, meta = linear_axis(TITLES[first.quantity]), {"y": first.quantity}
    if first.quantity == "log10_p":
        # χ²(2) may plunge far below the true curves; it leaves the chart rather than flatten them.
        deepest = float(heights[np.isfinite(heights)].min(initial=-1))
        bottom = math.floor(max(min(deepest, limit.min()), 3 * deepest) * 1.05)
        axis |= {"range": [bottom, -0.03 * bottom], **power_ticks(bottom, 0)}
    else:
        axis |= {"rangemode": "tozero", "exponentformat": "e"}
    return new_figure(
        traces, height=320, margin=ROOMY, xaxis=log_axis(title, x[0], x[-1]), yaxis=axis, meta=meta
    )
