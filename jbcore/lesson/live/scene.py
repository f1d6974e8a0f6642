"""A picture as plain data, for scene.js to draw. Places are in the units of the panel's axes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

Mark = dict[str, Any]

INK = ""  # The theme's text colour.
_DASHES = {"solid": [], "dash": [9, 6], "dot": [1, 6]}


@dataclass(frozen=True)
class Axis:
    """`ticks` pairs places with their labels."""

    low: float
    high: float
    title: str = ""
    ticks: Sequence[tuple[float, str]] = ()


@dataclass(frozen=True)
class Panel:
    """`across` and `up` are its shares of the picture, from the bottom left."""

    x: Axis
    y: Axis
    marks: Sequence[Mark]
    across: tuple[float, float] = (0, 1)
    up: tuple[float, float] = (0, 1)


@dataclass(frozen=True)
class Frame:
    """What is shown at one stop of the slider. The sentence may have **bold** parts.

    Every frame of a picture has the same marks in the same order, so that one glides into the next.
    """

    panels: Sequence[Panel]
    sentence: str


def ticks(*places: float) -> list[tuple[float, str]]:
    return [(place, f"{place:g}".replace("-", "−")) for place in places]


def _mark(kind: str, x: ArrayLike, y: ArrayLike, colour: str, decimals: int, **look: Any) -> Mark:
    xs, ys = np.round(np.broadcast_arrays(np.ravel(x), np.ravel(y)), decimals).tolist()
    return {"kind": kind, "x": xs, "y": ys, "colour": colour, **look}


def curve(x: ArrayLike, y: ArrayLike, line: Mapping[str, Any]) -> Mark:
    """`line` is as `jbcore.figures.style.line` gives it."""
    dashes = _DASHES[line.get("dash", "solid")]
    return _mark("curve", x, y, line["color"], 4, width=line["width"], dashes=dashes)


def area(x: ArrayLike, y: ArrayLike, colour: str, opacity: float) -> Mark:
    """The inside of an outline."""
    return _mark("area", x, y, colour, 4, opacity=opacity)


def bars(x: ArrayLike, y: ArrayLike, colour: str, width: float, opacity: float = 1) -> Mark:
    return _mark("bars", x, y, colour, 4, width=width, opacity=opacity)


def dots(
    x: ArrayLike,
    y: ArrayLike,
    colour: str,
    size: float,
    opacity: float = 1,
    shown: ArrayLike = True,
) -> Mark:
    """Those not `shown` keep their place in the list, since another frame may show them."""
    mask = "".join(np.where(np.broadcast_to(np.asarray(shown), np.size(x)), "1", "0"))
    return _mark("dots", x, y, colour, 2, size=size, opacity=opacity, shown=mask)


def words(
    text: str,
    x: float,
    y: float,
    colour: str = INK,
    anchor: str = "start",
    rise: float = 0,
    bold: bool = False,
) -> Mark:
    """Centred `rise` pixels above its place. `anchor` is "start", "middle" or "end"."""
    return _mark("words", x, y, colour, 4, text=text, anchor=anchor, rise=rise, bold=bold)


def series_numbers(
    x: Axis, y: Axis, places: ArrayLike, series: Mapping[str, ArrayLike]
) -> pd.DataFrame:
    """A row for each point of each named series, with the axis titles as column names."""
    parts = ({"series": name, x.title: places, y.title: values} for name, values in series.items())
    return pd.concat(map(pd.DataFrame, parts), ignore_index=True)
