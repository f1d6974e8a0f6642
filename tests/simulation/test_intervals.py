import math

import numpy as np
import pytest
from scipy import stats

from jbcore.simulation.intervals import (
    Difference,
    Estimate,
    Rate,
    difference_estimate,
    quantile_estimate,
    rate_estimate,
)


@pytest.mark.parametrize(("hits", "trials"), [(0, 1), (0, 50), (3, 50), (50, 50), (4213, 10**5)])
def test_rate_intervals_are_scipys_wilson_intervals(hits, trials):
    expected = stats.binomtest(hits, trials).proportion_ci(method="wilson")
    rate = rate_estimate(hits, trials)
    assert (rate.value, rate.low, rate.high) == pytest.approx((hits / trials, *expected))


@pytest.mark.parametrize("trials", [100, 1000, 20_000])
@pytest.mark.parametrize("p", [0.9, 0.95, 0.99])
def test_quantile_intervals_cover_at_least_about_95_percent(trials, p):
    """The exact coverage of two order statistics, from SciPy's binomial distribution."""
    ranks = quantile_estimate(lambda share: round(share * trials), p, trials, (0, trials + 1))
    below = stats.binom(trials, p)
    assert 0.945 < below.cdf(ranks.high - 1) - below.cdf(ranks.low - 1) < 0.9995


def test_a_quantile_beyond_the_sample_is_limited_only_by_the_bounds():
    sample = np.arange(10.0)
    estimate = quantile_estimate(lambda p: np.quantile(sample, p), 0.99, 10, (0, math.pi * 100))
    assert estimate.high == math.pi * 100


@pytest.mark.parametrize(
    ("estimate", "text"),
    [
        (Estimate(5.43012, 5.4221, 5.4381), "5.430 (5.422 to 5.438)"),
        (Estimate(5.43012, 5.28, 5.61), "5.4 (5.3 to 5.6)"),
        (Rate(0.04213, 0.0420, 0.04226), "4.21% (4.20% to 4.23%)"),
        (Rate(0, 0, 0.0019), "0% (0% to 0.19%)"),
        (Rate(0.9999, 0.997, 0.99999), "99.99% (99.7% to 99.999%)"),
    ],
)
def test_the_interval_decides_the_digits(estimate, text):
    assert str(estimate) == text


@pytest.mark.parametrize("shares", [(0.2, 0.05), (0.01, 0.02), (0.002, 0), (0, 0)])
def test_a_differences_interval_holds_the_truth_even_with_few_disagreements(shares):
    counts = np.random.default_rng(1).multinomial(1000, [*shares, 1 - sum(shares)], 4000)
    found = [difference_estimate(first, second, 1000) for first, second, _ in counts]
    assert np.mean([each.low <= shares[0] - shares[1] <= each.high for each in found]) > 0.94


def test_a_difference_prints_in_points_with_its_sign():
    assert str(Difference(0.0123, -0.001, 0.0256)) == "+1 (0 to +3)"
    assert str(Difference(-0.0123, -0.0146, -0.01)) == "−1.2 (−1.5 to −1.0)"
