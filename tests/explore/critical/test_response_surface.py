import doctest
import math
from fractions import Fraction

import numpy as np
import pytest

from jbcore import explore
from jbcore.explore import fit_response_surface, lawford_critical_value
from jbcore.explore.critical.published import LAWFORD, PAPER_SIZES, PAPER_VALUES

LIMIT = -2 * math.log(0.05)
SIZES = [n for n in PAPER_SIZES if n >= 10]
PAPER_5 = [PAPER_VALUES["LM"][n][2] for n in SIZES]


def exact_least_squares(sizes, gaps, order):
    """The normal equations, solved in rational arithmetic, where conditioning cannot matter."""
    design = np.array([[Fraction(1, n**k) for k in range(1, order + 1)] for n in sizes])
    rows = np.column_stack([design.T @ design, design.T @ np.array(list(map(Fraction, gaps)))])
    for k in range(order):
        pivot = rows[k] / rows[k, k]
        rows -= np.outer(rows[:, k], pivot)
        rows[k] = pivot
    return rows[:, -1].astype(float)


@pytest.mark.parametrize("order", [1, 3, 6, 9])
def test_the_coefficients_are_the_exact_least_squares_ones(order):
    fit = fit_response_surface(0.05, order=order, sizes=SIZES, quantiles=PAPER_5)
    exact = exact_least_squares(SIZES, [q - LIMIT for q in PAPER_5], order)
    assert fit.coefficients == pytest.approx(exact, rel=1e-7)


def test_lawfords_nine_coefficients_are_recovered_from_his_curve():
    n, betas = np.arange(10, 400), LAWFORD[0.05][1:]
    quantiles = LIMIT + sum(beta / n.astype(float) ** k for k, beta in enumerate(betas, 1))
    fit = fit_response_surface(0.05, order=9, sizes=n, quantiles=quantiles)
    assert fit.coefficients == pytest.approx(betas, rel=1e-7)
    assert np.abs(fit.residuals).max() < 1e-12


def test_the_default_fit_follows_the_published_values_to_the_chi2_limit():
    fit = fit_response_surface(0.05)
    assert fit.coefficients.size == 6
    assert fit(SIZES) == pytest.approx(PAPER_5, abs=0.025)
    assert fit(math.inf) == pytest.approx(LIMIT)


def test_coefficients_copied_to_12_digits_give_the_curve():
    fit = fit_response_surface(0.001, "ALM", order=10)
    copied = [float(f"{beta:.12g}") for beta in fit.coefficients]
    by_hand = fit.limit + sum(beta / fit.sizes**k for k, beta in enumerate(copied, 1))
    assert by_hand == pytest.approx(fit.quantiles - fit.residuals, abs=1e-3)


@pytest.mark.parametrize(("level", "column"), [(0.1, 1), (0.05, 2)])
def test_lawfords_curves_agree_with_the_paper_from_n_35(level, column):
    published = [PAPER_VALUES["LM"][n][column] for n in SIZES[2:]]
    assert lawford_critical_value(level, SIZES[2:]) == pytest.approx(published, abs=0.02)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"order": 0}, "order must be a whole number"),
        ({"sizes": [10, 20, 20]}, "at least 6 different sizes, not 2"),
        ({"sizes": [10, math.inf], "order": 1}, "finite, positive"),
        ({"quantiles": [1, 2]}, "need the sizes"),
        ({"sizes": [10, 20], "quantiles": [1, math.nan], "order": 1}, "2 finite numbers"),
        ({"order": 100}, "Lower the order"),
        ({"method": "JB"}, "'LM' or 'ALM'"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(ValueError, match=message):
        fit_response_surface(0.05, **options)


def test_lawford_has_only_two_levels():
    with pytest.raises(ValueError, match=r"0\.05 and 0\.1, not 0\.01"):
        lawford_critical_value(0.01, 50)


@pytest.mark.parametrize("function", [explore.chi2_rejection_rate, fit_response_surface])
def test_docstring_examples(function):
    (examples,) = doctest.DocTestFinder().find(function, globs=vars(explore))
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert (failed, attempted > 0) == (0, True)
