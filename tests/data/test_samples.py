"""Transforms, date order and the default column. Expected values follow from the definitions."""

import math

import numpy as np
import pytest

from jbcore.data import DataError, read_text
from tests.data.specimens import numbers_of, read, warnings_of

PRICES = "Date,Close\n2024-01-05,99\n2024-01-04,110\n2024-01-03,null\n2024-01-02,100\n"


def dated(*dates):
    """A table whose x counts the rows of the file."""
    return read("when;x\n" + "".join(f"{date};{i}\n" for i, date in enumerate(dates, 1)))


@pytest.mark.parametrize(
    ("transform", "values", "rows"),
    [
        ("none", [100, 110, 99], [5, 3, 2]),
        ("log", [math.log(100), math.log(110), math.log(99)], [5, 3, 2]),
        ("differences", [10, -11], [3, 2]),
        ("returns", [0.1, -0.1], [3, 2]),
        ("log-returns", [math.log(1.1), math.log(0.9)], [3, 2]),
    ],
)
def test_transforms_run_in_date_order_and_across_gaps(transform, values, rows):
    sample = read(PRICES).sample("Close", transform)
    assert sample.values == pytest.approx(values, rel=1e-14)
    assert (sample.rows.tolist(), sample.n_missing, sample.dated) == (rows, 1, True)
    assert "newest to oldest" in " ".join(sample.notes)


def test_values_and_labels_stay_in_file_order():
    table = read(PRICES)
    np.testing.assert_array_equal(table.values("Close"), [99, 110, np.nan, 100])
    assert table.labels("Date")[0] == "2024-01-05"
    assert table.date_columns == ("Date",)


def test_log_returns_keep_the_digits_of_tiny_changes():
    # log(1 + e) = e - e²/2 + ...
    step = 2.0**-40
    values = numbers_of(read(f"p\n{2**40}\n{2**40 + 1}\n"), "p", "log-returns")
    assert values == pytest.approx([step - step**2 / 2], rel=1e-15, abs=0)


@pytest.mark.parametrize("transform", ["log", "returns", "log-returns"])
@pytest.mark.parametrize("price", ["0", "-37.63"])
def test_a_price_of_zero_or_less_is_refused_by_value_and_row(transform, price):
    with pytest.raises(DataError, match=f"is {price} in row 3"):
        read(PRICES.replace("110", price)).sample("Close", transform)


@pytest.mark.parametrize(
    "dates",
    [
        ("02/01/2024", "15/12/2023", "01/12/2023"),
        ("01/02/2024", "12/15/2023", "12/01/2023"),
        ("3-Jan-00", "31-Dec-99", "30-Dec-99"),
        ("1. März 2024", "1. Februar 2024", "1. Dezember 2023"),
        ("2 de enero de 2024", "30 de diciembre de 2023", "4 de abril de 2023"),
        ("2024Q1", "2023Q4", "2023Q3"),
        ("Q1 2024", "Q4 2023", "Q3 2023"),
        ("2024M01", "2023M12", "2023M11"),
        ("2024-W02", "2024-W01", "2023-W52"),
        ("1/2/2024 1:00 PM", "1/2/2024 12:30 PM", "1/2/2024 12:30 AM"),
        ("2024-10-27T02:15+01:00", "2024-10-27T02:45+02:00", "2024-10-27T02:30+02:00"),
    ],
)
def test_newest_first_is_turned_round(dates):
    assert numbers_of(dated(*dates), "x") == [3, 2, 1]


def test_shuffled_dates_are_sorted():
    assert numbers_of(dated("2024-03-01", "2024-01-01", "2024-02-01"), "x") == [2, 3, 1]


def test_shuffled_dates_that_read_two_ways_are_pointed_out():
    table = dated("03/04/2024", "01/02/2024", "05/06/2024", "02/03/2024")
    assert "can be read in two ways" in warnings_of(table, "x", "differences")


def test_dates_that_cannot_be_read_are_pointed_out():
    table = read("Date,x\nThird day,1\nSecond day,4\nFirst day,2\n")
    assert 'Check the order of "Date"' in warnings_of(table, "x", "differences")


def test_stacked_series_are_pointed_out_and_can_be_taken_by_group():
    table = read("firm,year,x\nA,2021,1\nA,2020,4\nA,2019,2\nB,2021,9\nB,2020,5\nB,2019,6\n")
    assert "stacks several series" in warnings_of(table, "x", "differences")
    assert not table.sample("x").dated
    sample = table.sample("x", "differences", where=table.labels("firm") == "B")
    assert (sample.values.tolist(), sample.warnings) == ([-1, 4], ())


@pytest.mark.parametrize(
    ("header", "row", "default"),
    [
        ("id,mass", "{i},{x}", "mass"),
        ("PatientID,sex,mass", "{odd}0{i},{odd},{x}", "mass"),
        ("Year,mass", "200{i},{x}", "mass"),
        ("const,mass", "1,{x}", "mass"),
        ("Open,Close,Adj Close", "{x},{x},{x}", "Adj Close"),
    ],
)
def test_the_default_column_is_a_measurement(header, row, default):
    masses = [3.5, 1.25, 7, 2.5, 9, 4.75]
    rows = [row.format(i=i + 1, odd=i % 2 + 1, x=x) for i, x in enumerate(masses)]
    assert read("\n".join([header, *rows])).default_column == default


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"column": "Open"}, 'no column "Open"'),
        ({"column": "Date"}, "holds dates"),
        ({"column": "Close", "transform": "cube"}, "no transform"),
        ({"column": "Close", "where": [True]}, "each of 4 rows"),
    ],
)
def test_a_wrong_request_names_its_fault(arguments, message):
    with pytest.raises(DataError, match=message):
        read(PRICES).sample(**arguments)


def test_every_cell_left_out_can_be_listed():
    cells = ["1.5", "NA", "2.5", "3.5", "<0.5", "4.5"] * 10
    listed = read("\n".join(["x", *cells])).left_out("x")
    assert listed["row"].tolist() == [row for row in range(2, 62) if row % 3 == 0]
    assert listed["text"].tolist() == ["NA", "<0.5"] * 10
    assert listed["reason"].tolist() == ["marked as missing", "only a bound"] * 10


def test_row_numbers_are_not_tested_in_silence():
    table = read("run,time\n1,1:23.4\n2,1:25.1\n3,1:22.0\n4,1:30.2\n")
    assert "like row numbers" in warnings_of(table, "run")


@pytest.mark.parametrize("order", [range(7), range(6, -1, -1), [3, 0, 6, 1, 5, 2, 4]])
def test_a_series_counts_its_gaps_in_time_order(order):
    cells = ["1", "NA", "NA", "4", "9", "NA", "7"]
    table = read("day,x\n" + "".join(f"2024-01-0{i + 1},{cells[i]}\n" for i in order))
    assert table.sample("x").gaps is None
    assert table.sample("x", series=True).gaps.tolist() == [0, 2, 0, 1]
    assert table.sample("x", "differences", series=True).gaps.tolist() == [2, 0, 1]
    others = table.labels("day") != "2024-01-02"
    assert table.sample("x", where=others, series=True).gaps.tolist() == [0, 1, 0, 1]


def test_a_series_has_the_doubts_about_its_order():
    table = read("firm,year,x\nA,2021,1\nA,2020,4\nB,2021,9\nB,2020,5\n")
    assert "stacks several series" in table.sample("x", series=True).warnings[0]


def test_square_roots_take_zeros_and_a_refused_logarithm_names_them():
    table = read_text("n,d\n0,1\n4,-2\n9,3\n25,4\n1,8")
    assert table.sample("n", "sqrt").values.tolist() == [0, 2, 3, 5, 1]
    with pytest.raises(DataError, match="--transform sqrt"):
        table.sample("n", "log")
    with pytest.raises(DataError, match='zero or more, but "d" is -2 in row 3') as refusal:
        table.sample("d", "sqrt")
    assert "--transform sqrt" not in str(refusal.value)
