"""What is said of a GARCH fit. Expected: the share of the excess kurtosis, by hand."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from jbcore.inference.models.garch import GarchFit
from tests.inference.designs import dated, gjr_garch
from tests.inference.samples import find

RETURNS = gjr_garch(np.random.default_rng(1).normal(size=300), alpha=0.2, beta=0.7)


@pytest.mark.parametrize(
    ("before", "after", "start", "end"),
    [
        (3.19, 3.0, "is 3.2 before", "there is no excess to explain."),
        (3.21, 3.0, "falls from 3.2 to 3.0", "explains all of the excess over 3."),
        (7.0, 4.0, "falls from 7.0 to 4.0", "explains 75% of the excess over 3."),
        (7.0, 3.001, "falls from 7.0 to 3.0", "explains 99% of the excess over 3."),
        (5.0, 6.0, "goes from 5.0 to 6.0", "explains none of the excess over 3."),
        (5.0, 5.0, "goes from 5.0 to 5.0", "explains none of the excess over 3."),
    ],
)
def test_the_share_of_the_excess_kurtosis_that_volatility_explains(before, after, start, end):
    result = SimpleNamespace(unstandardised_kurtosis=before, kurtosis=after)
    lesson = GarchFit(
        model=None, data=None, residuals=None, notes=(), series=None, result=result
    ).lesson
    assert lesson.startswith(f"Raw kurtosis {start}")
    assert lesson.endswith(end)


def test_the_notes_name_a_chosen_order_and_a_gap():
    plain = find(dated(RETURNS), garch=True)
    assert (plain.remarks, plain.subject.order, plain.result.n) == ((), 0, 300)
    finding = find(dated(np.where(np.arange(300) == 99, np.nan, RETURNS)), garch=True, series=True)
    order, gap = finding.remarks
    assert order == f"The order of the mean, {finding.subject.order}, was chosen by AICc."
    assert gap.startswith("The series has 1 gap.")


def test_the_mean_gets_lags_only_as_they_were_asked_for():
    data = dated(RETURNS + 0.6 * np.roll(RETURNS, 1)).assign(firm="A")
    assert find(data, garch=True).result.order == 0
    assert find(data, garch=True, series=True).result.order > 0
    assert find(data, garch=True, series=True, order=2).result.order == 2


def test_one_of_several_stacked_series_can_be_fitted():
    data = pd.concat([dated(RETURNS.cumsum()).assign(firm=name) for name in "AB"])
    first = {"transform": "differences", "transform_first": True}
    assert find(data, where="firm=A", garch=True, **first).result.n == 299
