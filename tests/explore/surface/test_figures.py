"""The numbers in the figures. Expected values are Würtz and Katzgraber's, or SciPy's."""

import re

import numpy as np
import pytest
from scipy import stats

from jbcore.explore.critical.published import PAPER_VALUES
from jbcore.figures import explore as figures
from tests.explore.reading import (
    ALM_5_AT_100,
    LM_5_AT_100,
    P_OF_EXAMPLE,
    height,
    named,
)


@pytest.mark.parametrize(("method", "critical"), [("LM", LM_5_AT_100), ("ALM", ALM_5_AT_100)])
def test_the_map_and_its_contours(method, critical):
    figure = figures.map_figure(method, "log10_p")
    heat = figure.data[0]
    column = np.searchsorted(heat.x, 100) - 1
    centres = np.sqrt(heat.y[1:] * heat.y[:-1])
    assert np.interp(critical, centres, 10 ** heat.z[:, column]) == pytest.approx(0.05, abs=2e-4)
    assert (heat.x[0], heat.x[-1], heat.y[0], heat.y[-1]) == (10, 10_000, 0.4, 100)
    contours = [height(trace, 100) for trace in named(figure, f"{method} at 10%, 5%, 1%")]
    assert contours == pytest.approx(PAPER_VALUES[method][100][1:4], rel=0.003)


def one_outlier(n):
    return stats.jarque_bera([1] + [0] * (n - 1)).statistic


def test_the_edge_of_the_unreachable_region_is_the_one_outlier_sample():
    (region,) = named(figures.map_figure("LM"), "Out of reach")
    sizes, edge = (np.array(values[:-3], float) for values in (region.x, region.y))
    assert (sizes[0], edge[-1]) == pytest.approx((10, 100), rel=1e-3)
    assert (np.diff(edge) > 0).all()  # No steps.
    sheet = figures.surface_figure("LM").data[0]
    for column, n in enumerate(range(10, 15)):
        assert np.interp(n, sizes, edge) == pytest.approx(one_outlier(n), rel=1e-3)
        assert sheet.y[:, column].max() == pytest.approx(one_outlier(n))
    assert np.isfinite(sheet.z).all()
    assert named(figures.surface_figure("LM"), "Out of reach")
    assert not named(figures.map_figure("LM", sizes=(50, 1000)), "Out of reach")


def test_four_values_cannot_reach_a_small_lm():
    figure = figures.map_figure("LM", "minus_chi2", sizes=(4, 50), statistics=(0.01, 0.5))
    (region,) = named(figure, "Out of reach")
    least = stats.jarque_bera([-1, 0, 0, 1]).statistic
    assert (region.x[0], region.y[0]) == pytest.approx((4, least))


@pytest.mark.parametrize("quantity", ["p", "log10_p", "minus_chi2"])
def test_lm_and_alm_share_one_scale(quantity):
    lm, alm = (figures.map_figure(method, quantity).data[0] for method in ("LM", "ALM"))
    assert (lm.zmin, lm.zmax) == (alm.zmin, alm.zmax)
    lm, alm = (figures.surface_figure(method, quantity).layout for method in ("LM", "ALM"))
    assert lm.scene.zaxis.range == alm.scene.zaxis.range


def test_the_3d_surface_and_its_labels_hold_the_papers_example():
    sheet = figures.surface_figure("LM", sizes=(100, 200), statistics=(1.9333, 5)).data[0]
    assert sheet.z[0, 0] == pytest.approx(P_OF_EXAMPLE, abs=7e-4)
    label = r"N = 100, statistic = 1.9333<br>LM: p = 0.29\d+<br>χ²\(2\): p = 0.3804"
    assert re.fullmatch(label, sheet.hovertext[0][0])


def test_both_slices_pass_through_the_point_even_off_the_map():
    at_size, at_value = figures.slice_figures(100, 1.9333, sizes=(500, 1000), statistics=(5, 50))
    for figure, x in ((at_size, 1.9333), (at_value, 100)):
        assert height(named(figure, "LM")[0], x) == pytest.approx(P_OF_EXAMPLE, abs=7e-4)
        assert height(named(figure, "χ²(2)")[0], x) == pytest.approx(0.3804, abs=5e-5)


@pytest.mark.parametrize("method", ["LM", "ALM"])
@pytest.mark.parametrize("n", [10, 100, 10_000])
def test_the_colour_changes_at_the_papers_critical_values(method, n):
    bands = figures.map_figure(method).data[0]
    assert bands.colorbar.ticktext == ("0.5", "0.2", "0.1", "0.05", "0.01", "0.001")
    column = bands.z[:, list(bands.x).index(n)]
    changes = np.interp(bands.colorbar.tickvals[1:], column, bands.y)
    assert changes == pytest.approx(PAPER_VALUES[method][n], rel=0.01)


def test_chi_squares_contours_are_flat():
    heights = np.array([trace.y for trace in named(figures.map_figure(), "χ²(2)")])
    assert pytest.approx(np.tile(stats.chi2.isf([0.1, 0.05, 0.01, 0.001], 2), (2, 1))) == heights.T
