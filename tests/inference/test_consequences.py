"""Whether a departure matters. Expected: the documented rule, and counts by NumPy."""

import numpy as np
import pytest
from scipy import stats

from jbcore.inference.consequences import TailCounts, t_test_is_safe, tail_counts
from tests.inference.samples import NORMAL, SKEWED, find, ideal


@pytest.mark.parametrize(
    ("counts", "is_safe"),
    [
        ([10, 30, 10], False),
        ([10, 31, 10], True),
        ([128, 32, 0], False),  # The skewness is 1.5, which asks for 50 + 50 × 1.5² = 162.5.
        ([132, 33, 0], True),
    ],
)
def test_a_t_test_needs_more_values_the_more_skewed_they_are(counts, is_safe):
    assert t_test_is_safe(find({"y": [-1, 0, 1], "n": counts}, counts="n")) is is_safe


def test_nothing_is_said_of_a_t_test_for_a_regression():
    assert t_test_is_safe(find({"y": SKEWED, "x": NORMAL[::-1]}, regressors="x")) is None


def test_the_values_beyond_each_1_percent_limit_are_counted_from_500_values():
    values = 30 + 4 * ideal(stats.skewnorm(1.5), 500)
    low, high = stats.norm(values.mean(), values.std()).ppf([0.01, 0.99])
    assert tail_counts(find(values)) == TailCounts(np.sum(values < low), np.sum(values > high), 5)
    assert tail_counts(find(values[1:])) is None
