"""Several series in one column. Expected: pandas' differences within each firm."""

import numpy as np
import pandas as pd
import pytest

from tests.inference.samples import NORMAL, taken

PANEL = pd.DataFrame({"firm": ["A", "B"] * 20, "week": np.repeat(np.arange(1, 21), 2), "y": NORMAL})
REPEATED = "Times are repeated within a series. Check that it is only one."
UNDATED = "Some rows have no time, so the order of the file was trusted."


def differences(data):
    return taken(data, id="firm", transform="differences")


def test_each_series_is_put_in_the_order_of_time_and_differenced_by_itself():
    newest_first = PANEL[::-1].reset_index(drop=True)
    data = differences(newest_first)
    expected = newest_first[::-1].groupby("firm").y.diff().dropna()
    np.testing.assert_allclose(data.values, expected[data.sample.positions])
    assert (data.n, data.series.tolist()) == (38, [0] * 19 + [1] * 19)
    np.testing.assert_array_equal(data.sample.rows, data.sample.positions + 1)
    assert (data.sample.transform, data.sample.dated, data.sample.warnings) == (
        "differences",
        True,
        (),
    )
    assert 'Each "firm" is a series of its own, in the order of time.' in data.sample.notes[-1]


def test_without_times_the_order_of_the_file_is_used_and_said():
    data = differences(PANEL.drop(columns="week"))
    np.testing.assert_allclose(data.values, [*np.diff(NORMAL[::2]), *np.diff(NORMAL[1::2])])
    assert (data.sample.dated, data.sample.warnings) == (False, ())
    assert "in the order of the file." in data.sample.notes[-1]


@pytest.mark.parametrize(
    "data",
    [PANEL.drop(10), PANEL.assign(y=PANEL.y.mask(PANEL.index == 10))],
    ids=["no row", "no value"],
)
def test_a_skipped_week_is_a_gap_and_so_is_the_step_to_the_next_series(data):
    found = differences(data)
    assert np.flatnonzero(found.spans_gap).tolist() == [4]
    assert np.flatnonzero(np.diff(found.time) > 1).tolist() == [3, 17]


@pytest.mark.parametrize(
    ("weeks", "warning"),
    [(PANEL.week // 2, REPEATED), (PANEL.week.mask(PANEL.index == 10), UNDATED)],
    ids=["repeated", "missing"],
)
def test_times_that_cannot_order_a_series_are_warned_of(weeks, warning):
    assert differences(PANEL.assign(week=weeks)).sample.warnings == (warning,)


def test_what_was_said_of_the_column_is_kept():
    data = differences(PANEL.assign(y=[-999, np.nan, *NORMAL[2:]]))
    assert "-999" in data.sample.warnings[0].replace("−", "-")
    assert data.sample.notes[0].startswith("1 row left out")


def test_no_gap_is_guessed_once_a_row_has_no_time():
    data = PANEL.assign(week=PANEL.week.mask(PANEL.index == 39)).drop(10)
    assert not differences(data).spans_gap.any()


def test_doubts_about_the_dates_are_passed_on(monkeypatch):
    monkeypatch.setattr("jbcore.data.Table.time_warnings", lambda table: ("Check the dates.",))
    assert differences(PANEL).sample.warnings == ("Check the dates.",)
