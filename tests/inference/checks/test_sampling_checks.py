"""Censored values, skipped rows and stacked series, on tables made to show each or not."""

import warnings

import numpy as np
import pandas as pd
import pytest

from jbcore.inference.checks import censoring, skipped_rows, stacked_series
from tests.inference.designs import dated
from tests.inference.samples import NORMAL, case_of, changes, noise

PRICES = dated(50 + NORMAL).assign(
    day=lambda frame: frame.date.dt.day_name(), x=np.arange(1, 41) / 7
)
PANEL = pd.concat(
    [dated(level + noise(20, level)).assign(firm=name) for name, level in [("A", 20), ("B", 21)]]
)


@pytest.mark.parametrize(
    ("n", "censored", "start"),
    [
        (100, 0, None),
        (100, 1, "1 censored value was "),
        (101, 1, None),
        (101, 2, "2 censored values were"),
    ],
)
def test_censored_values_count_from_a_tenth_of_the_root_of_n(n, censored, start):
    found = censoring.check(case_of(["n/a", *["<-3"] * censored, *map(str, noise(n))]))
    assert (found and found.text[: len(start)]) == start


@pytest.mark.parametrize(
    ("fields", "text", "general"),
    [
        ({"where": "day=Monday"}, "from Monday to Monday,", "from each chosen row to the next"),
        ({"where": ["day=Monday", "x>0.1"]}, "from Monday to Monday,", "from each chosen row"),
        ({"where": "day!=Monday"}, "from each chosen row", "from each chosen row"),
        (
            {"group_by": "day"},
            "from Monday to Monday,",
            "within each group, as from Monday to Monday,",
        ),
        (
            {"group_by": "day", "where": "day=Friday"},
            "from each chosen row",
            "from each chosen row",
        ),
    ],
)
def test_returns_across_skipped_rows_are_named(fields, text, general):
    case = case_of(PRICES, transform="log-returns", **fields)
    found = skipped_rows.check(case)
    assert found.text.startswith(f"These log returns run {text}")
    assert found.general_text.startswith(f"These log returns run {general}")
    assert changes(case, found.next_steps) == [{"transform_first": True}]


def test_one_skipped_row_is_enough():
    assert skipped_rows.check(case_of(PRICES, transform="returns", where="x!=1"))


@pytest.mark.parametrize(
    ("data", "fields"),
    [
        (PRICES, {}),
        (PRICES, {"where": "x>1"}),
        (PRICES, {"where": "day=Monday", "transform": "log"}),
        (PRICES, {"where": "day=Monday", "transform_first": True}),
        (PRICES, {"where": "day=Monday", "columns": ["y", "x"], "by_row": True}),
        (
            PRICES.assign(z=50 - NORMAL, w=9 + noise(40, 1)),
            {"where": "day=Monday", "columns": ["y", "z", "w"], "repeated": True},
        ),
        (PANEL.sort_values("date"), {"where": "firm=B"}),
        (PANEL, {"where": "date>2015-01-10", "id": "firm"}),
    ],
)
def test_no_rows_are_skipped(data, fields):
    assert skipped_rows.check(case_of(data, **{"transform": "returns", **fields})) is None


@pytest.mark.parametrize(
    ("fields", "what"), [({"transform": "log-returns"}, "log returns"), ({"series": True}, "lags")]
)
def test_repeated_dates_show_stacked_series(fields, what):
    case = case_of(PANEL, **fields)
    found = stacked_series.check(case)
    assert f'a series for each "firm", and the {what} run from one' in found.caution.text
    assert changes(case, found.caution.next_steps) == [{"id": "firm"}, {"group_by": ("firm",)}]
    assert (found.columns, found.can_hide_departure) == (("firm",), True)


def test_the_steps_keep_the_other_factors_and_groups():
    case = case_of(
        PANEL.assign(half=list("uv") * 20, all="a"),
        transform="returns",
        factors="half",
        group_by="all",
    )
    steps = stacked_series.check(case).caution.next_steps
    assert changes(case, steps) == [{"id": "firm"}, {"group_by": ("all", "firm")}]


@pytest.mark.parametrize(("leap", "is_stacked"), [(5.5, False), (6.5, True)])
def test_without_dates_series_show_by_leaps_of_six_usual_steps(leap, is_stacked):
    walk = np.cumsum(np.where(NORMAL[:20] > 0, 1.0, -1.0))
    data = {"y": np.column_stack([walk, walk + leap]).ravel(), "firm": ["A", "B"] * 20}
    assert (stacked_series.check(case_of(data, transform="differences")) is not None) == is_stacked


@pytest.mark.parametrize(
    ("data", "fields"),
    [
        (PANEL, {}),
        (PANEL, {"transform": "returns", "id": "firm"}),
        (
            PANEL.assign(z=9 + NORMAL, w=9 - NORMAL),
            {"transform": "returns", "columns": ["y", "z", "w"], "repeated": True},
        ),
        (PRICES.assign(y=PRICES.y + 99 * (PRICES.day == "Monday")), {"transform": "returns"}),
    ],
)
def test_no_series_are_mixed(data, fields):
    assert stacked_series.check(case_of(data, **fields)) is None


def test_a_factor_that_marks_series_stops_being_one():
    walk = np.cumsum(np.where(NORMAL[:20] > 0, 1.0, -1.0))
    data = {"y": np.column_stack([walk, walk + 9]).ravel(), "firm": ["A", "B"] * 20}
    case = case_of(data, transform="differences", factors="firm")
    steps = stacked_series.check(case).caution.next_steps
    assert changes(case, steps) == [
        {"factors": (), "id": "firm"},
        {"factors": (), "group_by": ("firm",)},
    ]


def test_leaps_are_judged_by_medians_in_the_order_of_the_file():
    walk = np.arange(40.0) + 500 * (np.arange(40) >= 30)  # One wild step in each series.
    firms = {"firm": ["A", "B"] * 40}
    apart = case_of(
        {"y": np.column_stack([walk, walk + 9]).ravel(), **firms}, transform="differences"
    )
    together = case_of(
        {"y": np.column_stack([walk, walk + 0.4]).ravel(), **firms}, transform="differences"
    )
    assert stacked_series.check(apart)
    assert stacked_series.check(together) is None


def test_series_that_are_kept_apart_already_are_not_looked_into_again():
    data = PANEL.assign(copy=PANEL.firm)
    assert stacked_series.check(case_of(data, transform="returns", id="firm")) is None


@pytest.mark.parametrize(("firms", "expected"), [("AABBCCDD", True), ("AABBCCDE", False)])
def test_series_with_repeated_times_have_two_rows_each_on_average(firms, expected):
    case = case_of({"y": noise(8), "firm": list(firms), "week": [1, 2] * 4})
    assert stacked_series._marks_series(case, "firm") == expected


@pytest.mark.parametrize("firms", ["AAAAAAAA", "ABCDEFGH"])
def test_no_leap_is_found_without_steps_both_between_and_within_groups(firms):
    with warnings.catch_warnings(action="error"):
        assert not stacked_series._marks_series(
            case_of({"y": noise(8), "firm": list(firms)}), "firm"
        )


def test_pooled_groups_have_no_first_label_to_go_by():
    data = PRICES.assign(half=np.repeat(["u", "v"], 20))
    case = case_of(data, transform="returns", where="day=Monday", group_by="half", pool=True)
    assert "as from one row to one row," in skipped_rows.check(case).general_text
