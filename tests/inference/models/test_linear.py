"""Regression and ANOVA. Expected: statsmodels' least squares, and `jb_test_residuals`."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from statsmodels.formula.api import ols

from jbcore import jb_test_residuals
from jbcore.data import DataError
from jbcore.inference.models import base
from tests.inference.samples import NORMAL, SKEWED, find

DATA = pd.DataFrame(
    {
        "y": SKEWED[:24],
        "x": NORMAL[16:],
        "g": list("aaaaabbbbbbbcccccccccccc"),
        "h": list("uuv") * 8,
    }
)


@pytest.mark.parametrize(
    ("fields", "formula", "smallest_group"),
    [
        ({"regressors": "x"}, "x", None),
        ({"factors": "g"}, "g", 5),
        ({"factors": ["g", "h"]}, "g * h", 1),
        ({"factors": ["h", "g"], "additive": True}, "g + h", 5),
        ({"factors": "g", "regressors": "x"}, "g + x", None),
        ({"id": "g"}, "g", None),
    ],
)
def test_the_fit_is_that_of_statsmodels(fields, formula, smallest_group):
    finding, expected = find(DATA, **fields), ols(f"y ~ {formula}", DATA).fit()
    fit = finding.fit
    np.testing.assert_allclose(finding.sample.values, expected.resid, atol=1e-12)
    np.testing.assert_allclose(fit.fitted, expected.fittedvalues, atol=1e-12)
    assert fit.residual_df == pytest.approx(expected.df_resid)
    assert finding.fitted_share == pytest.approx(1 - expected.df_resid / 24)
    assert fit.smallest_group == smallest_group
    assert (fit.cells is None) == ("factors" not in fields)
    np.testing.assert_array_equal(fit.data_tally.values, np.sort(DATA.y))
    np.testing.assert_array_equal(fit.tally.values, np.sort(finding.sample.values))


@pytest.mark.parametrize("seed", [None, 5])
def test_the_test_and_the_retest_use_the_replications_and_the_seed(seed):
    finding = find(DATA, regressors="x", replications=299, seed=seed)
    rest = DATA.drop(finding.farthest)
    for found, rows in [(finding.result, DATA), (finding.without_farthest, rest)]:
        expected = jb_test_residuals(rows.y, rows.x, replications=299, seed=seed or 0)
        assert found.critical_value(0.1).value == pytest.approx(expected.critical_value(0.1).value)
        assert (found.lm, found.replications) == (pytest.approx(expected.lm), 299)
    assert finding.fit.null_samples(finding.result) == "299 such fits simulated with normal errors"


def test_a_retest_is_capped_unless_the_replications_were_asked_for(monkeypatch):
    result = find(DATA, regressors="x", replications=99).result
    assert base.retest_replications(None, result) is None
    monkeypatch.setattr(base, "_MAX_RETEST_REPLICATIONS", 99)
    assert base.retest_replications(None, result) is None
    monkeypatch.setattr(base, "_MAX_RETEST_REPLICATIONS", 98)
    assert (base.retest_replications(None, result), base.retest_replications(99, result)) == (
        98,
        99,
    )


@pytest.mark.parametrize(("rows", "is_valid"), [(8, True), (7, False)])
def test_other_tests_apply_while_the_model_uses_up_at_most_a_quarter(rows, is_valid):
    assert (find(DATA[:rows], regressors="x").fit.second_opinion_obstacle == "") == is_valid


@pytest.mark.parametrize(
    ("fields", "others"),
    [
        ({}, "the intercept"),
        ({"factors": "g"}, "the factors"),
        ({"id": "g"}, "the subjects' means"),
    ],
)
def test_a_collinear_regressor_is_named(fields, others):
    data = DATA.assign(twice=2 * DATA.x)
    (warning,) = find(data, regressors=["x", "twice"], **fields).sample.warnings
    assert warning.startswith(f'Collinear: "twice" can be made from {others} and the regressors')
    assert find(data, regressors="x", **fields).sample.warnings == ()


def test_a_row_alone_in_its_cell_is_named():
    (note,) = find(DATA, factors=["g", "h"]).remarks
    assert note.endswith("has a residual of 0, which the p-value allows for: row 3.")
    assert find(DATA[3:], factors="g").remarks == ()
    assert (
        find(
            DATA.assign(dummy=np.arange(24) == 3).astype({"dummy": int}), regressors="dummy"
        ).remarks
        == ()
    )


def test_crossed_factors_need_two_rows_more_than_cells():
    data = pd.DataFrame({"y": SKEWED[:8], "g": list("aabbccaa"), "h": list("uv") * 4})
    assert find(data, factors=["g", "h"]).result.n == 8
    assert find(data[:7], factors=["g", "h"], additive=True).result.n == 7
    with pytest.raises(DataError, match="7 complete ones for the 6 cells"):
        find(data[:7], factors=["g", "h"])
    with pytest.raises(DataError, match="4 complete ones for the 4 cells"):
        find(data[:4], factors=["g", "h"])


@pytest.mark.parametrize(("rows", "factors"), [(3, ["g", "h"]), (4, ["g"])])
def test_no_remedy_for_crossing_is_named_where_it_cannot_help(rows, factors):
    data = pd.DataFrame({"y": SKEWED[:4], "g": list("abcc"), "h": list("uvuv")})
    with pytest.raises(ValueError, match=r"^(?!.*crossed)"):
        find(data[:rows], factors=factors)


def test_values_without_a_model_use_up_one_degree_of_freedom():
    finding = find(NORMAL)
    fit = finding.fit
    assert (fit.residual_df, fit.fitted_share, fit.smallest_group, finding.replications) == (
        39,
        0,
        40,
        0,
    )
    assert (fit.cells, fit.fitted, fit.is_approximate) == (None, None, False)


def test_the_retest_of_a_frequency_table_leaves_out_one_value_and_not_its_class():
    finding = find({"y": [1, 2, 3, 9], "n": [4, 6, 4, 2]}, counts="n")
    assert finding.without_farthest.lm == pytest.approx(
        find(np.repeat([1, 2, 3, 9], [4, 6, 4, 1])).result.lm
    )
    assert finding.fit.data.counts.tolist() == finding.tally.counts.tolist() == [4, 6, 4, 2]


def test_warnings_on_the_data_outlast_the_fit():
    data = DATA.assign(y=[-999, *DATA.y[1:]])
    assert ["999" in text for text in find(data, regressors="x").sample.warnings] == [True]


def test_a_p_value_from_the_tables_is_not_said_to_be_simulated():
    finding = find(DATA, regressors="x")
    assert (
        finding.fit.null_samples(replace(finding.result, replications=0))
        == "normal samples of 24 values"
    )


@pytest.mark.parametrize(
    "fields",
    [
        {"factors": ["g", "h"]},
        {"regressors": ["x", "x^2"]},
        {"id": "g"},
        {"id": "g", "id_means": True},
    ],
)
def test_a_model_without_a_complete_row_is_refused_in_words(fields):
    data = DATA.assign(y=DATA.y.mask(DATA.h == "v"))
    with pytest.raises(ValueError, match=r"rows|values"):
        find(data, where="h=v", **fields)
