"""The Explore pages. Expected values are Würtz and Katzgraber's, or from a separate simulation."""

import pytest

from tests.explore.reading import (
    charts,
    column,
    words,
)


def test_surface_gives_the_values_at_a_point(show):
    app = show("surface", map_n="137", map_statistic="5.5625")
    lm, _, chi2 = column(app, "p-value")
    assert (float(lm), chi2) == (pytest.approx(0.04998, abs=1e-4), "0.0620")
    assert len(charts(app)) == 4


def test_surface_says_what_is_out_of_reach(show):
    app = show("surface", map_n="4", map_statistic="2", map_method="LM", map_view="3D")
    assert column(app, "p-value")[0] == "out of reach"
    assert "no sample of 4 values has LM below 0.1667 or above 0.9630" in words(app)  # 1/6, 26/27
    assert len(charts(app)) == 3
