"""The shocks of a series with gaps. Expected: statsmodels' least squares on the complete lags."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.formula.api import ols

from tests.inference.designs import dated, long
from tests.inference.samples import NORMAL, find, noise

WALK = 50 + NORMAL.cumsum()


def with_holes(*places):
    values = WALK.copy()
    values[list(places)] = np.nan
    return values


def ar1_shocks(series):
    return ols("y ~ lag", pd.DataFrame({"y": series, "lag": pd.Series(series).shift()})).fit().resid


@pytest.mark.parametrize(
    ("holes", "transform", "gaps"),
    [
        ([], "none", ""),
        ([0, 39], "none", ""),
        ([10], "none", "1 gap"),
        ([10, 11, 12, 30], "none", "2 gaps"),
        ([], "differences", ""),
        ([1], "differences", "1 gap"),
        ([10, 30], "differences", "2 gaps"),
    ],
)
@pytest.mark.parametrize("fields", [{}, {"id": "firm"}], ids=["one series", "stacked"])
def test_no_lag_or_difference_spans_a_gap(holes, transform, gaps, fields):
    values = with_holes(*holes)
    data = dated(values).assign(firm="A")
    finding = find(data, series=True, order=1, transform=transform, **fields)
    series = pd.Series(values).diff() if transform == "differences" else pd.Series(values)
    expected = ar1_shocks(series)
    np.testing.assert_allclose(finding.sample.values, expected, atol=1e-9)
    assert finding.sample.positions.tolist() == expected.index.tolist()
    first, *others = finding.remarks
    assert first == f"The order, 1, was given; {series.count()} values gave {expected.size} shocks."
    assert [note.split(".")[0] for note in others] == ([f"The series has {gaps}"] if gaps else [])


def test_the_break_between_two_series_is_no_gap():
    data = {"y": WALK, "firm": np.repeat(["A", "B"], 20)}
    finding = find(data, series=True, order=1, id="firm")
    assert finding.remarks == ("The order, 1, was given; 40 values gave 38 shocks.",)


def test_an_order_that_was_not_given_is_said_to_be_chosen():
    finding = find(WALK, series=True)
    assert finding.remarks[0].startswith(f"The order, {finding.result.order}, was chosen by AICc")


def test_the_retest_leaves_out_the_farthest_shock():
    finding, shocks = find(WALK, series=True, order=1), ar1_shocks(WALK)
    expected = stats.jarque_bera(shocks.drop(shocks.abs().idxmax())).statistic
    assert finding.without_farthest.lm == pytest.approx(expected)
    assert finding.fit.residual_df == 38
    assert finding.fit.null_samples(finding.result) == "normal series with 39 shocks"


@pytest.mark.parametrize(("steps", "highest"), [(7, 1), (16, 2), (24, 3)])
def test_stacked_series_get_a_lag_for_every_eight_steps_at_most(steps, highest):
    seasonal = (
        np.tile(noise(20, 1).reshape(5, 4), 6)[:, :steps] + noise(5 * steps).reshape(5, -1) / 9
    )
    finding = find(long(seasonal), series=True, id="subject")
    assert finding.result.order == highest
    assert "the highest that such short series allow" in finding.remarks[0]
    assert find(long(seasonal), series=True, id="subject", order=3).result.order == 3


def test_a_series_without_values_is_refused_in_words():
    with pytest.raises(ValueError, match="at least 20"):
        find({"y": [1.5, 2.5, np.nan], "k": [1, 1, 2]}, series=True, where="k=2")


def test_an_order_that_only_reaches_the_limit_was_chosen_by_aicc(monkeypatch):
    order = find(WALK, series=True).result.order
    monkeypatch.setattr("jbcore.inference.models.autoregression._highest_order", lambda data: order)
    assert "chosen by AICc" in find(WALK, series=True).remarks[0]
