"""What is taken down a column. Expected: NumPy and pandas, on the same numbers."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from jbcore.analysis import Request
from jbcore.data import DataError, read_text
from jbcore.inference.layout import Layout
from jbcore.inference.plan import Plan
from tests.inference.designs import dated, table_of
from tests.inference.samples import NORMAL, SKEWED, find, taken

BEFORE, AFTER = 20 + NORMAL, 20 + NORMAL + SKEWED[::-1]
SQUARES = np.arange(1.0, 25) ** 2


@pytest.mark.parametrize(
    ("transform", "function"), [("none", np.array), ("log", np.log), ("differences", np.diff)]
)
def test_a_paired_difference_is_the_tested_column_minus_the_other(transform, function):
    finding = find({"y": AFTER, "before": BEFORE}, minus="before", transform=transform)
    expected = function(AFTER) - function(BEFORE)
    np.testing.assert_allclose(finding.sample.values, expected, atol=1e-12)
    assert finding.result.skewness == pytest.approx(stats.skew(expected))


def test_a_row_that_lacks_any_column_used_is_left_out_counted_and_named():
    table = read_text("y,x,g,keep\n1,2,a,1\nn/a,3,a,1\n4,,b,1\n8,5,,1\n16,7,b,1\n,1,a,0\n32,11,a,1")
    data = taken(table, regressors="x", factors="g", where="keep=1", transform="differences")
    assert (data.values.tolist(), data.regressors["x"].tolist()) == ([15, 16], [5, 4])
    assert (data.factors["g"].tolist(), data.sample.n_missing) == ([1, 0], 3)
    assert [cells.rows for cells in data.sample.left_out] == [(3,)]
    assert (
        data.sample.notes[-1]
        == '3 rows left out for lack of a value in one of "y", "x" and "g": rows 3 to 5.'
    )


def test_warnings_say_which_column_they_concern_if_several_are_used():
    table = table_of({"y": [*BEFORE[:9], -999], "x": [-999, *AFTER[:9]]})
    (on_y,), (on_x,) = table.sample("y").warnings, table.sample("x").warnings
    assert taken(table).sample.warnings == (on_y,)
    assert taken(table, minus="x").sample.warnings == (f'"y": {on_y}', f'"x": {on_x}')


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"regressors": "x", "transform": "sqrt"}, [1, 2, 4]),
        ({"regressors": "x", "transform": "sqrt", "raw_regressors": True}, [1, 4, 16]),
        ({"regressors": "x", "transform": "differences", "raw_regressors": True}, [4, 16]),
        ({"regressors": "x"}, [1, 4, 16]),
    ],
)
def test_regressors_are_transformed_alike_unless_they_are_raw(fields, expected):
    assert taken({"y": SKEWED[:3], "x": [1, 4, 16]}, **fields).regressors["x"].tolist() == expected


@pytest.mark.parametrize(
    ("x", "cube"), [([-2e200, 1e200, 0], [-1, 0.125, 0]), ([0, 0, 0], [0, 0, 0])]
)
def test_a_power_is_scaled_so_that_it_cannot_overflow(x, cube):
    assert taken({"y": SKEWED[:3], "x": x}, regressors="x^3").regressors["x^3"].tolist() == cube


def test_a_class_with_a_count_of_0_is_not_transformed():
    data = taken({"y": [0, 1, 4, 9], "n": [0, 1, 5, 2]}, counts="n", transform="log")
    np.testing.assert_allclose(data.values, np.log([1, 4, 9]))
    assert (data.counts.tolist(), data.sample.n_missing) == ([1, 5, 2], 0)


@pytest.mark.parametrize(
    ("counts", "cause"),
    [
        ([3, -1, -2], '"n" is -1 in row 2'),
        ([3, 2, 0.5], '"n" is 0.5 in row 3'),
        ([2.0**52, 2.0**52 - 1, 1], "sum to more"),
    ],
)
def test_counts_must_be_whole_not_negative_and_exact_in_their_sum(counts, cause):
    with pytest.raises(DataError, match=cause):
        taken({"y": [1.5, 2.5, 4.5], "n": counts}, counts="n")


def gaps_after(data):
    """The positions of the values that a gap follows."""
    return data.sample.positions[:-1][np.diff(data.time) > 1].tolist()


def test_a_row_without_a_regressor_or_outside_the_conditions_leaves_a_gap():
    place = np.arange(24)
    data = pd.DataFrame(
        {"y": SQUARES, "x": np.where(place == 5, np.nan, NORMAL[:24]), "ok": place != 9}
    )
    data = data.astype({"ok": int})
    assert gaps_after(taken(data, series=True, regressors="x")) == [4]
    assert gaps_after(taken(data, series=True, where="ok=1")) == [8]
    assert gaps_after(taken(data.assign(g=1 - data.ok), series=True, group_by="g")) == []


def test_dates_decide_where_a_filtered_series_has_gaps():
    one_firm = dated(SQUARES).assign(firm="A")
    data = pd.concat([one_firm[:12], one_firm.assign(firm="B"), one_firm[12:]])
    assert gaps_after(taken(data, series=True, where="firm=A")) == []


def test_transforming_first_keeps_each_rows_own_difference():
    data = pd.DataFrame({"y": SQUARES, "z": -SQUARES, "g": list("ab") * 12})
    data.loc[[4, 9], "y"] = np.nan
    request = Request(
        columns=["y", "z"], group_by="g", transform="differences", transform_first=True
    )
    for sample in Plan(Layout(table_of(data)), request).samples:
        column, rows = sample.description.column, data.g == sample.description.group
        expected = data[column].dropna().diff()[rows].dropna()
        assert sample.take().values.tolist() == expected.tolist()
        assert sample.take().sample.n_missing == data[column][rows].isna().sum()
    within = taken(data, columns="z", group_by="g", transform="differences")
    assert within.values.tolist() == np.diff(-SQUARES[::2]).tolist()


def test_a_logarithm_is_taken_of_the_chosen_rows_only():
    data = taken({"y": [-1, 1, 4]}, where="y>0", transform="log", transform_first=True)
    assert data.values.tolist() == [0, np.log(4)]


def test_rows_chosen_after_the_transform_follow_one_another_unless_some_are_skipped():
    place = np.arange(60)
    data = {"y": place**2.0, "chosen": ((place % 3 == 1) & (place != 31)).astype(int)}
    fields = {"where": "chosen=1", "transform": "differences", "transform_first": True}
    assert gaps_after(taken(data, series=True, **fields)) == [28]
    firms = {**data, "chosen": (place % 6 % 4 == 1).astype(int), "firm": np.repeat(["A", "B"], 30)}
    assert gaps_after(taken(firms, series=True, id="firm", **fields)) == [29]


def test_a_frequency_table_keeps_to_the_conditions_and_its_classes_may_count_upwards():
    data = taken({"y": np.arange(1, 21), "n": [2, 5, 3, 9] * 5}, counts="n", where="y<16")
    assert (data.values.size, data.sample.warnings, data.sample.notes) == (15, (), ())


def test_a_regressor_is_transformed_over_the_chosen_rows():
    data = {"y": SQUARES[:4], "x": [1, 4, 16, 64], "g": list("abaa")}
    assert taken(data, regressors="x", where="g=a", transform="differences").regressors[
        "x"
    ].tolist() == [15, 48]


def test_cells_left_out_of_the_subtracted_column_are_reported_for_the_chosen_rows():
    table = read_text("y,x,g\n1.5,2,a\n2.5,<1,a\n4.5,<1,b\n3.5,7,a\n0.5,3,a")
    assert [cells.rows for cells in taken(table, minus="x", where="g=a").sample.left_out] == [(3,)]


@pytest.mark.parametrize("fields", [{}, {"regressors": "x"}], ids=["alone", "with a regressor"])
def test_what_the_reader_says_of_a_series_is_passed_on(fields):
    table = table_of(dated(SQUARES).assign(x=NORMAL[:24]).iloc[[*range(23, 0, -1), 1]])
    own, sample = table.sample("y", series=True), taken(table, series=True, **fields).sample
    assert own.warnings != table.sample("y").warnings
    assert (sample.warnings, sample.notes) == (own.warnings, own.notes)


@pytest.mark.parametrize(
    ("fields", "is_stacked"),
    [
        ({"factors": "firm"}, False),
        ({"factors": "firm", "series": True}, True),
        ({"factors": "firm", "transform": "differences"}, True),
        ({"group_by": "firm", "transform": "differences"}, False),
        ({"group_by": "firm", "transform": "differences", "transform_first": True}, True),
        ({"where": "firm=A", "transform": "differences", "transform_first": True}, True),
        ({"where": "x>-9", "transform": "differences", "transform_first": True}, False),
        (
            {
                "where": "x>-9",
                "factors": "firm",
                "transform": "differences",
                "transform_first": True,
            },
            True,
        ),
        ({"where": "firm=A", "factors": "half", "transform": "differences"}, False),
        ({"regressors": "only_a", "factors": "half", "transform": "differences"}, False),
    ],
)
def test_series_are_kept_apart_where_order_matters_and_the_request_names_them(fields, is_stacked):
    data = {
        "y": SQUARES,
        "x": NORMAL[:24],
        "firm": np.repeat(["A", "B"], 12),
        "week": np.arange(24) % 12,
    }
    data |= {"half": list("uv") * 6 + list("vu") * 6, "only_a": [*NORMAL[:12], *[np.nan] * 12]}
    assert (taken(data, **fields).series is not None) == is_stacked


@pytest.mark.parametrize(
    ("regressors", "is_centred"),
    [(["x", "x^2", "x^3"], True), (["x^2", "x^3"], False), (["x", "x^3"], False)],
)
def test_a_power_is_centred_only_if_the_lower_ones_make_that_the_same_model(regressors, is_centred):
    x = np.array([1.0, 2, 9])
    cube = taken({"y": SKEWED[:3], "x": x}, regressors=regressors).regressors["x^3"]
    np.testing.assert_allclose(cube, ((x - 4 * is_centred) / 9) ** 3)


def test_no_rows_chosen_after_the_transform_give_no_steps_in_time():
    first = {"transform": "differences", "transform_first": True}
    assert taken({"y": SQUARES}, where="y=1", series=True, **first).time.size == 0


def test_a_filter_marks_series_only_if_it_is_on_labels_and_comes_after_the_transform():
    blocks = {
        "y": SQUARES,
        "size": np.repeat([1.5, 2.5, 7.5], [2, 8, 14]),
        "firm": np.repeat(list("ABC"), 8),
    }
    steps = {"transform": "differences"}
    assert taken(blocks, where="size>2", transform_first=True, **steps).series is None
    assert taken(blocks, where="firm!=A", **steps).series is None
    assert taken(blocks, where="firm!=A", transform_first=True, **steps).series is not None
