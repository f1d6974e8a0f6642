"""Bands and labelled reference lines for the simulation and lesson figures."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from jbcore.figures.style import GUIDE, faint

Spec = dict[str, Any]


def band(x: ArrayLike, low: ArrayLike, high: ArrayLike, colour: str, opacity: float = 0.2) -> Spec:
    """A trace that shades the area between two curves."""
    across, lower, upper = np.broadcast_arrays(x, low, high)
    return {
        "x": np.concatenate([across, across[::-1]]),
        "y": np.concatenate([lower, upper[::-1]]),
        "mode": "none",
        "fill": "toself",
        "fillcolor": faint(colour, opacity),
        "hoverinfo": "skip",
        "showlegend": False,
    }


def label(text: str, colour: str = GUIDE, **place: Any) -> Spec:
    return {"text": text, "showarrow": False, "font": {"color": colour, "size": 13}, **place}


def upright(x: float, text: str, height: float = 1, colour: str = GUIDE) -> Spec:
    """Layout for a line up to a share `height` of the plot, labelled on its right."""
    ends = {"x0": x, "x1": x, "yref": "y domain", "y0": 0, "y1": height}
    place = {"x": x, "y": height, "yref": "y domain", "xanchor": "left", "yanchor": "top"}
    return {
        "shapes": [{"type": "line", "line": {"color": colour, "width": 1}, **ends}],
        "annotations": [label(text, colour, align="left", **place)],
    }


def level_line(y: float, text: str, side: float = 0, colour: str = GUIDE) -> Spec:
    """Layout for a line across the plot, labelled above it, from left (0) to right (1)."""
    ends = {"xref": "x domain", "x0": 0, "x1": 1, "y0": y, "y1": y}
    anchor = "left" if side == 0 else "right" if side == 1 else "center"
    place = {"xref": "x domain", "x": side, "xanchor": anchor, "y": y, "yanchor": "bottom"}
    return {
        "shapes": [{"type": "line", "line": {"color": colour, "width": 1}, **ends}],
        "annotations": [label(text, colour, **place)],
    }


def together(*marks: Spec) -> Spec:
    """The layout of several marks."""
    return {
        key: [item for mark in marks for item in mark.get(key, [])]
        for key in ("shapes", "annotations")
    }


def strip_axis(bottom: float, top: float) -> Spec:
    """A y axis that is only a line at 0, for a row of dots."""
    bare = {"showticklabels": False, "showgrid": False, "fixedrange": True, "range": [-1, 1]}
    return {**bare, "domain": [bottom, top], "zeroline": True, "zerolinecolor": faint(GUIDE, 0.5)}


def heading(text: str, colour: str, **place: Any) -> Spec:
    """The name of one panel of a figure."""
    return label(f"<b>{text}</b>", font={"color": colour, "size": 16}, yanchor="bottom", **place)
