"""The surface in three dimensions."""

import math

import numpy as np
import plotly.graph_objects as go

from jbcore.core.arrays import Floats
from jbcore.explore.figures import (
    curve,
    hover,
    power_ticks,
)
from jbcore.explore.rejection import chi2_critical_value
from jbcore.explore.surface.figures.parts import (
    BANDS,
    OUT_OF_REACH,
    TITLES,
    band_numbers,
    colours,
    contour_style,
    critical_curves,
    lattice,
    sparse,
    unreachable_regions,
)
from jbcore.explore.surface.numbers import (
    DEFAULT_SIZES,
    DEFAULT_STATISTICS,
    Surface,
    shared_range,
    value_range,
)
from jbcore.figures.marks import Spec
from jbcore.figures.style import (
    CHI2,
    GUIDE,
    line,
    log_ticks,
    new_figure,
)

# Most of a difference lies near 0, where the map's white would vanish on a white page.
_DIFFERENCE_COLOURS = [
    [0, "#4B1268"],
    [0.3, "#762A83"],
    [0.45, "#9B62B3"],
    [0.5, "#B4AFCB"],
    [0.55, "#4FA863"],
    [1, "#14622D"],
]


def surface_figure(
    method: str = "LM",
    quantity: str = "p",
    *,
    sizes: tuple[int, int] = DEFAULT_SIZES,
    statistics: tuple[float, float] = DEFAULT_STATISTICS,
) -> go.Figure:
    """Draw the p-value over the sample size and the statistic, in three dimensions.

    Parameters
    ----------
    method
        "LM" or "ALM".
    quantity
        What to show: "p", "log10_p", "minus_chi2" (p minus χ²(2)'s) or "lm_minus_alm".
    sizes, statistics
        The least and greatest N and statistic.

    Returns
    -------
    plotly.graph_objects.Figure
        What `map_figure` shows, as a surface that can be rotated.

    Examples
    --------
    >>> from jbcore.figures.explore import surface_figure
    >>> figure = surface_figure("LM", sizes=(10, 1000))
    """
    surface = Surface(method, quantity, (sizes[0], sizes[1]), (statistics[0], statistics[1]))
    q, n, texts = lattice(surface)
    low, high = shared_range(surface)
    reached, values = _sheet_points(surface, q, n)
    values[np.isneginf(values)] = 3 * low  # Where p is 0, log p drops through the floor.
    sheet = {
        "type": "surface",
        "x": np.broadcast_to(n, values.shape),
        "y": reached,
        "z": values,
        "cmin": low,
        "cmax": high,
        "lighting": {"ambient": 0.93, "diffuse": 0.2, "specular": 0},
        "contours": {axis: {"highlight": False} for axis in "xyz"},
        **colours(surface),
        **hover(texts),
        "showscale": False,  # The upright axis is the scale.
    }
    if quantity == "p":
        sheet |= {
            "surfacecolor": band_numbers(np.nan_to_num(values)),
            "cmin": 0,
            "cmax": len(BANDS) + 1,
        }
    if surface.is_difference:
        sheet["colorscale"] = _DIFFERENCE_COLOURS
        low, high = value_range(surface)  # Colours need 0 in the middle, but the axis does not.
    margin = 0.02 * (high - low)
    height = {"title": {"text": TITLES[quantity]}, "range": [low - 3 * margin, high + margin]}
    axes = {
        "xaxis": _scene_axis("N", *sizes),
        "yaxis": _scene_axis("Statistic" if len(surface.methods) > 1 else method, *statistics),
        "zaxis": height | (power_ticks(low, high) if quantity == "log10_p" else {}),
    }
    if not surface.is_difference:  # N runs from left to right, and the low ground lies in front.
        axes["yaxis"]["range"].reverse()
    look = {"gridcolor": GUIDE, "showbackground": False, "showspikes": False}
    look |= {"zeroline": False, "showgrid": True, "gridwidth": 1.5}
    return new_figure(
        [sheet, *_raised_contours(surface, n, margin / 2), *_floor(surface, low - margin / 2)],
        height=440,
        margin={"l": 0, "r": 0, "t": 24, "b": 0},
        scene={
            **{
                name: {**axis, **look, "tickfont": {"size": 12}, "tickangle": 0}
                for name, axis in axes.items()
            },
            "aspectmode": "manual",
            "aspectratio": {"x": 1.5, "y": 1.25, "z": 0.85},
            "camera": {
                "eye": {"x": -0.85, "y": -1.78, "z": 0.85},
                "center": {"x": -0.03, "y": 0, "z": -0.27},
            },
        },
    )


def _sheet_points(surface: Surface, q: Floats, n: Floats) -> tuple[Floats, Floats]:
    """The statistic and the height at each point. Points out of reach move onto the exact edge."""
    reached = np.clip(q[:, None], *surface.bounds(n))
    values = _heights(surface, reached, n)
    values[(reached < q[0]) | (reached > q[-1])] = np.nan
    return reached, values


def _heights(surface: Surface, q: Floats, n: Floats) -> Floats:
    """`q` has a column for each size."""
    columns = zip(q.T, n, strict=True)
    return np.column_stack([surface.continued(column, size) for column, size in columns])


def _scene_axis(title: str, low: float, high: float) -> Spec:
    values, texts = log_ticks(low, high)
    spare = 0.07 * math.log10(high / low)  # Keeps the ticks of two axes apart at a corner.
    ends = [math.log10(low) - spare, math.log10(high) + spare]
    axis = {"title": {"text": title}, "type": "log", "range": ends}
    return sparse({**axis, "tickvals": values, "ticktext": texts})


def _floor(surface: Surface, z: float) -> list[Spec]:
    """The unreachable region, in grey under the surface."""
    look = {"color": GUIDE, "lighting": {"ambient": 1, "diffuse": 0}, **hover(None)}
    traces: list[Spec] = []
    for sizes, edge, border in unreachable_regions(surface):
        # A strip of triangles, whose corners lie on the edge and on the border in turn.
        corners = np.arange(2 * sizes.size)
        mesh = {
            "x": np.repeat(sizes, 2),
            "y": np.column_stack([edge, np.full(edge.size, border)]).ravel(),
            "z": np.full(corners.size, z),
            "i": corners[:-2],
            "j": corners[1:-1],
            "k": corners[2:],
        }
        legend = {"name": OUT_OF_REACH, "showlegend": not traces}
        traces.append({"type": "mesh3d", **mesh, **legend, **look})
    return traces


def _raised_contours(surface: Surface, n: Floats, lift: float) -> list[Spec]:
    def raised(q: Floats, style: Spec) -> Spec:
        z = _heights(surface, q[None], n)[0] + lift
        z[~surface.within_reach(q, n)] = np.nan
        return curve(None, n, q, style, type="scatter3d", z=z)

    traces = [
        raised(q, line(method, 5) | {"dash": "solid"}) | contour_style(method, level)
        for method in surface.methods
        for level, q in critical_curves(n, method)
    ]
    flat = raised(np.full(n.size, chi2_critical_value(0.05)), line(CHI2, 5) | {"dash": "solid"})
    return [*traces, flat | {"name": f"{CHI2} at 5%", "showlegend": True}]
