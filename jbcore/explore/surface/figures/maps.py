"""The surface as a heat map, in three dimensions, and cut through one point."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np
import plotly.graph_objects as go
from plotly.colors import diverging, sequential

from jbcore.core.arrays import Floats
from jbcore.core.formatting import level_text
from jbcore.core.null.distribution import qjb
from jbcore.core.statistic import METHODS, Method
from jbcore.explore.digits import p_texts
from jbcore.explore.figures import (
    GAP_TITLE,
    ROOMY,
    SIZE_TITLE,
    STATISTIC_TITLE,
    curve,
    hover,
    p_labels,
    power_ticks,
    ring,
)
from jbcore.explore.grids import log_sizes, log_values
from jbcore.explore.rejection import USUAL_LEVELS
from jbcore.explore.surface.numbers import (
    DEFAULT_SIZES,
    DEFAULT_STATISTICS,
    Grid,
    Surface,
    fine_grid,
    shared_range,
    value_range,
)
from jbcore.figures.marks import Spec, label
from jbcore.figures.style import (
    CHI2,
    GUIDE,
    HIGHLIGHT,
    faint,
    line,
    linear_axis,
    log_axis,
    log_ticks,
    new_figure,
)

TITLES = {
    "p": "p-value",
    "log10_p": "p-value",
    "minus_chi2": GAP_TITLE,
    "lm_minus_alm": "p<sub>LM</sub> − p<sub>ALM</sub>",
}
_INK = "#1C2430"  # On white, over the map's own colours, so the theme does not matter.
_UNREACHABLE = {
    "name": "Out of reach",
    "mode": "none",
    "fill": "toself",
    "fillcolor": faint(GUIDE, 0.15),
    "fillpattern": {"shape": "/", "size": 6, "solidity": 0.3, "fgcolor": GUIDE},
    "hoverinfo": "skip",
}


def map_figure(
    method: str = "LM",
    quantity: str = "p",
    *,
    sizes: tuple[int, int] = DEFAULT_SIZES,
    statistics: tuple[float, float] = DEFAULT_STATISTICS,
    point: tuple[int, float] | None = None,
) -> go.Figure:
    """A heat map with the 10%, 5% and 1% contours, on a scale that LM and ALM share.

    `quantity` is "p", "log10_p", "minus_chi2" or "lm_minus_alm". `point` is an (N, statistic) to
    mark.
    """
    surface = Surface(method, quantity, (sizes[0], sizes[1]), (statistics[0], statistics[1]))
    grid, (low, high) = fine_grid(surface), shared_range(surface)
    heat = {
        "type": "heatmap",
        "x": _edges(grid.sizes),
        "y": _edges(grid.statistics),
        "z": grid.values.astype(np.float32),
        "zmin": low,
        "zmax": high,
        **_colours(surface),
        **hover(None),
    }
    traces = [heat, *_unreachable(grid), *_contours(surface, grid.sizes), _targets(surface)]
    if point:
        dot = {"color": HIGHLIGHT, "size": 14, "line": {"color": "white", "width": 2.5}}
        traces.append(ring([point[0]], [point[1]]) | {"marker": dot, "cliponaxis": False})
    still = {"showgrid": False, "fixedrange": True, "ticks": "outside", "tickcolor": GUIDE}
    return new_figure(
        traces,
        height=460,
        xaxis={**_sparse(log_axis(SIZE_TITLE, *sizes)), **still},
        yaxis={**log_axis(_statistic_title(surface), *statistics), **still},
        annotations=_contour_labels(surface),
        hoverdistance=60,
    )


def surface_figure(
    method: str = "LM",
    quantity: str = "p",
    *,
    sizes: tuple[int, int] = DEFAULT_SIZES,
    statistics: tuple[float, float] = DEFAULT_STATISTICS,
) -> go.Figure:
    """The same as `map_figure`, as a surface that can be rotated."""
    surface = Surface(method, quantity, (sizes[0], sizes[1]), (statistics[0], statistics[1]))
    q, n, texts = _lattice(surface)
    values, (low, high) = surface.at(q, n), shared_range(surface)
    if quantity == "log10_p":  # Where p reaches 0, drop through the floor rather than fray.
        values[np.isnan(values) & (q[:, None] > qjb(0.5, n, method))] = 3 * low
    sheet = {
        "type": "surface",
        "x": n,
        "y": q,
        "z": values,
        "cmin": low,
        "cmax": high,
        "lighting": {"ambient": 0.85, "diffuse": 0.3, "specular": 0},
        "contours": {axis: {"highlight": False} for axis in "xyz"},
        **_colours(surface),
        **hover(texts),
        "showscale": False,  # The upright axis is the scale.
    }
    if surface.is_difference:
        low, high = value_range(surface)  # Colours need 0 in the middle, but the axis does not.
    margin = 0.02 * (high - low)
    height = {"title": {"text": TITLES[quantity]}, "range": [low - 3 * margin, high + margin]}
    axes = {
        "xaxis": _scene_axis("N", *sizes),
        "yaxis": _scene_axis("Statistic" if len(surface.methods) > 1 else method, *statistics),
        "zaxis": height | (power_ticks(low, high) if quantity == "log10_p" else {}),
    }
    look = {"gridcolor": GUIDE, "showbackground": False, "showspikes": False}
    look |= {"zeroline": False, "showgrid": True, "gridwidth": 1.5}
    return new_figure(
        [sheet, *_raised_contours(surface, n, margin / 2), *_floor(surface, low - margin / 2)],
        height=460,
        margin={"l": 0, "r": 0, "t": 24, "b": 0},
        scene={
            **{name: {**axis, **look, "tickfont": {"size": 12}} for name, axis in axes.items()},
            "aspectmode": "manual",
            "aspectratio": {"x": 0.76, "y": 0.76, "z": 0.9},
            "camera": {
                "eye": {"x": -1.3, "y": 1.6, "z": 0.7},
                "center": {"x": 0.08, "y": 0.06, "z": -0.1},
            },
        },
    )


def _statistic_title(surface: Surface) -> str:
    return STATISTIC_TITLE if len(surface.methods) > 1 else f"Value of {surface.methods[0]}"


def _sparse(axis: Spec) -> Spec:
    """Every other tick, where a narrow map would have too many."""
    step = 2 if len(axis["tickvals"]) > 5 else 1
    return {**axis, "tickvals": axis["tickvals"][::step], "ticktext": axis["ticktext"][::step]}


def _scene_axis(title: str, low: float, high: float) -> Spec:
    values, texts = log_ticks(low, high)
    spare = 0.07 * math.log10(high / low)  # Keeps the ticks of two axes apart at a corner.
    ends = [math.log10(low) - spare, math.log10(high) + spare]
    axis = {"title": {"text": title}, "type": "log", "range": ends}
    return _sparse({**axis, "tickvals": values, "ticktext": texts})


def _colours(surface: Surface) -> Spec:
    bar: Spec = {"thickness": 12, "outlinewidth": 0, "xpad": 4, "tickfont": {"size": 12}}
    bar["title"] = {"text": TITLES[surface.quantity], "side": "right"}
    if surface.quantity == "log10_p":
        low, high = shared_range(surface)
        bar |= power_ticks(low, high)
        if bar["tickvals"][0] == low:
            bar["ticktext"][0] = f"≤ {bar['ticktext'][0]}"
    scale = diverging.PRGn[1:-1] if surface.is_difference else sequential.Magma[2:]
    return {"colorscale": scale, "colorbar": bar}


def _edges(centres: Floats) -> Floats:
    return np.concatenate([centres[:1], np.sqrt(centres[:-1] * centres[1:]), centres[-1:]])


def _unreachable_boxes(grid: Grid) -> list[tuple[float, float, float, float]]:
    """Left, right, bottom and top of each upright run of cells that have no value."""
    across, up = _edges(grid.sizes), _edges(grid.statistics)
    changes = np.diff(np.pad(np.isnan(grid.values), ((1, 1), (0, 0))), axis=0)
    columns, rows = np.nonzero(changes.T)
    runs = zip(columns[::2], rows[::2], rows[1::2], strict=True)
    return [(across[at], across[at + 1], up[start], up[end]) for at, start, end in runs]


def _unreachable(grid: Grid) -> list[Spec]:
    x: list[float | None] = []
    y: list[float | None] = []
    for left, right, bottom, top in _unreachable_boxes(grid):
        x += [left, right, right, left, None]
        y += [bottom, bottom, top, top, None]
    return [{**_UNREACHABLE, "x": x, "y": y}] if x else []


def _floor(surface: Surface, z: float) -> list[Spec]:
    """The unreachable region, in grey under the surface."""
    boxes = _unreachable_boxes(fine_grid(surface))
    if not boxes:
        return []
    left, right, bottom, top = np.array(boxes).T
    first = 4 * np.arange(len(boxes))
    mesh = {
        "x": np.column_stack([left, right, right, left]).ravel(),
        "y": np.column_stack([bottom, bottom, top, top]).ravel(),
        "z": np.full(4 * len(boxes), z),
        "i": np.concatenate([first, first]),
        "j": np.concatenate([first + 1, first + 2]),
        "k": np.concatenate([first + 2, first + 3]),
    }
    look = {"color": GUIDE, "lighting": {"ambient": 1, "diffuse": 0}, "showlegend": True}
    return [{"type": "mesh3d", "name": _UNREACHABLE["name"], **mesh, **look, **hover(None)}]


def _contour_style(method: Method, level: float) -> Spec:
    name = f"{method} at 10%, 5%, 1%"
    return {"name": name, "legendgroup": method, "showlegend": level == USUAL_LEVELS[0]}


def _critical_curves(n: Floats, method: Method) -> Iterator[tuple[float, Floats]]:
    curves = qjb(np.array(USUAL_LEVELS)[:, None], n, method, lower_tail=False)
    return zip(USUAL_LEVELS, curves, strict=True)


def _contours(surface: Surface, n: Floats) -> list[Spec]:
    halos, lines = [], []
    for method in surface.methods:
        for level, q in _critical_curves(n, method):
            halos.append(curve(None, n, q, {"color": "white", "width": 4}, legendgroup=method))
            lines.append(curve(None, n, q, line(method, 2)) | _contour_style(method, level))
    return halos + lines


def _raised_contours(surface: Surface, n: Floats, lift: float) -> list[Spec]:
    traces = []
    for method in surface.methods:
        for level, q in _critical_curves(n, method):
            z = np.array([surface.at(*point).item() for point in zip(q, n, strict=True)]) + lift
            trace = curve(None, n, q, {**line(method, 5), "dash": "solid"}, type="scatter3d", z=z)
            traces.append(trace | _contour_style(method, level))
    return traces


def _contour_labels(surface: Surface) -> list[Spec]:
    """On the lines, and staggered, because the lines run close together."""
    (smallest, largest), labels = surface.sizes, []
    for level, share in zip(USUAL_LEVELS, (0.55, 0.73, 0.9), strict=True):
        n = smallest * (largest / smallest) ** share
        q = qjb(level, round(n), surface.methods[0], lower_tail=False)
        if surface.statistics[0] < q < surface.statistics[1]:
            place = {"x": math.log10(n), "y": math.log10(q), "bgcolor": "white", "borderpad": 1}
            labels.append(label(level_text(level), _INK, **place))
    return labels


def _targets(surface: Surface) -> Spec:
    """Unseen markers to hover over and click: a heat map's cells cannot be selected."""
    q, n, texts = _lattice(surface)
    across, up = np.meshgrid(n, q)
    return {
        "x": across.ravel(),
        "y": up.ravel(),
        "mode": "markers",
        "marker": {"color": "rgba(0,0,0,0)", "size": 4},
        "showlegend": False,
        **hover([text for row in texts for text in row]),
    }


@lru_cache(maxsize=16)
def _readings(
    method: Method, sizes: tuple[int, int], statistics: tuple[float, float]
) -> tuple[Floats, Floats, list[list[str]]]:
    first_few = np.arange(sizes[0], min(sizes[0] + 5, 16, sizes[1]))  # Where the range moves fast.
    q, n = log_values(*statistics, 42), np.union1d(log_sizes(*sizes, 22), first_few)
    return q, n, [[f"{method}: {text}<br>" for text in p_texts(q, size, method)] for size in n]


def _lattice(surface: Surface) -> tuple[Floats, Floats, list[list[str]]]:
    """Round values of the statistic and of N, with a hover label for each pair."""
    readings = [_readings(method, surface.sizes, surface.statistics) for method in surface.methods]
    q, n, _ = readings[0]
    starts = [f"N = {size:,.0f}, statistic = " for size in n]
    rows = []
    for row, (value, limit) in enumerate(zip(q, p_texts(q, np.inf, "LM"), strict=True)):
        middle, end = f"{value:g}<br>", f"χ²(2): {limit}"
        lines = ("".join(texts[at][row] for _, _, texts in readings) for at in range(n.size))
        rows.append(
            [start + middle + text + end for start, text in zip(starts, lines, strict=True)]
        )
    return q, n, rows


def slice_figures(
    n: int,
    statistic: float,
    methods: Sequence[str] = METHODS,
    quantity: str = "p",
    *,
    sizes: tuple[int, int] = DEFAULT_SIZES,
    statistics: tuple[float, float] = DEFAULT_STATISTICS,
) -> tuple[go.Figure, go.Figure]:
    """The quantity of `map_figure` against the statistic at this n, and against N at this value.

    The ranges widen if they must to hold the point.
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
