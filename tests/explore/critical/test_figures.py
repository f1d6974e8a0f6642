"""The numbers in the figures. Expected values are Würtz and Katzgraber's, or SciPy's."""

import pytest

from jbcore.explore.critical.published import PAPER_VALUES
from jbcore.figures import explore as figures
from tests.explore.reading import (
    CHI2_5,
    LM_5_AT_100,
    height,
    named,
)


def test_quantiles_with_their_limits_fits_and_lawfords_curves():
    figure = figures.quantile_figure("LM")
    dots = [height(trace, 100) for trace in named(figure, "Simulated")]
    assert dots[1:] == pytest.approx(PAPER_VALUES["LM"][100], rel=0.005)
    assert height(named(figure, "Fit")[3], 100) == pytest.approx(LM_5_AT_100, abs=0.02)
    assert named(figure, "χ²(2)")[3].y[0] == pytest.approx(CHI2_5)
    lawford = [height(trace, 100) for trace in named(figure, "Lawford")]
    assert lawford == pytest.approx(PAPER_VALUES["LM"][100][1:3], abs=0.02)
    assert not named(figures.quantile_figure("ALM"), "Lawford")


def test_residuals_are_the_dots_minus_the_fit():
    (residuals,) = named(figures.residual_figure(0.05, "LM", 2), "Fit of order 2")
    figure = figures.quantile_figure("LM", 2)
    dot, fit = (height(named(figure, name)[3], 10) for name in ("Simulated", "Fit"))
    assert height(residuals, 10) == pytest.approx(dot - fit)
