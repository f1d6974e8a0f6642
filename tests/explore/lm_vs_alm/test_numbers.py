"""Rejection rates, tables and the cloud, against figures computed without jbcore."""

import numpy as np
import pytest
from scipy import stats

from jbcore.explore.lm_vs_alm.leads import HEAVY, KINDS, SHORT, SKEWED, leads, power_numbers
from jbcore.explore.lm_vs_alm.numbers import (
    CLOUD_SAMPLES,
    Region,
    cloud,
    cloud_verdicts,
    nearer_method,
    normal_cloud,
)
from jbcore.tabulation.power import LEVELS


def test_what_the_page_says_of_lm_and_alm_holds():
    sizes = [*range(6, 60), 75, 100, 200, 500, 1000, 2000]
    assert {nearer_method(0.1, n) for n in sizes} == {"ALM"}
    assert {nearer_method(0.05, n) for n in sizes} == {"ALM"}
    assert {nearer_method(0.01, n) for n in sizes} == {"LM"}
    assert nearer_method(0.05, 10_000) == "LM"
    assert nearer_method(0.01, 4) is None  # Neither can reject.


@pytest.mark.parametrize("n", [4, 20, 137])
def test_the_cloud_is_that_of_normal_samples(n):
    samples = np.random.default_rng(n).normal(size=(5000, n))
    skewness, kurtosis = normal_cloud(n)
    assert stats.ks_2samp(skewness, stats.skew(samples, axis=1)).pvalue > 0.001
    assert stats.ks_2samp(kurtosis, stats.kurtosis(samples, axis=1) + 3).pvalue > 0.001


@pytest.mark.parametrize(("chi2", "rates"), [(True, (0.0244, 0.0607)), (False, (0.05, 0.05))])
def test_the_cloud_is_rejected_at_the_true_rates(chi2, rates):
    verdicts = cloud_verdicts(20, 0.05, chi2=chi2)
    assert (sum(mask.astype(int) for mask in verdicts.values()) == 1).all()
    for method, rate in zip(("LM", "ALM"), rates, strict=True):
        rejected = int((verdicts["both"] | verdicts[method]).sum())
        assert stats.binomtest(rejected, CLOUD_SAMPLES, rate).pvalue > 0.001


def test_alms_boundary_by_urzuas_formula():
    n, (s, k) = 20, Region.of(20, 0.05, "ALM", chi2=False).outline()
    c1, c2 = 6 * (n - 2) / ((n + 1) * (n + 3)), 3 * (n - 1) / (n + 1)
    c3 = 24 * n * (n - 2) * (n - 3) / ((n + 1) ** 2 * (n + 3) * (n + 5))
    assert s**2 / c1 + (k - c2) ** 2 / c3 == pytest.approx(6.9317, abs=0.02)  # The paper's value.


@pytest.mark.parametrize("level", LEVELS)
def test_the_short_answer_holds_at_every_level(level):
    ranges = {
        kind: np.array([lead.value for lead in leads(level, "ALM", kind).values()])
        for kind in KINDS
    }
    assert -0.03 < ranges[HEAVY].min() < ranges[HEAVY].max() <= 0
    assert min(ranges[SKEWED].min(), ranges[SHORT].min()) >= 0
    assert min(ranges[SKEWED].max(), ranges[SHORT].max()) > -ranges[HEAVY].min()


def test_the_downloaded_powers_are_those_of_a_separate_simulation():
    rows = power_numbers(0.05).set_index(["alternative", "n", "power_of"])["estimate"]
    known = {
        ("student-t", 50): (0.431, 0.441),
        ("laplace", 50): (0.556, 0.573),
        ("gamma", 50): (0.562, 0.519),
        ("lognormal", 50): (0.846, 0.813),
        ("uniform", 100): (0.742, 0.547),
    }
    for cell, (lm, alm) in known.items():
        found = [rows[*cell, name] for name in ("LM", "ALM", "LM minus ALM")]
        assert found == pytest.approx([lm, alm, lm - alm], abs=0.004)
    assert rows["uniform", 50, "LM minus Shapiro-Wilk"] == pytest.approx(0.008 - 0.75, abs=0.01)


@pytest.mark.parametrize(("n", "dots"), [(30, 2000), (2500, 240)])
def test_another_cloud_is_that_of_its_distribution(n, dots):
    samples = stats.gamma(4).rvs((1000, n), random_state=np.random.default_rng(n))
    skewness, kurtosis = cloud(n, "gamma")
    assert skewness.size == dots
    assert stats.ks_2samp(skewness, stats.skew(samples, axis=1)).pvalue > 0.001
    assert stats.ks_2samp(kurtosis, stats.kurtosis(samples, axis=1) + 3).pvalue > 0.001
