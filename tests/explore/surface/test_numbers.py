"""Rejection rates, tables and the cloud, against figures computed without jbcore."""

import pytest
from scipy import stats

from jbcore.explore.surface.numbers import Surface, surface_numbers
from tests.core.reference import P_VALUES


def test_each_quantity_of_the_surface():
    for method, n, q, p, error in (row for row in P_VALUES if row[3] > 1e-4):
        at = {
            name: Surface(method, name).at(q, n).item() for name in ("p", "log10_p", "minus_chi2")
        }
        assert at["p"] == pytest.approx(p, abs=6 * error)
        assert 10 ** at["log10_p"] == pytest.approx(p, abs=6 * error)
        assert at["minus_chi2"] == pytest.approx(p - stats.chi2.sf(q, 2), abs=6 * error)
    gap = Surface(quantity="lm_minus_alm").at(stats.chi2.isf(0.05, 2), 20).item()
    assert gap == pytest.approx(0.0244 - 0.0607, abs=2e-4)


def test_the_surface_is_blank_exactly_where_no_sample_can_be():
    numbers = surface_numbers(Surface("LM", "p", (4, 50), (0.1, 100)))
    for n, rows in numbers.groupby("n"):
        highest = stats.jarque_bera([1] + [0] * (n - 1)).statistic
        lowest = stats.jarque_bera([-1, 0, 0, 1]).statistic if n == 4 else 0
        assert list(rows["reachable"]) == list(rows["statistic"].between(lowest, highest))
