"""Normal samples by skewness and kurtosis, against the ring that χ²(2) draws."""

import numpy as np

from jbcore.core.formatting import level_text, percent
from jbcore.core.statistic import Statistic
from jbcore.explore import chi2_rejection_rate
from jbcore.figures.style import CHI2, COLOURS, GUIDE, HIGHLIGHT, line
from jbcore.lesson import LEVEL
from jbcore.lesson.bias.numbers import shapes
from jbcore.lesson.false_alarms.numbers import CHI2_CRITICAL
from jbcore.lesson.live.scene import (
    INK,
    Axis,
    Frame,
    Panel,
    area,
    curve,
    dots,
    ticks,
    words,
)
from jbcore.lesson.live.view import size_picture
from jbcore.ui.navigation import link
from jbcore.ui.window import words_and_picture

SHOWN = 1000
# On the scale of LM's two scores the ring holds still, and the cloud keeps its size.
_ACROSS = Axis(-5, 5, "Skewness score: S / √(6/N)", ticks(-4, -2, 0, 2, 4))
_UP = Axis(-3.5, 7, "Kurtosis score: (K − 3) / √(24/N)", ticks(-2, 0, 2, 4, 6))
_RADIUS = np.sqrt(CHI2_CRITICAL)


def bias_frame(n: int) -> Frame:
    cloud, lm = shapes(n), Statistic.of(n, "LM")
    wide, tall = np.sqrt([lm.skewness_variance, lm.kurtosis_variance])
    across, up = cloud.skewness / wide, (cloud.kurtosis - 3) / tall
    rejected = (np.hypot(across, up) > _RADIUS)[:SHOWN]
    # The rare dot beyond the axes is drawn at their edge.
    x, y = (
        np.clip(across[:SHOWN], _ACROSS.low, _ACROSS.high),
        np.clip(up[:SHOWN], _UP.low, _UP.high),
    )
    angles, ends = np.linspace(0, 2 * np.pi, 91), [_ACROSS.low, _ACROSS.high]
    edge = np.linspace(_ACROSS.low, _ACROSS.high, 41)
    least = np.clip(((edge * wide) ** 2 - 2) / tall, _UP.low, _UP.high)  # K is at least S² + 1.
    mean, blue = (cloud.mean_kurtosis - 3) / tall, COLOURS["LM"]
    alarms = f"{percent(chi2_rejection_rate(LEVEL, n))} false alarms"
    plane = [
        area([*edge, *ends[::-1]], [*least, _UP.low, _UP.low], GUIDE, 0.16),
        words("Impossible" * bool(least[0] > -2), _ACROSS.low + 0.15, _UP.low, GUIDE, rise=12),
        dots(x, y, blue, 5.5, 0.35, ~rejected),
        dots(x, y, HIGHLIGHT, 6.5, 0.9, rejected),
        curve(_RADIUS * np.cos(angles), _RADIUS * np.sin(angles), line(CHI2, 3) | {"color": INK}),
        words(
            f"{CHI2} expects {level_text(LEVEL)} outside the ring", 0, _UP.high, INK, "middle", 12
        ),
        words(alarms, 0, _UP.high, HIGHLIGHT, "middle", -10, bold=True),
    ]
    counts, edges = np.histogram(up, 52, (_UP.low, _UP.high))
    density, centres = counts / up.size / np.diff(edges), (edges[:-1] + edges[1:]) / 2
    alone = [
        area([0, *density, 0], [_UP.low, *centres, _UP.high], blue, 0.35),
        curve([0, 1], 0, {"color": GUIDE, "width": 1}),
        curve([0, 1], mean, {"color": blue, "width": 2}),
        words("K = 3", 1, 0, INK, "end", 11),
        words("mean", 1, mean, blue, "end", -11),
        words(f"{cloud.mean_kurtosis:.2f}", 1, mean, blue, "end", -27, bold=True),
    ]
    beside = Panel(Axis(0, 1, "K alone"), Axis(_UP.low, _UP.high), alone, across=(0.8, 1))
    return Frame([Panel(_ACROSS, _UP, plane, across=(0, 0.78)), beside], cloud.sentence)


def show() -> None:
    text, picture = words_and_picture()
    text.markdown(
        "Each dot is one normal sample, placed by its S and K. Both are scaled as in LM, so that "
        "χ²(2) expects the same oval cloud at every N, and rejects the dots outside the ring. In "
        "small samples, three things go wrong with kurtosis:\n\n"
        "- It is **biased low**: a few values rarely reach far into the tails.\n"
        "- It is **skewed**: it can never be below 1, but one outlier sends it far up.\n"
        "- It is **tied to skewness**: that outlier makes the sample lopsided too, which bends "
        "the cloud into a U."
    )
    with picture:
        size_picture(
            bias_frame,
            "skewness_and_kurtosis",
            alt="Normal samples by skewness and kurtosis, and the ring that χ²(2) draws",
            numbers=lambda n: shapes(n).numbers(),
        )
    with text:
        link("deviations", "How far off χ²(2) is at each N")
