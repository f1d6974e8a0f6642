"""Conditions and groups. Expected: the rows of a small table, picked by hand."""

import numpy as np
import pytest

from jbcore.data import DataError, read_text
from jbcore.inference.remarks import Remarks
from jbcore.inference.selection import chosen_rows, factor_levels, groups, parse_condition

TABLE = read_text(
    "age,sex,day,a<b,<T>\n"
    "20,f,2019-12-31,1,x\n"
    "30,m,2020-01-01,2,y\n"
    ",f,2020-12-31,2,x\n"
    "40.5,,2021-01-01,1,y\n"
    "30,m,,1,'\n"
)


def choose(*texts, table=TABLE):
    remarks = Remarks()
    rows = chosen_rows(table, [parse_condition(table, text) for text in texts], remarks)
    return np.flatnonzero(rows).tolist(), remarks


@pytest.mark.parametrize(
    ("spellings", "rows"),
    [
        (["age=30", "age == 30.0", "age=3E1", "'age'=\"30\"", "AGE=30"], [1, 4]),
        (["age!=30", "age<>30", "age≠30"], [0, 3]),
        (["age<30"], [0]),
        (["age<=30", "age≤30"], [0, 1, 4]),
        (["age>30"], [3]),
        (["age>=30", "age≥30"], [1, 3, 4]),
        (["sex=f", "sex = 'f'"], [0, 2]),
        (["sex!=f"], [1, 4]),
        (["sex=", "sex=''"], [3]),
        (["sex!="], [0, 1, 2, 4]),
        (["day<=2020", "day<2021-01-01"], [0, 1, 2]),
        (["day=2020"], [1, 2]),
        (["day>2020", "day>=2021-01-01 00:00"], [3]),
        (["a<b=2", "a<b>1", "A<B=2"], [1, 2]),
        (["<T>=x", "<t>=x"], [0, 2]),
        (["<T>='"], [4]),
    ],
)
def test_each_spelling_of_a_condition_chooses_its_rows(spellings, rows):
    assert [choose(text)[0] for text in spellings] == [rows] * len(spellings)


def test_times_of_day_are_compared_with_a_space_or_a_t():
    table = read_text("when,y\n2020-01-01 09:00,1\n2020-01-01 12:00,2\n2020-01-01 15:00,4")
    for text in ("when>2020-01-01 12:00", "when>2020-01-01T12:00"):
        assert choose(text, table=table)[0] == [2]


@pytest.mark.parametrize(
    ("texts", "notes"),
    [
        ([], []),
        (["a<b=1"], ['3 of 5 rows remain where "a<b" = 1.']),
        (["sex="], ['1 of 5 rows remain where "sex" = "".']),
        (
            ["day=2020"],
            [
                '2 of 5 rows remain where "day" = 2020.',
                '1 row left out for having no "day" to compare.',
            ],
        ),
        (
            ["sex=m", "age>=30"],
            [
                '2 of 5 rows remain where "sex" = "m" and "age" ≥ 30.',
                '1 row left out for having no "sex" to compare.',
            ],
        ),
        (
            ["age<30"],
            [
                '1 of 5 rows remain where "age" < 30.',
                '1 row left out for having no "age" to compare.',
            ],
        ),
    ],
)
def test_the_notes_count_what_remains_and_what_could_not_be_compared(texts, notes):
    assert choose(*texts)[1].notes == notes


def test_doubts_about_a_conditions_column_are_passed_on():
    table = read_text("x,g\n1.5,drug\n2.5,Drug\n-999,drug\n3.5,none\n2.1,none\n1.1,drug\n1.7,none")
    expected = [f'"x": {text}' for text in table.sample("x").warnings], table.label_warnings("g")
    assert all(expected)
    assert choose("x>0", "g=drug", table=table)[1].warnings == [*expected[0], *expected[1]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("age", "not understood"),
        ("=30", "not understood"),
        ("age=>30", "needs a number|No row has|not understood"),
        ("weight>=3", 'no column "weight"'),
        ("age>99", 'No row remains where "age" > 99'),
        ("sex='f\"", "No row has"),
        ("age>3,5", "a number with a decimal point"),
        ("age<1e999", "a number with a decimal point"),
        ("sex>f", "numbers, or dates"),
        ("sex>2020", "numbers, or dates"),
        ("day>May", "numbers, or dates"),
        ("sex=x", 'No row has "x" in "sex". Its values are "f" and "m".'),
    ],
)
def test_a_condition_that_cannot_be_met_is_refused(text, cause):
    with pytest.raises(DataError, match=cause):
        choose(text)


def test_a_row_without_a_label_has_no_level_but_forms_a_group():
    assert factor_levels(TABLE, "sex").tolist() == [0, 1, 0, -1, 1]
    labels, cells = groups(TABLE, ["sex", "a<b"], np.array([0, 1, 1, 1, 1], bool), most=4)
    assert cells[0] == -1
    assert [labels[cell] for cell in cells[1:]] == [
        ("m", "2"),
        ("f", "2"),
        ("(empty)", "1"),
        ("m", "1"),
    ]


@pytest.mark.parametrize(
    ("columns", "start"), [(["sex"], '"sex" has 3'), (["sex", "a<b"], '"sex" and "a<b" have 5')]
)
def test_too_many_groups_are_refused(columns, start):
    with pytest.raises(DataError, match=f"{start} different values; the limit is 2 groups"):
        groups(TABLE, columns, np.ones(5, bool), most=2)


def test_periods_that_are_no_iso_dates_are_not_compared_as_such():
    table = read_text("quarter,y\n2020Q1,1\n2020Q2,2\n2020Q3,4")
    assert choose("quarter=2020Q2", table=table)[0] == [1]


@pytest.mark.parametrize("days", [["2020-01-05", "5 Jan"], ["5 Jan", "6 Jan"]])
def test_dates_without_a_year_cannot_be_compared_with_one(monkeypatch, days):
    table = read_text("day,y\n2020-01-05,1\n2020-01-06,2")
    monkeypatch.setattr(type(table), "dates", lambda self, column: np.array(days))
    with pytest.raises(DataError, match="cannot be judged"):
        choose("day>2020", table=table)


def test_a_day_falls_in_its_month_where_the_dates_are_months(monkeypatch):
    monkeypatch.setattr(type(TABLE), "dates", lambda self, column: np.array(["2020-01"] * 5))
    assert choose("day=2020-01-15")[0] == [0, 1, 2, 3, 4]
