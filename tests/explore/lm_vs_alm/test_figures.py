"""The numbers in the figures. Expected values are Würtz and Katzgraber's, or SciPy's."""

import pytest
from scipy import stats

from jbcore import jb_test
from jbcore.figures import explore as figures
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
