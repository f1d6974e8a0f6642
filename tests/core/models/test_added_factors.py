"""Additive factors, against least squares on their dummies by NumPy's SVD."""

import pickle

import numpy as np
import pytest

from jbcore.core.models.predictors import Predictors
from jbcore.core.models.residuals import fit

RNG = np.random.default_rng(1)
ROWS = np.arange(600)
SUBJECT, DATE = np.sort(RNG.integers(150, size=600)), RNG.integers(20, size=600)
FACTORS = {
    "an unbalanced panel": [SUBJECT, DATE],
    "three factors": [DATE, SUBJECT, RNG.integers(3, size=600)],
    "nested in the subjects": [SUBJECT, SUBJECT // 7],
    "two panels that share no date": [SUBJECT, DATE + 20 * (SUBJECT > 70)],
    "age, period and cohort": [ROWS // 30, ROWS % 30, ROWS // 30 + ROWS % 30],
    "dates linked by single rows": [ROWS // 6, ROWS // 6 + (ROWS % 6 == 5)],
    "levels with one row": [SUBJECT, np.maximum(ROWS - 590, 0)],
    "a constant factor": [SUBJECT, np.zeros(600, int)],
}


def dummies(factors):
    return np.hstack([factor[:, None] == np.unique(factor) for factor in factors]).astype(float)


@pytest.mark.parametrize("name", FACTORS)
def test_residuals_leverages_and_rank(name):
    factors = FACTORS[name]
    x, y = np.random.default_rng(2).lognormal(size=(2, 600))
    spanned = np.sin(factors[0]) + np.cos(factors[-1])
    found = fit(y + 1e6 * spanned, Predictors({8: spanned, 9: x}, dict(enumerate(factors))), True)
    matrix = np.column_stack([dummies(factors), x])
    hat = matrix @ np.linalg.pinv(matrix, 1e-10)
    np.testing.assert_allclose(found.residuals, y - hat @ y, atol=1e-7)
    np.testing.assert_allclose(found.leverages, hat.diagonal(), atol=1e-10)
    assert (found.design.rank, found.redundant) == (np.linalg.matrix_rank(matrix), (8,))


def test_a_large_balanced_panel_is_centred_both_ways():
    subjects, dates = 1000, 200
    y = RNG.normal(size=(subjects, dates))
    factors = dict(enumerate(np.indices(y.shape).reshape(2, -1)))
    found = fit(y.ravel(), Predictors({}, factors), True)
    expected = y - y.mean(axis=0) - y.mean(axis=1, keepdims=True) + y.mean()
    np.testing.assert_allclose(found.residuals, expected.ravel(), atol=1e-12)
    np.testing.assert_allclose(found.leverages, (subjects + dates - 1) / y.size)
    assert found.design.rank == subjects + dates - 1


def test_a_statistic_that_the_design_fixes_is_never_extreme():
    """The residuals of a 2 × 3 table have skewness 0 and kurtosis 1.5, whatever the data."""
    factors = dict(enumerate(np.indices((2, 3)).reshape(2, -1)))
    result = fit(np.array([1, 5, 2, 8, 3, 9.0]), Predictors({}, factors), True).test(999, 0)
    assert (result.kurtosis, result.lm_pvalue) == (pytest.approx(1.5), 1)


def test_a_result_survives_pickling():
    result = fit(np.cos(ROWS), Predictors({}, {0: SUBJECT, 1: DATE}), True).test(99, 0)
    copy = pickle.loads(pickle.dumps(result))
    assert (copy, copy.usual_kurtosis()) == (result, result.usual_kurtosis())
