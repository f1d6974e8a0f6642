"""The Q-Q band, against NumPy's normal samples. `benchmarks/band.py` is the larger study."""

import numpy as np
import pytest
from scipy import stats

from benchmarks.band import STUDIED_LEVELS, cells, regression, shares_outside
from jbcore import jb_test
from jbcore.figures.sample import qq_figure
from jbcore.inference.quantiles import QQPoints, normal_band
from jbcore.inference.tally import Tally

LEVELS = np.array(STUDIED_LEVELS)
RNG = np.random.default_rng(5)


def points_of(values, counts=None):
    tally = Tally.of(values, counts)
    mean = np.average(tally.values, weights=tally.counts)
    std = np.sqrt(np.average((tally.values - mean) ** 2, weights=tally.counts))
    return QQPoints.of(tally, mean, std, normal_band(tally.n))


@pytest.mark.parametrize(
    ("n", "count"), [(4, 10**5), (10, 10**5), (31, 10**5), (250, 20_000), (5000, 3000)]
)
def test_the_share_of_normal_samples_that_leave_the_band_is_its_level(n, count):
    shares = shares_outside(jb_test(np.arange(n)), lambda errors: errors, count)
    assert (np.abs(shares - LEVELS) < 4 * np.sqrt(LEVELS / count)).all(), shares


@pytest.mark.parametrize(
    "case",
    [
        lambda: regression(np.random.default_rng(1).lognormal(size=(12, 4))),
        lambda: regression(np.random.default_rng(1).lognormal(size=(200, 3))),
        lambda: cells(20, 2),
        lambda: cells(15, 3, pooled=True),
    ],
    ids=["small regression", "negligible model", "pairs", "pooled"],
)
def test_and_so_it_is_for_what_a_model_leaves(case):
    shares = shares_outside(*case(), 20_000)
    # The band comes from at least 15,000 samples of its own.
    assert (np.abs(shares - LEVELS) < 4 * np.sqrt(LEVELS * (1 / 20_000 + 1 / 15_000))).all(), shares


def test_a_large_sample_is_judged_at_its_level_too():
    leaving = sum(points_of(RNG.normal(size=20_000)).outside.any() for _ in range(600))
    assert stats.binomtest(leaving, 600, 0.05).pvalue > 0.001


@pytest.mark.parametrize("n", [4, 50, 10**6, 2**53 - 1])
def test_a_stricter_level_widens_the_band(n):
    bands = [normal_band(n, level) for level in (0.999, 0.5, 0.05, 0.001, 1e-4, 1e-9)]
    assert (np.diff([band.low for band in bands], axis=0) < 0).all()
    assert all((band.low < band.high).all() for band in bands)
    assert (np.diff(bands[2].low) > 0).all()
    texts = [band.coverage_text for band in bands]
    assert texts == ["0.1%", "50%", "95%", "99.9%", "99.99%", "99.9999999%"]


@pytest.mark.parametrize(("n", "step"), [(30, 0.5), (1000, 0.15), (1000, 0.5), (10**6, 0.25)])
def test_rounding_alone_does_not_leave_the_band(n, step):
    """Frequency tables of rounded normal values, and of rounded t(5) values."""
    values = step * np.arange(-200, 201)

    def share_leaving(distribution):
        chances = np.diff(distribution.cdf(np.append(values, values[-1] + step) - step / 2))
        tables = RNG.multinomial(n, chances / chances.sum(), 200)
        return np.mean([points_of(values[t > 0], t[t > 0]).outside.any() for t in tables])

    assert share_leaving(stats.norm) <= 0.08
    assert share_leaving(stats.t(5)) > (0.9 if n > 30 else share_leaving(stats.norm))


def test_two_categories_are_no_rounded_normal_sample():
    assert points_of(np.array([0.0, 1.0]), np.array([50, 50])).outside.any()


def test_a_value_outside_is_drawn_although_the_dots_are_thinned():
    band = normal_band(5000)
    for rank in range(2500, 2506):
        values = band.scores.copy()
        # Only the first few of these values are above the band.
        values[rank : rank + 200] = np.maximum(values[rank : rank + 200], band.high[rank] + 2e-3)
        values += 1e-8 * np.arange(5000)
        outside = points_of(values).outside
        assert 0 < outside.sum() < 10
        assert list(qq_figure(values).data[3].y) == list(values[outside])
