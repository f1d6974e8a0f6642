import math

import numpy as np
import pytest
from scipy import stats

from jbcore import critical_value, p_value, pjb, qjb
from jbcore.core.null.grid import SEAM_P
from jbcore.core.null.tables import active_tables
from jbcore.core.statistic import METHODS, Statistic
from tests.core import reference

RNG = np.random.default_rng(7)
SIZES = [4, 5, 6, 100, 101, 1000, 1001, 10_000, 10_001, 10**8, 10**8 + 1, 10**11]
SIZES += np.exp(RNG.uniform(math.log(4), math.log(1e8), 25)).astype(int).tolist()
UPPER = {"lower_tail": False}
LOG_UPPER = {"lower_tail": False, "log_p": True}


@pytest.mark.parametrize(("method", "n", "q", "p", "error"), reference.P_VALUES)
def test_matches_an_independent_simulation(method, n, q, p, error):
    relative = 0.02 if p >= 9e-4 else 0.1 if n <= 10_000 else 0.25
    assert abs(pjb(q, n, method, **UPPER) - p) <= min(1e-4, relative * p) + 4 * error


@pytest.mark.parametrize(("method", "n"), reference.PUBLISHED_CRITICAL_VALUES)
def test_matches_the_published_critical_values(method, n):
    levels = np.array(reference.PUBLISHED_LEVELS)
    found = pjb(reference.PUBLISHED_CRITICAL_VALUES[method, n], n, method, **UPPER)
    assert np.all(np.abs(found - levels) <= 4 * np.sqrt(levels * (1 - levels) / 1e7))


def test_the_examples_of_wurtz_and_katzgraber():
    found = pjb(1.9333, 100, "LM", **UPPER), pjb(1.883, 100, "ALM", **UPPER)
    assert found == pytest.approx((0.291, 0.323), abs=1e-3)  # As printed, to their last digit.
    assert found == pytest.approx((0.29178, 0.32235), abs=1e-4)  # The source of P_VALUES.
    assert pjb(1.9333, **UPPER) == pytest.approx(0.3804, abs=5e-5)
    # The paper gives NA here; 1.17e-13 is from the same source as reference.P_VALUES.
    assert pjb(1933.967, 100, "LM", **UPPER) == pytest.approx(1.17e-13, rel=0.005, abs=0)
    assert pjb(2239.254, 100, "ALM", **UPPER) == pytest.approx(1.17e-13, rel=0.005, abs=0)


@pytest.mark.parametrize(("method", "n"), reference.EXACT_MOMENTS)
def test_the_whole_curve_integrates_to_the_exact_moments(method, n):
    q = np.concatenate([[0], np.geomspace(1e-6, Statistic.of(n, method).highest, 200_000)])
    p = pjb(q, n, method, **UPPER)
    mean, second = reference.EXACT_MOMENTS[method, n]
    assert np.trapezoid(p, q) == pytest.approx(mean, rel=3e-4)
    assert np.trapezoid(2 * q * p, q) == pytest.approx(second, rel=2e-3)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("n", SIZES)
def test_monotone_continuous_and_invertible_over_the_whole_range(n, method):
    statistic = Statistic.of(n, method)
    q = statistic.unstretch(np.geomspace(1e-4, 1e5 * statistic.highest, 100_000))
    log_p = pjb(q, n, method, **LOG_UPPER)
    assert np.all(np.isfinite(log_p))
    assert np.all(np.diff(log_p) < 0)
    assert np.diff(np.log(-log_p)).max() < 0.02  # A step in q of 0.1% makes no jump.
    np.testing.assert_allclose(qjb(log_p, n, method, **LOG_UPPER), q, rtol=1e-9)
    seam = qjb(SEAM_P, n, method, **UPPER) * np.array([1 - 1e-12, 1 + 1e-12])
    np.testing.assert_allclose(pjb(seam, n, method, **UPPER), SEAM_P, rtol=1e-6)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("p", [0.5, 0.05, 1e-4, 1e-7, 1e-12, 1e-50, 1e-200])
def test_no_jump_in_n_at_any_tabulated_size(p, method):
    sizes = active_tables().sizes[active_tables().sizes >= 1000]
    below, at, above = (np.log(qjb(p, sizes + k, method, **UPPER)) for k in (-1, 0, 1))
    assert np.all(np.abs(above - at) < 3 / sizes)
    assert np.all(np.abs(at - below) < 3 / sizes)


@pytest.mark.parametrize("p", [0.5, 0.05, 1e-4, 1e-7, 1e-12, 1e-50, 1e-200])
def test_quantiles_are_smooth_in_n(p):
    sizes = np.geomspace(1000, 1e8, 240).round()
    slopes = np.diff(np.log(qjb(p, sizes, **UPPER))) / np.diff(np.log(sizes))
    assert np.all(np.abs(slopes) < 1)
    # There is one true corner, where the whole sample takes over from a single outlier.
    corner = np.flatnonzero(np.abs(np.diff(slopes)) > 0.1)
    assert corner.size == 0 or np.ptp(corner) <= 3


def test_approaches_scipys_chi_squared():
    q = np.linspace(0.01, 30, 200)
    np.testing.assert_allclose(pjb(q), stats.chi2.cdf(q, 2), rtol=1e-12)
    np.testing.assert_allclose(qjb(0.95), stats.chi2.ppf(0.95, 2))
    sizes = 10.0 ** np.array([4, 5, 6, 8, 9])
    gaps = np.abs(pjb(q[:, None], sizes) - stats.chi2.cdf(q, 2)[:, None]).max(axis=0)
    assert np.all(gaps < 25 / sizes + 1e-7)


def test_broadcasts_and_keeps_nan():
    q, n = np.array([[1.0], [np.nan], [7.0]]), [10, 137, math.inf, 10]
    expected = [[pjb(float(value), size) for size in n] for value in q[:, 0]]
    np.testing.assert_array_equal(pjb(q, n), expected)
    assert np.isnan(expected[1]).all()
    assert isinstance(pjb(1.0, 10), float)
    assert pjb([], 10).shape == (0,)


def test_the_ends_of_the_range():
    # At N = 4 they are the samples (-1, -1, 1, 1) and (0, 0, 0, 1).
    assert qjb([0, 1], 4) == pytest.approx([1 / 6, 26 / 27])
    assert pjb([-np.inf, 0.16, 0.97, np.inf], 4).tolist() == [0, 0, 1, 1]


def test_logarithms_survive_underflow():
    assert pjb(1e6, 1000, **UPPER) > 0
    assert pjb(4e7, 1000, **UPPER) == 0
    assert -1e4 < pjb(4e7, 1000, **LOG_UPPER) < -745
    assert pjb(1e-30, 50, log_p=True) == pytest.approx(math.log(pjb(1e-30, 50)))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: pjb(1, 3), "at least 4"),
        (lambda: pjb(1, 10.5), "whole number"),
        (lambda: pjb(1, math.nan), "whole number"),
        (lambda: pjb("1", 10), "real number"),
        (lambda: pjb(1, 10, "JB"), "'LM' or 'ALM'"),
        (lambda: qjb(1.5, 10), "between 0 and 1"),
        (lambda: qjb(0.5, 10, log_p=True), "at most 0"),
    ],
)
def test_bad_arguments_name_the_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


# The table in MathWorks' jbtest, an independent simulation of LM: at 0.1%, 1%, 5% and 10%.
MATLAB = {
    10: (10.9719, 5.7077, 2.5239, 1.6231),
    100: (31.8884, 12.5067, 5.4314, 3.6730),
    2000: (16.5585, 9.6981, 5.9635, 4.5289),
}


@pytest.mark.parametrize("n", MATLAB)
def test_critical_values_agree_with_matlabs(n):
    found = qjb([0.001, 0.01, 0.05, 0.1], n, lower_tail=False)
    np.testing.assert_allclose(found, MATLAB[n], rtol=1e-3)


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        (pjb, (5, 10**400)),
        (qjb, (10**400, 10)),
        (p_value, ([1, 2], 10)),
        (p_value, (3, [10, 20])),
        (p_value, (None, 10)),
        (critical_value, ("5%", 10)),
        (critical_value, ([0.05], 10)),
        (critical_value, (0.05, 10**400)),
        (critical_value, (0.05, 10, ["LM"])),
    ],
)
def test_every_bad_argument_is_a_value_error(function, arguments):
    with pytest.raises(ValueError, match=r"must be|too large"):
        function(*arguments)
