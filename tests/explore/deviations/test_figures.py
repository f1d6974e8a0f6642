"""The numbers in the figures. Expected values are Würtz and Katzgraber's, or SciPy's."""

import math

import numpy as np
import pytest
from scipy import stats

from jbcore.explore.critical.published import PAPER_VALUES
from jbcore.figures import explore as figures
from tests.explore.reading import (
    ALM_5_AT_100,
    CHI2_5,
    LM_5_AT_100,
    height,
    named,
)


def test_curves_differences_and_the_asymptotic_points():
    figure = figures.deviation_figure([100], "LM", edgeworth=True)
    p, gap = named(figure, "N = 100")
    assert height(p, LM_5_AT_100) == pytest.approx(0.05, abs=2e-4)
    assert height(gap, LM_5_AT_100) == pytest.approx(0.05 - stats.chi2.sf(5.43, 2), abs=2e-4)
    by_hand = math.exp(-1) * (1 + (-21 - 81 / 2 + 123 / 8) / 100)
    assert height(named(figure, "N = 100, Edgeworth")[0], 2) == pytest.approx(by_hand)
    marks = [shape.x0 for shape in figure.layout.shapes]
    assert marks == pytest.approx(stats.chi2.isf([0.1, 0.05, 0.01], 2))


def test_the_ratio_in_the_tail():
    critical = PAPER_VALUES["ALM"][100][4]
    _, ratio = named(figures.tail_ratio_figure([100], "ALM"), "N = 100")
    assert 10 ** height(ratio, critical) == pytest.approx(0.001 / stats.chi2.sf(critical, 2), 0.03)


def test_the_sweep_has_small_steps_and_right_frames():
    figure = figures.sweep_figure()
    sizes = np.array([int(frame.name.replace(",", "")) for frame in figure.frames])
    assert (sizes[0], sizes[-1]) == (10, 10_000)
    assert (sizes[1:] / sizes[:-1]).max() < 1.17
    lm, alm, lm_gap, _, note = figure.frames[list(sizes).index(100)].data
    q = figure.data[0].x
    assert np.interp(LM_5_AT_100, q, lm.y) == pytest.approx(0.05, abs=2e-4)
    assert np.interp(ALM_5_AT_100, q, alm.y) == pytest.approx(0.05, abs=2e-4)
    assert np.interp(CHI2_5, q, lm_gap.y) == pytest.approx(0.0421 - 0.05, abs=2e-4)
    assert note.text[-2:] == ("4.21% with LM", "5.46% with ALM")  # From a separate simulation.


@pytest.mark.parametrize("draw", [figures.deviation_figure, figures.tail_ratio_figure])
@pytest.mark.parametrize("method", ["LM", "ALM"])
@pytest.mark.parametrize("sizes", [[10, 20, 50, 200, 1000], [4], [4, 5, 6, 7, 8, 9, 999, 10**6]])
def test_each_curve_has_its_own_colour_and_a_name_that_points_at_it(draw, method, sizes):
    figure = draw(sizes, method)
    names = {note.text: note for note in figure.layout.annotations if note.showarrow}
    low, high = figure.layout.yaxis2.range
    for n in sizes:
        note, (_, lower) = names[f"<b>N = {n:,}</b>"], named(figure, f"N = {n:,}")
        assert note.font.color == lower.line.color
        assert lower.y[list(lower.x).index(note.x)] == note.y
        assert low < note.ay < high
    assert len({note.font.color for note in names.values()}) == len(sizes)
    assert (np.diff(sorted(note.ay for note in names.values())) > 0.07 * (high - low)).all()
