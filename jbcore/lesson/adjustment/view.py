"""The kurtosis score of LM and of ALM, against the bell that χ²(2) assumes."""

from functools import cache

from jbcore.core.formatting import Rows
from jbcore.core.statistic import METHODS
from jbcore.figures.style import CHI2, GUIDE, line
from jbcore.lesson.adjustment.numbers import (
    ASSUMED,
    SCORES,
    KurtosisScore,
    comparison,
    densities,
    sentence,
)
from jbcore.lesson.live.scene import (
    INK,
    Axis,
    Frame,
    Panel,
    area,
    curve,
    series_numbers,
    ticks,
    words,
)
from jbcore.lesson.live.view import size_picture, size_table
from jbcore.lesson.samples import SIZES
from jbcore.ui.navigation import link
from jbcore.ui.window import words_and_picture

_ACROSS = Axis(-3.5, 4.5, "Kurtosis score: (K − centre) / spread", ticks(*range(-3, 5)))
_UP = Axis(0, 1.15, "Density", ticks(0, 0.25, 0.5, 0.75, 1))


def adjustment_frame(n: int) -> Frame:
    heights = densities(n)
    marks = [area([SCORES[0], *SCORES, SCORES[-1]], [0, *heights[ASSUMED], 0], GUIDE, 0.18)]
    for row, (name, density) in enumerate(heights.items()):
        style, level = line(CHI2 if name == ASSUMED else name, 3), 1.1 - 0.08 * row
        marks += [
            curve(SCORES, density, style),
            curve([3.9, 4.5], level, style),
            words(name, 3.75, level, style["color"], "end", bold=True),
        ]
    for method in METHODS:
        mean = KurtosisScore(n, method).mean
        marks += [curve(mean, [0, 0.09], line(method, 2) | {"dash": "solid"})]
    marks += [words("means", 0.12, 0.045), words("A long tail stays", 4.5, 0.09, INK, "end")]
    return Frame([Panel(_ACROSS, _UP, marks)], sentence(n))


@cache
def _comparisons() -> dict[int, Rows]:
    return {n: comparison(n) for n in SIZES}


def show() -> None:
    text, picture = words_and_picture()
    text.markdown(
        "LM turns S and K into two scores, and adds their squares. χ²(2) is right if both "
        "follow the standard normal bell, independently. Urzúa's adjusted statistic, **ALM**, "
        "scores them by their exact **mean and variance** at this N. That shifts and stretches "
        "the curve, but cannot change its lopsided **shape**."
    )
    with picture:
        n = size_picture(
            adjustment_frame,
            "kurtosis_scores",
            alt="Densities of the kurtosis score of LM and of ALM, against the standard normal",
            numbers=lambda n: series_numbers(_ACROSS, _UP, SCORES, densities(n)),
        )
    with text:
        size_table(_comparisons(), n, "What χ²(2) assumes, and what LM and ALM have")
        link("lm_vs_alm", "Compare LM and ALM at every level")
