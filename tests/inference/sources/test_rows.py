"""What is taken across rows. Expected: the cells of a small table, picked by hand."""

import pytest

from jbcore.data import DataError, read_text
from jbcore.inference.observations import COLUMN_FACTOR
from tests.inference.designs import table_of
from tests.inference.samples import NORMAL, taken

TABLE = read_text("who,a,b,c,d,x\nP,1,n/a,4,9,16\nQ,2,3,5,8,25\nP,1,4,n/a,2,\nQ,7,6,4,1,36")
COLUMNS = ["a", "b", "c", "d"]


def test_a_row_is_taken_from_left_to_right_and_keeps_its_gaps():
    data = taken(TABLE, columns=COLUMNS, by_row=True)
    assert (data.values.tolist(), data.time.tolist(), data.spans_gap) == (
        [1, 4, 9],
        [0, 2, 3],
        None,
    )
    assert (data.sample.rows.tolist(), data.sample.positions.tolist()) == ([2] * 3, [0] * 3)
    assert (data.sample.n_missing, data.sample.dated) == (1, False)


def test_a_difference_in_a_row_belongs_to_the_later_cell():
    data = taken(TABLE, columns=COLUMNS, by_row=True, transform="differences")
    assert (data.values.tolist(), data.time.tolist()) == ([3, 5], [2, 3])
    assert (data.spans_gap.tolist(), data.sample.rows.tolist()) == ([True, False], [2, 2])


def test_wide_data_give_a_value_for_each_filled_cell_of_a_complete_row():
    data = taken(TABLE, columns=COLUMNS, repeated=True, regressors="x", where="a<7")
    assert data.values.tolist() == [1, 4, 9, 2, 3, 5, 8]
    assert data.factors[COLUMN_FACTOR].tolist() == [0, 2, 3, 0, 1, 2, 3]
    assert (data.subjects.tolist(), data.sample.rows.tolist()) == (
        [0] * 3 + [1] * 4,
        [2] * 3 + [3] * 4,
    )
    assert data.regressors["x"].tolist() == [16] * 3 + [25] * 4
    assert (data.sample.n_missing, data.sample.dated) == (5, False)
    assert [cells.rows for cells in data.sample.left_out] == [(2,)]
    assert data.sample.notes == (
        '1 row left out for lack of a value in one of "x": row 4.',
        "1 cell left out for holding no number.",
    )


def test_wide_data_are_transformed_within_each_row_and_may_name_their_subjects():
    data = taken(
        TABLE, columns=COLUMNS, repeated=True, transform="differences", where="who=Q", id="who"
    )
    assert data.values.tolist() == [1, 2, 3, -1, -2, -3]
    assert data.factors[COLUMN_FACTOR].tolist() == [1, 2, 3] * 2
    assert (data.subjects.tolist(), data.sample.notes) == ([1] * 6, ())
    roots = taken(
        TABLE, columns=COLUMNS, repeated=True, transform="sqrt", where="who=Q", regressors="x"
    )
    assert roots.regressors["x"].tolist() == [5] * 4 + [6] * 4


def test_wide_data_need_two_columns():
    with pytest.raises(DataError, match="at least two columns"):
        taken(TABLE, columns="a", repeated=True)


def test_warnings_name_their_column():
    table = table_of({"a": [*NORMAL[:9], -999], "b": NORMAL[10:20], "x": [-999, *NORMAL[20:29]]})
    on_a, on_x = (f'"{name}": {table.sample(name).warnings[0]}' for name in "ax")
    assert taken(table, columns=["a", "b"], by_row=True).sample.warnings == (on_a,)
    assert taken(table, columns=["a", "b"], repeated=True, regressors="x").sample.warnings == (
        on_a,
        on_x,
    )


def test_a_cell_that_is_no_number_is_warned_of_in_the_shortest_column():
    table = read_text("a,b,c\n1.5,2.5,3.5\n2.5,<1,4.5\n3.5,1.5,0.5")
    expected = tuple(f'"b": {text}' for text in table.sample("b").warnings)
    assert taken(table, columns=None, by_row=True).sample.warnings == expected != ()


@pytest.mark.parametrize(
    ("fields", "name"),
    [({"columns": ["a", "x"]}, "a and x"), ({"columns": ["a", "b"], "regressors": "x"}, "x")],
)
def test_a_value_that_cannot_be_transformed_is_named_by_its_row(fields, name):
    table = read_text("a,b,x\n1,2,3\n4,5,-6\n7,8,9")
    with pytest.raises(DataError, match=f'"{name}" is -6 in row 3'):
        taken(table, repeated=True, transform="log", **fields)
