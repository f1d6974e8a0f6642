"""Data in memory. The expected values are the ones handed in."""

import subprocess
import sys
from decimal import Decimal

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from jbcore.data import DataError, ReadOptions, read_table
from tests.data.specimens import numbers_of, warnings_of

VALUES = [1 / 3, -2.5e-300, 1e15 + 0.125, 1.234]


@pytest.mark.parametrize(
    "source",
    [
        VALUES,
        np.array(VALUES),
        np.array(VALUES, ">f8"),
        np.array(VALUES, object),
        np.array([VALUES]).T,
        np.array([(v,) for v in VALUES], [("x", float)]),
        np.ma.masked_equal([*VALUES, 9], 9),
        pd.Series([*VALUES, None], dtype="Float64"),
        pd.Series([*VALUES, None], dtype=pd.ArrowDtype(pa.float64())),
        pd.Series([*VALUES, None], dtype="Sparse[float]"),
        pd.Series([*VALUES, "NA", pd.NA]),
        pd.Series(map(Decimal, map(repr, VALUES))),
        pd.DataFrame({"x": VALUES}, [9, 3, 12, 5]),
        pa.table({"x": VALUES}),
    ],
)
def test_no_digit_is_lost(source):
    table = read_table(source)
    assert (len(table.columns), numbers_of(table), warnings_of(table)) == (1, VALUES, "")


def test_types_are_believed():
    frame = pd.DataFrame(
        {
            "dose": pd.Categorical([10, 20, None, 10]),
            "band": pd.cut([1, 2, 8, 9], [0, 5, 10]),
            "ill": pd.array([True, False, None, True], "boolean"),
            "count": pd.array([1, None, 2, 7], "Int8"),
            "half": np.array([0.5, 1.5, 2, 7], np.float16),
            "wave": [1j, 2j, 1, 0],
        }
    )
    table = read_table(frame)
    assert table.numeric_columns == ("count", "half")
    assert table.nominal_columns == ("dose", "band", "ill")
    assert table.labels("dose").tolist() == ["10", "20", "", "10"]
    assert table.labels("band")[0] == "(0, 5]"
    assert numbers_of(table, "count") == [1, 2, 7]


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        ([0, 2020], ("0", "2020")),
        (["x", "x"], ("x", "x (2)")),
        (pd.MultiIndex.from_tuples([("Close", "AB"), ("Volume", "")]), ("Close AB", "Volume")),
    ],
)
def test_any_names_become_distinct_texts(names, expected):
    table = read_table(pd.DataFrame([[1, 2], [3, 5]], columns=names))
    assert (table.columns, numbers_of(table, expected[1])) == (expected, [2, 5])


def test_the_index_dates_the_rows_before_any_column():
    days = pd.date_range("2024-01-01", periods=4)
    index = pd.MultiIndex.from_arrays([[7] * 4, days[::-1]], names=["firm", "day"])
    table = read_table(pd.DataFrame({"filed": days, "x": [1.5, 2.5, 7, 4]}, index))
    assert (table.columns, table.numeric_columns) == (("firm", "day", "filed", "x"), ("x",))
    assert numbers_of(table) == [4, 7, 2.5, 1.5]
    assert numbers_of(read_table(pd.Series([1.5, 7, 4], [2003, 2002, 2001]))) == [4, 7, 1.5]


def test_the_table_does_not_change_with_the_array_nor_the_array_with_the_table():
    array = np.array([1.5, -9, 7, 4])
    table = read_table(array, options=ReadOptions(missing=("-9",)))
    array[0] = 0
    assert (numbers_of(table), array[1]) == ([1.5, 7, 4], -9)


def test_whole_numbers_too_long_for_a_float_are_pointed_out():
    assert "rounded" in warnings_of(read_table(2**60 + np.array([1, 5, 2, 9])))


@pytest.mark.parametrize(
    ("source", "message"),
    [(np.zeros((2, 2, 2)), "3 dimensions"), (None, "NoneType"), (pd.DataFrame(), "no rows")],
)
def test_what_is_no_table_is_refused(source, message):
    with pytest.raises(DataError, match=message):
        read_table(source)


def test_importing_the_reader_does_not_load_pandas():
    code = "import sys, jbcore.data; sys.exit('pandas' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_an_index_of_elapsed_times_orders_the_rows():
    frame = pd.DataFrame({"x": [5.0, 2, 9]}, index=pd.to_timedelta([20, 10, 0], unit="s"))
    for source in (frame, frame.to_parquet()):
        assert numbers_of(read_table(source), "x", "differences") == [-7, 3]
