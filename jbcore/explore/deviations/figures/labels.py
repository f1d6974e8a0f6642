"""Where the curves' names go: against each curve, clear of the other curves and names."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from jbcore.core.arrays import Floats

# Shares of the panel, which is about 360 by 240 pixels on a small screen.
LINE_HEIGHT = 0.046
_LETTER_WIDTH = 0.017
_GAP = 0.008  # Between a name and its curve.
_SHIFTS = sorted(np.linspace(-0.15, 0.15, 21), key=abs)  # From the curve's lowest point.


@dataclass(frozen=True)
class Box:
    """The room that a name takes, by its centre and width, in shares of the panel."""

    x: float
    y: float
    width: float

    def overlaps(self, other: "Box") -> bool:
        beside = abs(self.x - other.x) >= (self.width + other.width) / 2
        return not beside and abs(self.y - other.y) < LINE_HEIGHT


def boxes_at_troughs(x: Floats, curves: Floats, names: list[str]) -> list[Box | None]:
    """A box for each name near its curve's lowest point, or None where there is no room.

    `curves` has a row for each name, and then any further curves to keep clear of.
    """
    boxes: list[Box | None] = []
    for row, name in enumerate(names):
        taken = [box for box in boxes if box]
        clear = _clear_boxes(x, curves, row, len(name) * _LETTER_WIDTH)
        boxes.append(next((box for box in clear if not any(map(box.overlaps, taken))), None))
    return boxes


def _clear_boxes(x: Floats, curves: Floats, row: int, width: float) -> Iterator[Box]:
    """The boxes along one curve that no curve crosses: first those below it, then those above."""
    centres = np.clip(x[curves[row].argmin()] + np.array(_SHIFTS), width / 2, 1 - width / 2)
    for below, centre in product((True, False), centres):
        stretch = curves[:, np.abs(x - centre) <= width / 2]
        lows, highs = stretch.min(axis=1), stretch.max(axis=1)
        bottom = lows[row] - _GAP - LINE_HEIGHT if below else highs[row] + _GAP
        top = bottom + LINE_HEIGHT
        if bottom >= 0 and top <= 1 and not ((highs > bottom) & (lows < top)).any():
            yield Box(float(centre), float(bottom + top) / 2, width)


def spread_apart(heights: Floats) -> Floats:
    """Heights within the panel, in the same order and at least a roomy line apart."""
    order, step = np.argsort(heights), 1.3 * LINE_HEIGHT
    stacked = step * np.arange(heights.size)
    # Less the room for the names below, the heights need only rise. Push up and down alike.
    free = heights[order] - stacked
    rising = (np.maximum.accumulate(free) + np.minimum.accumulate(free[::-1])[::-1]) / 2
    spread = np.empty(heights.size)
    spread[order] = np.clip(rising, step / 2, 1 - step * (heights.size - 0.5)) + stacked
    return spread
