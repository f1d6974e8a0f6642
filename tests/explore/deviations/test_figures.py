"""The numbers in the figures. Expected values are Würtz and Katzgraber's, or SciPy's."""

import math
import re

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


USUAL_SIZES = [10, 20, 50, 200, 1000]
CHOICES = [USUAL_SIZES, [4], [4, 5, 6, 7, 8, 9, 999, 10**6]]


def labels_of(figure):
    """By their sample sizes."""
    notes = [note for note in figure.layout.annotations if note.yref == "y2"]
    assert not any(note.showarrow for note in notes)
    return {int(re.sub(r"\D", "", note.text)): note for note in notes}


@pytest.mark.parametrize("method", ["LM", "ALM"])
@pytest.mark.parametrize("sizes", CHOICES)
def test_each_difference_is_named_at_its_curve_or_else_in_the_legend(method, sizes):
    figure = figures.deviation_figure(sizes, method)
    labels, (low, high) = labels_of(figure), figure.layout.yaxis2.range
    curves = {n: named(figure, f"N = {n:,}")[1] for n in sizes}
    assert len({curve.line.color for curve in curves.values()}) == len(sizes)
    assert [n for n in sizes if not curves[n].showlegend] == list(labels)
    assert list(labels) == sizes or len(sizes) > len(USUAL_SIZES)
    for n, label in labels.items():
        assert label.font.color == curves[n].line.color
        gaps = {size: abs(height(curve, label.x) - label.y) for size, curve in curves.items()}
        assert gaps[n] < 0.15 * (high - low)
        assert min(gaps.values()) > 0.02 * (high - low)  # No curve runs through it.


@pytest.mark.parametrize("method", ["LM", "ALM"])
@pytest.mark.parametrize("sizes", CHOICES)
def test_each_ratio_is_named_where_its_curve_ends(method, sizes):
    figure = figures.tail_ratio_figure(sizes, method)
    labels, (low, high) = labels_of(figure), figure.layout.yaxis2.range
    ends = {}
    for n in sizes:
        curve = named(figure, f"N = {n:,}")[1]
        last = np.flatnonzero(curve.y > low)[-1]
        assert (labels[n].x, labels[n].font.color) == (curve.x[last], curve.line.color)
        ends[n] = curve.y[last]
    heights = [labels[n].y for n in sorted(sizes, key=ends.get)]
    assert (np.diff([low, *heights, high]) > 0.025 * (high - low)).all()
    assert (np.diff(heights) > 0.055 * (high - low)).all()
