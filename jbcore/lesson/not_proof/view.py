"""Two distributions beside the normal, and how often the test rejects each."""

import numpy as np

from jbcore.figures.style import GUIDE, HIGHLIGHT, SAMPLE
from jbcore.lesson.live.scene import (
    Axis,
    Frame,
    Mark,
    Panel,
    area,
    curve,
    dots,
    ticks,
    words,
)
from jbcore.lesson.live.view import size_picture
from jbcore.lesson.not_proof.numbers import (
    GROSS,
    SIZES,
    TRIVIAL,
    power,
    power_numbers,
    rate_text,
    sentence,
)
from jbcore.simulation.alternatives import Alternative, normal_density
from jbcore.ui.navigation import link
from jbcore.ui.window import words_and_picture

_CASES = (("Uniform", GROSS, HIGHLIGHT, (0, 0.48)), ("Nearly normal", TRIVIAL, SAMPLE, (0.52, 1)))
_PLACES = np.log10(SIZES)
_ACROSS = Axis(_PLACES[0], _PLACES[-1], "Sample size N", [(k, f"{10**k:,}") for k in range(1, 5)])
_UP = Axis(0, 100, "Samples rejected (%)", ticks(0, 25, 50, 75, 100))


def _beside_normal(name: str, alternative: Alternative, colour: str, n: int) -> list[Mark]:
    z = np.linspace(-3.5, 3.5, 141)
    return [
        area(z, normal_density(z), GUIDE, 0.25),
        curve(z, alternative.standard_density(z), {"color": colour, "width": 2.5}),
        words(name, 0, 0.42, colour, "middle", 12, bold=True),
        words(f"{rate_text(alternative, n)} rejected", 0, 0, colour, "middle", -13, bold=True),
    ]


def not_proof_frame(n: int) -> Frame:
    at, insets = np.log10(n), []
    marks = [curve(at, [0, 100], {"color": GUIDE, "width": 1.5})]
    for name, alternative, colour, across in _CASES:
        rates = power(alternative)
        value, low, high = 100 * np.transpose([(r.value, r.low, r.high) for r in rates.values()])
        marks += [
            area([*_PLACES, *_PLACES[::-1]], [*low, *high[::-1]], colour, 0.2),
            curve(_PLACES, value, {"color": colour, "width": 2.5}),
            dots(at, 100 * rates[n].value, colour, 14),
        ]
        shape = _beside_normal(name, alternative, colour, n)
        insets.append(Panel(Axis(-3.5, 3.5), Axis(0, 0.42), shape, across, up=(0.79, 1)))
    marks += [
        words("Uniform", 2.1, 80, HIGHLIGHT),
        words("Nearly normal", 3.45, 52, SAMPLE, "end"),
    ]
    return Frame([Panel(_ACROSS, _UP, marks, up=(0, 0.66)), *insets], sentence(n))


def show() -> None:
    text, picture = words_and_picture()
    text.markdown(
        "A correct p-value controls false alarms. It does not promise **power**: the chance "
        "of rejecting data that are not normal.\n\n"
        "The grey curve is the normal distribution. The uniform is nothing like it. "
        "The other is a gamma distribution with a skewness of just "
        f"{TRIVIAL.moments.skewness:g}.\n\n"
        "In a small sample, not rejecting means only **no evidence against normality**. In a "
        "huge one, rejecting does not mean that the departure **matters**."
    )
    with picture:
        size_picture(
            not_proof_frame,
            "power",
            alt="A uniform and a nearly normal density, and how often each is rejected against N",
            numbers=lambda _: power_numbers(),
            sizes=SIZES,
            parameter="learn_power_n",
        )
    with text:
        link("simulate", "Try other distributions", sim_view="Power")
