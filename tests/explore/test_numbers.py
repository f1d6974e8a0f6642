"""Rejection rates, tables and the cloud, against figures computed without jbcore."""

import math

import numpy as np
import pytest

from jbcore.explore import chi2_rejection_rate, settling_size
from jbcore.explore.digits import known, p_text, p_texts, rate_text

# Percent of normal samples above χ²(2)'s 10%, 5% and 1% points, from a separate simulation.
RATES = {
    ("LM", 20): (3.73, 2.44, 1.12),
    ("ALM", 20): (8.41, 6.07, 3.34),
    ("LM", 100): (6.67, 4.21, 1.88),
    ("ALM", 100): (8.37, 5.46, 2.58),
}


@pytest.mark.parametrize(("method", "n"), RATES)
def test_rejection_rates(method, n):
    rates = 100 * chi2_rejection_rate([0.1, 0.05, 0.01], n, method)
    assert rates == pytest.approx(RATES[method, n], abs=0.01)


def test_the_rate_is_the_level_in_the_limit_and_0_where_lm_cannot_get_that_far():
    assert chi2_rejection_rate(0.037, math.inf) == pytest.approx(0.037)
    assert chi2_rejection_rate(0.05, 4) == 0  # LM is at most 26/27.
    assert rate_text(0.05, 4, "LM") == "none"


@pytest.mark.parametrize("level", [0, 1, 5, math.nan])
def test_a_level_outside_0_to_1_is_refused(level):
    with pytest.raises(ValueError, match="level must lie between"):
        chi2_rejection_rate(level, 20)


@pytest.mark.parametrize(("level", "tolerance"), [(0.05, 0.1), (0.01, 0.2), (0.1, 0.15)])
@pytest.mark.parametrize("method", ["LM", "ALM"])
def test_the_settling_size_is_the_last_entry_into_the_band(level, tolerance, method):
    # LM at 1% and ALM at 10% pass through the band at small N, and leave it again.
    size = settling_size(level, tolerance, method)
    later = np.unique(np.geomspace(size, 1e6, 60).round())
    assert abs(chi2_rejection_rate(level, size - 1, method) / level - 1) > tolerance
    assert np.abs(chi2_rejection_rate(level, later, method) / level - 1).max() <= tolerance


def test_settling_at_once_and_never():
    assert settling_size(0.05, 1.0) == 4
    assert settling_size(0.05, 1e-7) is None
    with pytest.raises(ValueError, match="tolerance"):
        settling_size(0.05, 0)


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [(-0.08904, 2e-5, "−0.0890"), (0.01234, 0.002, "0.01"), (1e-5, 3e-5, "0 ± 3e-5"), (0, 0, "0")],
)
def test_differences_show_only_known_digits(value, error, text):
    assert known(value, error) == text


@pytest.mark.parametrize("n", [4, 20, 137, 50_000, math.inf])
def test_labels_made_in_bulk_are_those_made_singly(n):
    q = np.concatenate([[0], np.geomspace(1e-4, 1e4, 80)])
    assert p_texts(q, n, "LM") == [p_text(value, n, "LM") for value in q]
