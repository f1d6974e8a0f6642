"""`jarque_bera` against `scipy.stats.jarque_bera`, which it replaces."""

import warnings

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from jbcore import jarque_bera, jb_test, pjb

VALUES = np.array([2, 3, 3, 4, 4, 5, 5, 6, 7, 14])


def random_case(rng):
    shape = tuple(rng.integers(1, 9, rng.integers(1, 5)))
    x = rng.standard_t(4, shape) * 10.0 ** rng.integers(-3, 4) + rng.normal()
    x = np.asfortranarray(x) if rng.random() < 0.3 else x
    if rng.random() < 0.5:
        x[rng.random(shape) < 0.1] = np.nan
    if rng.random() < 0.3:
        x = np.ma.masked_array(x, rng.random(shape) < 0.15)
    axes = rng.permutation(len(shape))[: rng.integers(1, len(shape) + 1)]
    axes = tuple(int(a - len(shape) * rng.integers(2)) for a in axes)
    return x, {
        "axis": [None, axes[0], axes][rng.integers(3)],
        "nan_policy": ["propagate", "omit"][rng.integers(2)],
        "keepdims": bool(rng.integers(2)),
    }


@pytest.mark.filterwarnings("ignore")
def test_random_shapes_and_options_give_scipys_statistic_and_each_slices_own_p_value():
    rng, compared = np.random.default_rng(1), 0
    for _ in range(400):
        x, options = random_case(rng)
        (statistic, pvalue), theirs = jarque_bera(x, **options), stats.jarque_bera(x, **options)
        assert (np.shape(statistic), np.shape(pvalue)) == (np.shape(theirs.statistic),) * 2
        used = ~np.ma.getmaskarray(x)
        used &= ~np.isnan(np.ma.getdata(x)) | (options["nan_policy"] == "propagate")
        n = used.sum(options["axis"], keepdims=options["keepdims"])
        expected = np.where(n < 4, np.nan, theirs.statistic)
        np.testing.assert_allclose(statistic, expected, rtol=1e-9)
        true_p = pjb(expected, np.maximum(n, 4), lower_tail=False)
        np.testing.assert_allclose(pvalue, true_p, rtol=1e-6)
        compared += np.isfinite(expected).sum()
    assert compared > 2000


def test_one_sample_gives_floats_with_scipys_names():
    result, full = jarque_bera(list(VALUES), method="alm"), jb_test(VALUES)
    assert isinstance(result.statistic, float)
    assert (result.statistic, result.pvalue) == pytest.approx((full.alm, full.alm_pvalue))
    frame = pd.DataFrame({"a": VALUES, "b": pd.array([*VALUES[:9], None], "Int64")})
    expected = [stats.jarque_bera(VALUES).statistic, stats.jarque_bera(VALUES[:9]).statistic]
    assert jarque_bera(frame, axis=0, nan_policy="omit").statistic == pytest.approx(expected)


def test_scale_and_offset_cost_no_digits():
    rows = [VALUES * 1e-170, VALUES * 1e170, VALUES * 1e307, VALUES + 1e9, VALUES + 4e15]
    expected = stats.jarque_bera(VALUES).statistic
    assert jarque_bera(rows, axis=1).statistic == pytest.approx([expected] * 5, rel=1e-12)
    assert jarque_bera(VALUES + 2**62).statistic == pytest.approx(expected, rel=1e-12)
    assert jarque_bera([0] * 14 + [1]).pvalue == 0  # No sample is more extreme.


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ([0.1] * 10, "constant"),
        ([0.1 + 0.2] * 5 + [0.3] * 5, "constant"),
        ([*VALUES[:9], np.inf], "infinity"),
        ([1, 2, 4] + [np.nan] * 7, "fewer than 4"),
    ],
)
def test_an_untestable_slice_gives_nan_and_a_warning(row, cause):
    with pytest.warns(RuntimeWarning, match=f"1 of 2 samples.*{cause}") as caught:
        statistic, pvalue = jarque_bera([VALUES, row], axis=1, nan_policy="omit")
    assert len(caught) == 1
    assert np.isnan([statistic, pvalue]).tolist() == [[False, True]] * 2


def test_nan_propagates_in_silence_and_no_slices_give_no_results():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert np.isnan(jarque_bera([*VALUES, np.nan])).all()
        assert jarque_bera(np.empty((0, 9)), axis=1).pvalue.shape == (0,)
    with pytest.warns(RuntimeWarning, match="fewer than 4"):
        assert np.isnan(jarque_bera([])).all()


@pytest.mark.parametrize(
    ("x", "options", "cause"),
    [
        ([*VALUES, np.nan], {"nan_policy": "raise"}, "nan values"),
        (VALUES, {"nan_policy": "drop"}, "nan_policy"),
        (VALUES, {"axis": 1}, "out of bounds"),
        (VALUES, {"method": "JB"}, "'LM' or 'ALM'"),
        (["a", "b"], {}, "not a number"),
    ],
)
def test_bad_calls_name_the_cause(x, options, cause):
    with pytest.raises(ValueError, match=cause):
        jarque_bera(x, **options)


def test_jb_test_points_here_for_a_matrix():
    with pytest.raises(ValueError, match="jarque_bera"):
        jb_test(np.ones((5, 5)))
