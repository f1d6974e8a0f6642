"""What the map and the 3D surface share: colours, contours and the points to hover over."""

import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np
from plotly.colors import diverging, sequential

from jbcore.core.arrays import Floats
from jbcore.core.null.distribution import qjb
from jbcore.core.statistic import Method
from jbcore.explore.digits import p_texts
from jbcore.explore.figures import (
    GAP_TITLE,
    power_ticks,
)
from jbcore.explore.grids import log_sizes, log_values
from jbcore.explore.rejection import USUAL_LEVELS
from jbcore.explore.surface.numbers import (
    Surface,
    shared_range,
)
from jbcore.figures.marks import Spec

TITLES = {
    "p": "p-value",
    "log10_p": "p-value",
    "minus_chi2": GAP_TITLE,
    "lm_minus_alm": "p<sub>LM</sub> − p<sub>ALM</sub>",
}
INK = "#1C2430"  # Over the map's own colours, so the theme does not matter.
OUT_OF_REACH = "Out of reach"
# Colour is spent on the p-values at which tests are decided. The hue turns at 5%.
BANDS = (0.5, 0.2, 0.1, 0.05, 0.01, 0.001)
_BAND_COLOURS = ("#3FA893", "#7CC7B5", "#B1DFD2", "#E1F3ED", "#F8D3EB", "#E698D0", "#B9559F")
_EDGE_POINTS = 160
_FIRST_SIZE_TO_REACH_ZERO = 6


def band_numbers(p: Floats) -> Floats:
    """A smooth scale that passes 1, 2, 3 … as p falls through `BANDS`."""
    depths = -np.log([1, *BANDS, BANDS[-1] / 10])
    return np.asarray(np.interp(-np.log(np.maximum(p, 1e-300)), depths, range(depths.size)))


def colours(surface: Surface) -> Spec:
    bar: Spec = {"thickness": 12, "outlinewidth": 0, "xpad": 4, "tickfont": {"size": 12}}
    bar["title"] = {"text": TITLES[surface.quantity], "side": "right"}
    if surface.quantity == "p":  # For `band_numbers`.
        bar |= {"tickvals": list(range(1, len(BANDS) + 1)), "ticktext": [f"{p:g}" for p in BANDS]}
        count = len(_BAND_COLOURS)
        steps = [
            [(k + end) / count, colour] for k, colour in enumerate(_BAND_COLOURS) for end in (0, 1)
        ]
        return {"colorscale": steps, "colorbar": bar}
    if surface.quantity == "log10_p":
        low, high = shared_range(surface)
        bar |= power_ticks(low, high)
        if bar["tickvals"][0] == low:
            bar["ticktext"][0] = f"≤ {bar['ticktext'][0]}"
    scale = diverging.PRGn[1:-1] if surface.is_difference else sequential.Magma[2:]
    return {"colorscale": scale, "colorbar": bar}


def sparse(axis: Spec) -> Spec:
    """Every other tick, where a narrow map would have too many."""
    step = 2 if len(axis["tickvals"]) > 5 else 1
    return {**axis, "tickvals": axis["tickvals"][::step], "ticktext": axis["ticktext"][::step]}


def edges(centres: Floats) -> Floats:
    return np.concatenate([centres[:1], np.sqrt(centres[:-1] * centres[1:]), centres[-1:]])


def unreachable_regions(surface: Surface) -> Iterator[tuple[Floats, Floats, float]]:
    """Each region as the sizes and values along its exact edge, and the border that it reaches."""
    bottom, top = surface.statistics
    n = np.geomspace(*surface.sizes, _EDGE_POINTS)
    highest = surface.bounds(n)[1]
    if highest[0] < top:
        # The bound rises with N, so it leaves the picture at one size.
        last = math.exp(np.interp(math.log(top), np.log(highest), np.log(n)))
        n = np.geomspace(n[0], last, _EDGE_POINTS // 4)
        yield n, np.clip(surface.bounds(n)[1], bottom, top), top
    n = np.arange(surface.sizes[0], min(surface.sizes[1], _FIRST_SIZE_TO_REACH_ZERO) + 1.0)
    lowest = surface.bounds(n)[0]
    if (lowest > bottom).any():
        yield n, np.clip(lowest, bottom, top), bottom


def contour_style(method: Method, level: float) -> Spec:
    name = f"{method} at 10%, 5%, 1%"
    return {"name": name, "legendgroup": method, "showlegend": level == USUAL_LEVELS[0]}


def critical_curves(n: Floats, method: Method) -> Iterator[tuple[float, Floats]]:
    curves = qjb(np.array(USUAL_LEVELS)[:, None], n, method, lower_tail=False)
    return zip(USUAL_LEVELS, curves, strict=True)


@lru_cache(maxsize=16)
def _readings(
    method: Method, sizes: tuple[int, int], statistics: tuple[float, float]
) -> tuple[Floats, Floats, list[list[str]]]:
    first_few = np.arange(sizes[0], min(sizes[0] + 5, 16, sizes[1]))  # Where the range moves fast.
    q, n = log_values(*statistics, 42), np.union1d(log_sizes(*sizes, 22), first_few)
    return q, n, [[f"{method}: {text}<br>" for text in p_texts(q, size, method)] for size in n]


def lattice(surface: Surface) -> tuple[Floats, Floats, list[list[str]]]:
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
