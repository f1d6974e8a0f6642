"""Histograms of the two kinds of p-value, for the same normal samples."""

from jbcore.core.arrays import Floats
from jbcore.core.formatting import level_text, percent
from jbcore.figures.style import CHI2, COLOURS, HIGHLIGHT
from jbcore.lesson import LEVEL
from jbcore.lesson.live.scene import (
    INK,
    Axis,
    Frame,
    Mark,
    Panel,
    bars,
    curve,
    series_numbers,
    ticks,
    words,
)
from jbcore.lesson.live.view import size_picture
from jbcore.lesson.uniformity.numbers import BINS, EDGES, p_value_shares
from jbcore.ui.navigation import link
from jbcore.ui.window import words_and_picture

_CENTRES = (EDGES[:-1] + EDGES[1:]) / 2
_ACROSS = Axis(0, 1, "p-value", ticks(0, 0.5, 1))
_UP = Axis(0, 15, "Normal samples (%)", ticks(0, 5, 10))
_FLAG = 13.3  # Above the tallest bar.


def _percentages(n: int) -> dict[str, Floats]:
    shares = p_value_shares(n)
    return {"Finite-sample": 100 * shares.finite, CHI2: 100 * shares.chi2}


def _histogram(name: str, heights: Floats, colour: str) -> list[Mark]:
    width, even = 0.88 / BINS, 100 / BINS
    return [
        bars(_CENTRES[1:], heights[1:], colour, width, 0.65),
        bars(_CENTRES[0], heights[0], HIGHLIGHT, width),
        curve([0, 1], even, {"color": INK, "width": 1.5}),
        curve(_CENTRES[0], [heights[0], _FLAG], {"color": HIGHLIGHT, "width": 1}),
        words(f"{percent(heights[0] / 100)} rejected", 0, _FLAG, HIGHLIGHT, rise=11, bold=True),
        words(name, 0.5, _UP.high, colour, "middle", 8, bold=True),
    ]


def uniformity_frame(n: int) -> Frame:
    finite, chi2 = _percentages(n).items()
    flat = words("Flat, as it should be", 1, 100 / BINS, INK, "end", 16)
    panels = [
        Panel(_ACROSS, _UP, [*_histogram(*finite, COLOURS["LM"]), flat], across=(0, 0.46)),
        Panel(_ACROSS, Axis(0, _UP.high), _histogram(*chi2, COLOURS[CHI2]), across=(0.54, 1)),
    ]
    return Frame(panels, p_value_shares(n).sentence)


def show() -> None:
    text, picture = words_and_picture()
    text.markdown(
        "The cure is to stop approximating. Simulate a great many normal samples of the same "
        "size as yours, and see what share have a larger LM. That is the **finite-sample "
        "p-value**, and jbcore looks it up in tables made this way.\n\n"
        "You can check any p-value. If the data are normal, it should fall below "
        f"{LEVEL} for {level_text(LEVEL)} of samples, and likewise at every other level. So "
        "its histogram should be flat, or **uniform**."
    )
    with picture:
        n = size_picture(
            uniformity_frame,
            "p_values",
            alt="Histograms of finite-sample and χ²(2) p-values for the same normal samples",
            numbers=lambda n: series_numbers(_ACROSS, _UP, _CENTRES, _percentages(n)),
        )
    with text:
        link("simulate", "Make such a table yourself", sim_view="Null distribution", sim_n=n)
