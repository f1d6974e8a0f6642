"""The part that each column plays. Expected: the documented rules, on tables made to meet them."""

import numpy as np
import pandas as pd
import pytest

from jbcore.analysis import Request
from jbcore.data import DataError, read_text
from jbcore.inference import roles
from jbcore.inference.remarks import Remarks
from tests.inference.designs import table_of

MEASURED = np.random.default_rng(1).normal(size=(6, 62))
TABLE = table_of(
    {"id": np.arange(101, 113), "y": MEASURED[0, :12], "x": MEASURED[1, :12], "g": list("abc") * 4}
)


def cycle(count, rows, text=False):
    """A column that goes through this many codes or labels again and again."""
    codes = np.arange(rows) % count
    return [f"k{code}" for code in codes] if text else codes


@pytest.mark.parametrize(
    ("fields", "columns"),
    [
        ({}, ["id", "y", "x"]),
        ({"by_row": True}, ["y", "x"]),
        ({"repeated": True}, ["y", "x"]),
        ({"regressors": "x^2", "id": "id"}, ["y"]),
        ({"columns": ["x", "y", "x"]}, ["x", "y"]),
        ({"columns": ["g", "y"]}, ["g", "y"]),  # The text is refused later, and stops no other.
    ],
)
def test_the_tested_columns(fields, columns):
    assert roles.tested_columns(TABLE, Request(**fields)) == columns


@pytest.mark.parametrize(
    ("part", "cause"),
    [
        ("group_by", "grouped by itself"),
        ("factors", "its own predictor"),
        ("regressors", "its own predictor"),
        ("minus", "subtracted from itself"),
        ("id", "its own ID"),
        ("counts", "its own counts"),
    ],
)
def test_a_tested_column_can_have_no_other_part(part, cause):
    with pytest.raises(DataError, match=f'"y" cannot be {cause}'):
        roles.tested_columns(TABLE, Request(columns="y", **{part: "y"}))


@pytest.mark.parametrize("fields", [{"minus": "x"}, {"by_row": True}, {"repeated": True}])
def test_text_is_refused_at_once_where_columns_work_together(fields):
    with pytest.raises(DataError, match='"g"'):
        roles.tested_columns(TABLE, Request(columns=["y", "g"], **fields))


def test_some_column_must_be_left_to_test():
    with pytest.raises(DataError, match="No numeric column is left"):
        roles.tested_columns(TABLE, Request(regressors=["id", "y", "x"]))


def settled(table, **fields):
    remarks = Remarks()
    return roles.with_factors_settled(table, Request(**fields), remarks), remarks


def test_text_becomes_a_factor_but_a_date_or_a_power_does_not():
    request, remarks = settled(TABLE, regressors=["g", "x"])
    assert (request.factors, request.regressors) == (("g",), ("x",))
    assert remarks == Remarks(notes=['"g" holds text, so it is a factor.'])
    assert settled(TABLE, regressors="g^2")[0].factors == ()
    dates = read_text("day,y\n2020-01-01,1\n2020-01-02,3\n2020-01-03,2")
    assert settled(dates, regressors="day")[0].factors == ()


def test_declared_categories_become_a_factor():
    table = table_of({"y": MEASURED[0, :12], "dose": pd.Categorical(cycle(3, 12))})
    request, remarks = settled(table, regressors="dose")
    assert request.factors == ("dose",)
    assert remarks == Remarks(notes=['"dose" is declared as categories, so it is a factor.'])


@pytest.mark.parametrize(
    ("values", "is_warned_of"),
    [
        (cycle(2, 26), False),
        (cycle(3, 6), True),
        (cycle(3, 5), False),
        (cycle(12, 26), True),
        (cycle(13, 26), False),
        (cycle(3, 26) / 2, False),
        (np.append(cycle(3, 26), np.nan), True),
    ],
)
def test_a_slope_on_three_to_twelve_repeated_codes_is_warned_of(values, is_warned_of):
    table = table_of({"y": MEASURED[0, : values.size], "x": values})
    request, remarks = settled(table, regressors="x")
    assert request.regressors == ("x",)
    assert any('"x" takes only the values 0, ' in text for text in remarks.warnings) == is_warned_of


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"factors": "x", "regressors": "x^2"}, "both a factor and a regressor"),
        ({"id": "g", "factors": "g"}, "names the subjects"),
        ({"id": "g", "group_by": "g"}, "names the subjects"),
    ],
)
def test_a_column_has_one_part_in_a_model(fields, cause):
    with pytest.raises(DataError, match=cause):
        settled(TABLE, **fields)


@pytest.mark.parametrize("part", ["id", "factors", "group_by"])
def test_labels_that_look_alike_are_warned_of_in_any_part(part):
    table = read_text("y,g\n1.5,drug\n2.5,Drug\n3.5,none\n2.1,none\n1.1,drug")
    assert settled(table, **{part: "g"})[1].warnings == list(table.label_warnings("g")) != []


@pytest.mark.parametrize(
    ("text", "label"),
    [
        ("id,name,a\n7,P,1.5\n8,Q,2.5", "id"),
        ("a,name,patient\n1.5,P,7\n2.5,Q,8", "name"),
        ("t,a\n1,1.5\n2,2.5\n3,0.5\n4,0.7\n5,0.1\n6,2.7\n7,1.2\n8,1.9", "t"),
        ("a,patient\n1.5,7\n2.5,8", "patient"),
        ("a,b\n1.5,1\n2.5,2\n0.5,3\n0.7,4\n1.1,5\n0.2,6\n0.9,7\n3.1,8\n2.2,9\n1.3,10", None),
    ],
)
def test_the_column_that_names_the_rows(text, label):
    assert roles.row_label_column(read_text(text)) == label


@pytest.mark.parametrize(
    ("rows", "columns", "is_hinted"),
    [(3, 4, True), (3, 3, False), (4, 19, False), (4, 20, True), (12, 60, True), (13, 65, False)],
)
def test_a_wide_and_short_table_gets_the_hint_to_test_by_row(rows, columns, is_hinted):
    values = np.random.default_rng(1).normal(size=(columns, rows))
    hint = roles.rows_hint(table_of({f"v{i}": column for i, column in enumerate(values)}))
    assert (f"only {rows} rows but {columns} numeric columns" in hint) == is_hinted


@pytest.mark.parametrize(
    ("others", "expected"),
    [
        ({"a": cycle(2, 62)}, "a"),
        ({"a": cycle(1, 62)}, None),
        ({"a": cycle(12, 62)}, "a"),
        ({"a": cycle(13, 62)}, None),
        ({"a": cycle(30, 60, text=True)}, "a"),
        ({"a": cycle(30, 59, text=True)}, None),
        ({"a": cycle(31, 62, text=True)}, None),
        ({"a": ["k", ""] * 10}, None),
        ({"a": pd.Categorical(cycle(13, 62))}, "a"),
        ({"a": cycle(2, 20), "b": cycle(3, 20, text=True)}, "b"),
        ({"a": cycle(3, 20, text=True), "Arm": cycle(2, 20)}, "Arm"),
        ({"a": ["2020-01-01", "2020-01-02"] * 10, "b": cycle(2, 20)}, "b"),
        ({"a": [1, 2, np.inf, 1] * 5, "b": cycle(2, 20)}, "b"),
    ],
)
def test_the_obvious_groups_are_few_and_best_named_and_labelled(others, expected):
    rows = len(others["a"])
    assert roles.obvious_groups(table_of({"y": cycle(2, rows), **others}), "y") == expected


LONG = table_of(
    {
        "site": np.repeat(["A", "B"], 12),
        "patient": np.repeat([f"P{i}" for i in range(8)], 3),
        "sex": np.repeat(list("fm") * 4, 3),
        "treatment type": list("xxy") * 8,
        "arm": np.repeat(["drug", "none"], 12),
        "group": np.repeat(list("uuvv") * 2, 3),
        "visit": list("abc") * 8,
        "rater": list("rst") * 8,
        "y": MEASURED[0, :24],
    }
)


def test_the_obvious_subjects_are_the_finest_and_never_the_tested_column():
    assert roles.obvious_id(LONG, "y") == "patient"
    assert roles.obvious_id(LONG, "patient") == "site"
    assert roles.obvious_id(TABLE, "y") is None


def test_the_obvious_effects_are_one_occasion_and_one_group_of_subjects():
    assert roles.obvious_effects(LONG, "patient", "y") == ["visit", "arm"]
    assert roles.obvious_effects(LONG, "patient", "visit") == ["rater", "arm"]


@pytest.mark.parametrize(
    ("names", "measurements", "partner"),
    [
        (["age", "Visit1", "visit_2"], ["Visit1", "visit_2"], None),
        (["age", "before", "after"], ["before", "after"], "before"),
        (["left", "right"], ["left", "right"], "left"),
        (["only"], ["only"], None),
    ],
)
def test_the_obvious_measurements_and_the_partner_of_the_last(names, measurements, partner):
    columns = dict(zip(names, MEASURED, strict=False))
    assert roles.obvious_measurements(table_of({"id": np.arange(62), **columns})) == measurements
    assert roles.obvious_partner(table_of(columns), names[-1]) == partner


def test_a_leading_counter_is_no_measurement():
    table = table_of({"t": np.arange(1, 63), "left": MEASURED[0], "right": MEASURED[1]})
    assert roles.tested_columns(table, Request(by_row=True)) == ["left", "right"]


def test_rows_without_a_label_do_not_make_a_group_of_subjects_vary():
    arms = np.tile(np.repeat(["drug", "none", "", "none"], 3), 2)
    table = table_of(
        {"patient": np.repeat([*"ABCDEFG", ""], 3), "arm": arms, "y": MEASURED[0, :24]}
    )
    assert roles.obvious_effects(table, "patient", "y") == ["arm"]


def test_declared_categories_are_more_obvious_groups_than_bare_codes():
    table = table_of({"a": cycle(2, 20), "b": cycle(3, 20)})
    table.nominal_columns = ("b",)  # As a file of SPSS or Stata declares them.
    assert roles.obvious_groups(table, None) == "b"
