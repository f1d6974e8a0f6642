"""The numbers in the figures. Expected values are Würtz and Katzgraber's, or SciPy's."""

import numpy as np
import pytest
from scipy import stats

from jbcore import jb_test
from jbcore.explore.lm_vs_alm.figures import lead_figure
from jbcore.explore.lm_vs_alm.numbers import cloud
from jbcore.figures import explore as figures
from jbcore.simulation.alternatives import ALTERNATIVES
from tests.explore.reading import (
    CHI2_5,
    named,
)


def test_the_samples_picked_out_lie_between_the_boundaries():
    figure = figures.plane_figure(20, 0.05, chi2=True)

    def lm(name):
        (trace,) = named(figure, name)
        return 20 * (trace.x**2 / 6 + (trace.y - 3) ** 2 / 24)

    assert lm("LM boundary") == pytest.approx(CHI2_5)
    assert lm("Only ALM rejects").max() < CHI2_5 < lm("Both reject").min()
    assert lm("Only ALM rejects").size == pytest.approx(2000 * (0.0607 - 0.0244), abs=25)


def test_a_tested_sample_appears_with_its_name_as_text():
    x = [2, 3, 3, 4, 4, 5, 5, 6, 7, 14]
    figure = figures.plane_figure(10, sample=jb_test(x), sample_name="<b>x</b>")
    (star,) = named(figure, "Tested sample")
    assert (*star.x, *star.y) == pytest.approx((stats.skew(x), stats.kurtosis(x) + 3))
    assert "<b>" not in star.hovertext[0]
    far = figures.plane_figure(100, sample=jb_test([1] + [0] * 99))
    (star,) = named(far, "Tested sample (off the chart)")
    assert star.y[0] == far.layout.yaxis.range[1]


@pytest.mark.parametrize("alternative", ALTERNATIVES)
def test_most_of_any_cloud_stays_in_view(alternative):
    for n in (4, 50, 51, 500, 501, 2500):
        layout = figures.plane_figure(n, alternative=alternative).layout
        low, high = np.transpose([layout.xaxis.range, layout.yaxis.range])
        dots = np.transpose(cloud(n, alternative))
        assert ((low < dots) & (dots < high)).all(axis=1).mean() > 0.7, n


def test_a_lead_is_written_in_its_own_row_and_column():
    """A separate simulation gives 74.2% for LM and 54.7% for ALM."""
    figure = lead_figure(0.05, "ALM", marked="uniform")
    tiles, numbers = figure.data[:2]
    row = figure.layout.yaxis.ticktext.index("Uniform")
    place = figure.layout.xaxis.ticktext.index("100")
    cell = list(zip(numbers.y, numbers.x, strict=True)).index((row, place))
    assert numbers.text[cell] == "+19"
    assert tiles.z[row][place] == np.nanmax(tiles.z)
    assert [(shape.y0 + shape.y1) / 2 for shape in figure.layout.shapes] == [row]
