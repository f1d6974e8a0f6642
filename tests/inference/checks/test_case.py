"""What the checks are given, and the order in which they run."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from jbcore.inference import checks
from tests.inference.samples import case_of, changes, noise

DATA = pd.DataFrame(
    {
        "y": 9 + noise(24),
        "x": 9 + noise(24, 1),
        "z": 9 + noise(24, 2),
        "g": list("ab") * 12,
        "h": list("uuv") * 8,
    }
)


def test_the_scores_and_the_levels_are_those_of_what_is_tested():
    case = case_of(DATA, series=True, order=1)
    np.testing.assert_allclose(case.scores, stats.zscore(case.fit.residuals.values))
    assert case.levels_of("g").tolist() == [1, 0] * 11 + [1]
    assert case.order.steps_per_series == 23


@pytest.mark.parametrize(
    ("fields", "unused"),
    [
        ({}, ["g", "h"]),
        ({"id": "g"}, ["h"]),
        ({"factors": "g"}, ["h"]),
        ({"group_by": "h"}, ["g"]),
        ({"columns": None, "by_row": True}, []),
    ],
)
def test_the_unused_groupings(fields, unused):
    case = case_of(DATA, **fields)
    assert (list(case.unused_groupings), case.is_rating) == (unused, False)


@pytest.mark.parametrize("together", ["by_row", "pool", "repeated"])
def test_a_step_keeps_all_columns_that_work_together(together):
    case = case_of(DATA, columns=None, **{together: True})
    assert changes(case, case.step("Log", transform="log")) == [{"transform": "log"}]


def test_a_step_names_its_column_only_if_there_are_others():
    for data, named in [(DATA, {"columns": ("y",)}), (DATA[["y"]], {})]:
        case = case_of(data, columns=None)
        assert changes(case, case.step("Log", transform="log")) == [named | {"transform": "log"}]


def test_every_check_runs_and_before_those_that_its_violation_mimics():
    def names(listed):
        return " ".join(check.__module__.rpartition(".")[2] for check in listed)

    assert names(checks.ASSUMPTION_CHECKS) == (
        "stacked_series pairs groups curve slopes spread mean_shift dependence group_spreads "
        "spread_shift volatility"
    )
    assert names(checks.SAMPLING_CHECKS) == "censoring skipped_rows"
    assert names(checks.DECISION_CHECKS) == "second_opinion ties one_point power"
