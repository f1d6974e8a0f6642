"""Both tests' acceptance regions among simulated samples, their powers and size errors."""

import math

import numpy as np
import plotly.graph_objects as go

from jbcore.core.arrays import Floats
from jbcore.core.caching import computed_once
from jbcore.core.formatting import level_text
from jbcore.core.normality import JBResult
from jbcore.core.statistic import METHODS, MIN_SIZE
from jbcore.explore.figures import ROOMY, SIZE_TITLE, curve, hover, rate_labels, ring
from jbcore.explore.lm_vs_alm.leads import KINDS, SHOWN_SIZES, TESTS, leads, points_text
from jbcore.explore.lm_vs_alm.numbers import DRAWN_SIZES, Region, cloud, cloud_verdicts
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
from jbcore.simulation.alternatives import ALTERNATIVES, Alternative
from jbcore.tabulation.power import SHAPIRO_WILK, power_table

HEIGHT = 400
_CLOUD: dict[str, tuple[str, Spec]] = {
    "neither": ("Neither rejects", {"color": faint(GUIDE, 0.45), "size": 4}),
    "both": ("Both reject", {"color": faint(HIGHLIGHT, 0.75), "size": 5, "symbol": "x"}),
    "LM": ("Only LM rejects", {"color": COLOURS["LM"], "size": 8, "symbol": "square"}),
    "ALM": ("Only ALM rejects", {"color": COLOURS["ALM"], "size": 8, "symbol": "diamond"}),
}
# Up to each N: the largest skewness, and the least and largest kurtosis. One window for all N
# would shrink the cloud to a dot, so the axes move only at these steps.
_WINDOWS = {50: (2.4, 0.0, 8.2), 500: (1.4, 0.9, 6.2), 10_000: (0.42, 2.2, 4.2)}
_FULL_COLOUR = {"ALM": 10, SHAPIRO_WILK: 64}  # The lead, in points, that gets the deepest colour.
_OUTLINE = {"color": HIGHLIGHT, "width": 2}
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
    alternative: str = "normal",
) -> go.Figure:
    """Draw where LM and ALM reject, in the plane of skewness and kurtosis.

    Parameters
    ----------
    n
        The sample size.
    level
        The significance level, as a share such as 0.05.
    chi2
        Use χ²(2)'s critical value in place of the finite-sample ones.
    sample
        A result of `jb_test` to mark. If it lies beyond the axes it is drawn at their edge.
    sample_name
        The name of that mark.
    alternative
        The distribution of the simulated samples, as in `simulate_power`.

    Returns
    -------
    plotly.graph_objects.Figure
        Both tests' boundaries, and a dot for each simulated sample.

    Examples
    --------
    >>> from jbcore.figures.explore import plane_figure
    >>> from jbcore import jb_test
    >>> result = jb_test([2, 3, 3, 4, 4, 5, 5, 6, 7, 14])
    >>> figure = plane_figure(result.n, sample=result)
    """
    skewness, kurtosis = cloud(n, alternative)
    traces: list[Spec] = []
    for verdict, chosen in cloud_verdicts(n, level, chi2=chi2, alternative=alternative).items():
        name, marker = _CLOUD[verdict]
        # A blank point keeps an empty group in the legend, so two planes stay level.
        x, y = (values[chosen] if chosen.any() else [np.nan] for values in (skewness, kurtosis))
        points = {"x": x, "y": y, "mode": "markers"}
        text = f"{name}<br>skewness %{{x:.3~r}}, kurtosis %{{y:.3~r}}<extra></extra>"
        traces.append({"name": name, "marker": marker, "hovertemplate": text, **points})
    for method in METHODS:
        outline = Region.of(n, level, method, chi2=chi2).outline()
        traces.append(curve(f"{method} boundary", *outline, line(method), legendrank=1))
    across, up = _window(n, alternative)
    if sample:
        traces.append(_star(sample, sample_name, across, up))
    return new_figure(
        traces,
        height=HEIGHT,
        xaxis=linear_axis("Skewness", *across),
        yaxis=linear_axis("Kurtosis (raw; normal is 3)", *up),
    )


def _window(n: int, alternative: str) -> tuple[tuple[float, float], tuple[float, float]]:
    """The normal samples' window, widened to hold most of another cloud anywhere in its step."""
    largest, (reach, low, high) = next(step for step in _WINDOWS.items() if n <= step[0])
    if alternative == "normal":
        return (-reach, reach), (low, high)
    # A cloud is widest early in a step, so the last step's is not taken at its end.
    shapes = cloud(min(largest, 1000), alternative, most=200)
    (left, bottom), (right, top) = np.quantile(shapes, [0.05, 0.9], axis=1).round(1).tolist()
    across = min(-reach, left - 0.2), max(reach, right + 0.2)
    return across, (min(low, bottom - 0.3), max(high, top))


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


def lead_figure(level: float = 0.05, rival: str = "ALM", marked: str | None = None) -> go.Figure:
    """LM's power minus the rival's, with the row of the `marked` alternative outlined."""
    found, colours = leads(level, rival), {"LM": COLOURS["LM"], rival: COLOURS.get(rival, SAMPLE)}
    rows = [row for kind, names in KINDS.items() for row in (kind, *names)]
    points = np.array(
        [
            [100 * found[r, n].value if (r, n) in found else np.nan for n in SHOWN_SIZES]
            for r in rows
        ]
    )
    full = _FULL_COLOUR[rival]
    tiles = {
        "type": "heatmap",
        "z": np.sign(points) * np.sqrt(abs(points) / full),  # The root lets small leads show.
        "zmin": -1,
        "zmax": 1,
        "colorscale": [
            (0, faint(colours[rival], 0.65)),
            (0.5, faint(colours[rival], 0)),
            (0.5, faint(colours["LM"], 0)),
            (1, faint(colours["LM"], 0.65)),
        ],
        "showscale": False,
        "xgap": 2,
        "ygap": 2,
        **hover(None),
    }
    numbers = {
        "x": [SHOWN_SIZES.index(n) for _, n in found],
        "y": [rows.index(name) for name, _ in found],
        "mode": "text",
        "text": [_lead_text(lead.value, rival) for lead in found.values()],
        "textfont": {"size": 12},
        "showlegend": False,
        **hover([_power_labels(name, n, level) for name, n in found]),
    }
    key = [
        {"name": f"{test} ahead", "x": [None], "y": [None], "mode": "markers"}
        | {"marker": {"symbol": "square", "size": 14, "color": faint(colour, 0.65)}}
        for test, colour in colours.items()
    ]
    names = [f"<b>{row}</b>" if row in KINDS else ALTERNATIVES[row].label for row in rows]
    outline = {"type": "rect", "x0": -0.5, "x1": len(SHOWN_SIZES) - 0.5, "line": _OUTLINE}
    return new_figure(
        [tiles, numbers, *key],
        height=HEIGHT,
        margin={"l": 0, "r": 2, "t": 30, "b": 8},
        legend={"orientation": "h", "x": 1, "xanchor": "right", "y": 1, "yanchor": "bottom"}
        | {"itemclick": False, "itemdoubleclick": False},
        xaxis=_tile_axis(SIZE_TITLE, [str(n) for n in SHOWN_SIZES], -0.55, len(SHOWN_SIZES) - 0.45),
        yaxis=_tile_axis("", names, len(rows) - 0.4, -0.5) | {"title": {"standoff": 0}},
        shapes=[
            outline | {"y0": i - 0.5, "y1": i + 0.5} for i, r in enumerate(rows) if r == marked
        ],
    )


def _tile_axis(title: str, names: list[str], start: float, end: float) -> Spec:
    ticks = {"tickvals": list(range(len(names))), "ticktext": names, "tickangle": 0, "ticks": ""}
    return linear_axis(title, start, end) | ticks | {"showgrid": False, "fixedrange": True}


def _lead_text(lead: float, rival: str) -> str:
    text = points_text(lead, rival)
    return text if text == "0" else f"{'+' if lead > 0 else '−'}{text}"


def _power_labels(name: str, n: int, level: float) -> str:
    rates = (f"{test} rejects {power_table().rate(name, n, level, test).text}" for test in TESTS)
    return "<br>".join([f"{Alternative.of(name)}, N = {n:,}", *rates])


@computed_once
def _size_errors(level: float, method: str) -> tuple[Floats, list[str]]:
    """One curve in percentage points, and its hover labels."""
    errors = 100 * (chi2_rejection_rate(level, DRAWN_SIZES, method) - level)
    return errors, rate_labels(level, DRAWN_SIZES, method)


def size_error_figure(level: float | None = None, n: int | None = None) -> go.Figure:
    """Plot the true rejection rate minus the level, with χ²(2)'s critical values.

    Parameters
    ----------
    level
        The level to draw in bold.
    n
        A sample size to mark at that level.

    Returns
    -------
    plotly.graph_objects.Figure
        A curve against N for each of LM and ALM at 10%, 5% and 1%.

    Examples
    --------
    >>> from jbcore.figures.explore import size_error_figure
    >>> figure = size_error_figure(0.05, n=20)
    """
    sizes = DRAWN_SIZES
    traces, notes = [], []
    for each in USUAL_LEVELS:
        for method in METHODS:
            errors, texts = _size_errors(each, method)
            style = line(method, 2.5 if level is None else 3.5 if each == level else 1.5)
            name = f"{method} at {level_text(each)}"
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
        height=HEIGHT,
        margin=ROOMY,
        xaxis=log_axis(SIZE_TITLE, MIN_SIZE, DRAWN_SIZES[-1]),
        yaxis=linear_axis("True rate − level (percentage points)", -10.3, 3.5),
        annotations=notes,
    )
