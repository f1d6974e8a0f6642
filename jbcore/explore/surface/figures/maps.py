"""The surface as a map, with the true contours beside χ²(2)'s flat ones."""

import math

import numpy as np
import plotly.graph_objects as go

from jbcore.core.arrays import Floats
from jbcore.core.formatting import level_text
from jbcore.core.null.distribution import pjb, qjb
from jbcore.explore.figures import (
    SIZE_TITLE,
    STATISTIC_TITLE,
    curve,
    hover,
    ring,
)
from jbcore.explore.rejection import USUAL_LEVELS, chi2_critical_value
from jbcore.explore.surface.figures.parts import (
    BANDS,
    INK,
    OUT_OF_REACH,
    band_numbers,
    colours,
    contour_style,
    critical_curves,
    edges,
    lattice,
    sparse,
    unreachable_regions,
)
from jbcore.explore.surface.numbers import (
    DEFAULT_SIZES,
    DEFAULT_STATISTICS,
    Surface,
    fine_grid,
    shared_range,
)
from jbcore.figures.marks import Spec, label
from jbcore.figures.style import (
    CHI2,
    GUIDE,
    line,
    log_axis,
    new_figure,
)

_UNREACHABLE = {
    "name": OUT_OF_REACH,
    "mode": "none",
    "fill": "toself",
    "fillcolor": "#E4E7EB",
    "fillpattern": {
        "shape": "/",
        "size": 6,
        "solidity": 0.3,
        "fgcolor": GUIDE,
        "bgcolor": "#E4E7EB",
    },
    "hoverinfo": "skip",
}
_COMPARED = (*USUAL_LEVELS, BANDS[-1])


def map_figure(
    method: str = "LM",
    quantity: str = "p",
    *,
    sizes: tuple[int, int] = DEFAULT_SIZES,
    statistics: tuple[float, float] = DEFAULT_STATISTICS,
    point: tuple[int, float] | None = None,
) -> go.Figure:
    """Map the p-value over the sample size and the statistic.

    Parameters
    ----------
    method
        "LM" or "ALM".
    quantity
        What to show: "p", "log10_p", "minus_chi2" (p minus χ²(2)'s) or "lm_minus_alm".
    sizes, statistics
        The least and greatest N and statistic.
    point
        An (N, statistic) to mark.

    Returns
    -------
    plotly.graph_objects.Figure
        A map with the 10%, 5% and 1% contours and χ²(2)'s, on a scale that LM and ALM share.

    Examples
    --------
    >>> from jbcore.figures.explore import map_figure
    >>> figure = map_figure("ALM", "log10_p", sizes=(10, 1000), point=(20, 4))
    """
    surface = Surface(method, quantity, (sizes[0], sizes[1]), (statistics[0], statistics[1]))
    grid = fine_grid(surface)
    # The ground goes on under what is out of reach, so that the hatching alone draws the edge.
    ground = _bands(surface) if quantity == "p" else _heat(surface)
    traces = [
        ground | colours(surface) | hover(None),
        *_unreachable(surface),
        *_contours(surface, grid.sizes),
        _targets(surface),
    ]
    if point:
        dot = {"color": INK, "size": 13, "line": {"color": "white", "width": 2.5}}
        traces.append(ring([point[0]], [point[1]]) | {"marker": dot, "cliponaxis": False})
    still = {"showgrid": False, "fixedrange": True, "ticks": "outside", "tickcolor": GUIDE}
    return new_figure(
        traces,
        height=410,
        xaxis={**sparse(log_axis(SIZE_TITLE, *sizes)), **still},
        yaxis={**log_axis(_statistic_title(surface), *statistics), **still},
        annotations=_contour_labels(surface)
        + (_verdict_labels(surface) if quantity == "p" else []),
        hoverdistance=60,
    )


def _statistic_title(surface: Surface) -> str:
    return STATISTIC_TITLE if len(surface.methods) > 1 else f"Value of {surface.methods[0]}"


def _unreachable(surface: Surface) -> list[Spec]:
    x: list[float | None] = []
    y: list[float | None] = []
    for sizes, edge, border in unreachable_regions(surface):
        x += [*sizes, sizes[-1], sizes[0], None]
        y += [*edge, border, border, None]
    return [{**_UNREACHABLE, "x": x, "y": y}] if x else []


def _targets(surface: Surface) -> Spec:
    """Unseen markers to hover over and click: a heat map's cells cannot be selected."""
    q, n, texts = lattice(surface)
    across, up = np.meshgrid(n, q)
    return {
        "x": across.ravel(),
        "y": up.ravel(),
        "mode": "markers",
        "marker": {"color": "rgba(0,0,0,0)", "size": 4},
        "showlegend": False,
        **hover([text for row in texts for text in row]),
    }


def _bands(surface: Surface) -> Spec:
    grid = fine_grid(surface)
    return {
        "type": "contour",
        "x": grid.sizes,
        "y": grid.statistics,
        "z": band_numbers(grid.continued).astype(np.float32),
        "zmin": 0,
        "zmax": len(BANDS) + 1,
        "contours": {"start": 1, "end": len(BANDS), "size": 1, "showlines": False},
    }


def _heat(surface: Surface) -> Spec:
    grid, (low, high) = fine_grid(surface), shared_range(surface)
    cells = {
        "x": edges(grid.sizes),
        "y": edges(grid.statistics),
        "z": np.clip(grid.continued, low, high).astype(np.float32),
    }
    return {"type": "heatmap", "zmin": low, "zmax": high, **cells}


def _contour_labels(surface: Surface) -> list[Spec]:
    """On the lines, and staggered, because the lines run close together."""
    (smallest, largest), labels = surface.sizes, []
    places = {0.1: 0.9, 0.05: 0.73, 0.01: 0.56}
    for level, share in (places | {0.001: 0.39} if surface.quantity == "p" else places).items():
        n = smallest * (largest / smallest) ** share
        q = qjb(level, round(n), surface.methods[0], lower_tail=False)
        if surface.statistics[0] < q < surface.statistics[1]:
            place = {"x": math.log10(n), "y": math.log10(q), "bgcolor": "white", "borderpad": 0}
            labels.append(label(level_text(level), INK, **place))
    return labels


def _verdict_labels(surface: Surface) -> list[Spec]:
    """In the two corners on the right, where these lie in the outermost bands."""
    bottom, top = pjb(surface.statistics, surface.sizes[1], surface.method, lower_tail=False)
    right: Spec = {"xref": "paper", "yref": "paper", "x": 0.98, "xanchor": "right"}
    rejected = label("<b>Normality rejected</b>", "white", y=0.98, yanchor="top", **right)
    passed = label("<b>Not rejected</b>", INK, y=0.02, yanchor="bottom", **right)
    labels = []
    if 0 < top < 1e-5:
        labels.append(rejected)
    if bottom > 0.2:
        labels.append(passed)
    return labels


def _contours(surface: Surface, n: Floats) -> list[Spec]:
    banded, traces = surface.quantity == "p", []
    for level in _COMPARED if banded else USUAL_LEVELS:
        flat = [chi2_critical_value(level)] * 2
        traces.append(
            curve(
                CHI2,
                n[[0, -1]],
                flat,
                line(CHI2, 1.5) | {"color": INK},
                showlegend=False,
                legendgroup=CHI2,
            )
        )
    for method in surface.methods:
        for level, q in critical_curves(n, method):
            style = line(method, 3.5 if banded and level == 0.05 else 2)
            if not banded:
                traces.append(curve(None, n, q, {"color": "white", "width": 4}, legendgroup=method))
            traces.append(curve(None, n, q, style) | contour_style(method, level))
    # The flat lines' own ink would vanish from the legend on a dark page.
    return [
        *traces,
        curve(f"{CHI2}: flat", [math.nan], [math.nan], line(CHI2, 2), legendgroup=CHI2),
    ]
