"""Squares and cubes of regressors. Expected: statsmodels."""

import numpy as np
import pytest
from statsmodels.formula.api import ols

from jbcore.data import DataError, read_text
from jbcore.inference.terms import Term, parse_term
from tests.inference.designs import judge, regression

RNG = np.random.default_rng(1)
FRAME = regression(RNG, lambda x: 9 + x**2, n=50)


def residuals(frame=FRAME, **fields):
    return pytest.approx(judge(frame, **fields).finding.sample.values, abs=1e-8)


@pytest.mark.parametrize("square", ["x^2", "x ^ 2", "x**2", "x²"])
def test_a_square(square):
    assert ols("y ~ x + I(x**2)", FRAME).fit().resid.to_numpy() == residuals(
        regressors=["x", square]
    )


def test_a_cube_of_a_transformed_regressor():
    expected = ols("np.log(y) ~ I(np.log(x)**3)", FRAME).fit().resid.to_numpy()
    assert expected == residuals(regressors="x^3", transform="log")
    huge = FRAME.assign(x=FRAME.x * 1e150)
    assert ols("y ~ I(x**3)", FRAME).fit().resid.to_numpy() == residuals(huge, regressors="x^3")


def test_a_real_column_of_that_name_comes_first():
    frame = FRAME.assign(**{"x^2": RNG.normal(size=50)})
    assert ols("y ~ Q('x^2')", frame).fit().resid.to_numpy() == residuals(frame, regressors="x^2")


@pytest.mark.parametrize(
    ("regressor", "cause"),
    [("x^4", "square .* or a cube"), ("z^2", 'no column "z"'), ("y^2", "its own predictor")],
)
def test_refusals(regressor, cause):
    with pytest.raises(DataError, match=cause):
        judge(FRAME, regressors=regressor)


def test_a_zero_in_a_logged_regressor_names_the_remedy():
    frame = FRAME.assign(x=FRAME.x.round() - 1)
    with pytest.raises(DataError, match=r'"x" is 0 in row.*--raw-regressors'):
        judge(frame, regressors="x", transform="log")
    assert judge(frame, regressors="x", transform="log", raw_regressors=True).finding.result.n == 50


def test_powers_lose_no_digits_far_from_zero():
    expected = ols("y ~ x + I(x**2) + I(x**3)", FRAME).fit().resid.to_numpy()
    far = FRAME.assign(x=FRAME.x + 1e6)
    assert expected == residuals(far, regressors=["x", "x^2", "x^3"])


def test_a_raised_digit_is_a_power_and_an_unknown_name_stays_unknown():
    table = read_text("x,y\n1,2\n3,5")
    assert [parse_term(table, text) for text in ("x²", "x³")] == [Term("x", 2), Term("x", 3)]
    with pytest.raises(DataError, match='no column "z"'):
        parse_term(table, "z")
