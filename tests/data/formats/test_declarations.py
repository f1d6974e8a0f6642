"""What a file declares is believed: merged cells, errors, dates, periods and durations."""

import datetime as dt

import numpy as np
import openpyxl
import pandas as pd
import pyreadstat
import pytest
import xlwt

from jbcore.data import ReadOptions, read_table
from tests.data.formats.writers import X, ods, ods_cell, ods_row, saved
from tests.data.specimens import numbers_of, warnings_of


def merged_with_error(kind):
    rows = [["g", "x"], ["a", 1.5], [None, "#DIV/0!"], [None, 2.5], ["b", 7], [None, 4]]
    if kind == "ods":
        spans = {"a": 3, "b": 2}
        cells = {None: "<table:covered-table-cell/>"} | {
            label: ods_cell(label, f'table:number-rows-spanned="{n}"') for label, n in spans.items()
        }
        return ods("".join(ods_row(*(cells.get(v) or ods_cell(v) for v in row)) for row in rows))
    if kind == "xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.active.merge_cells("A2:A4")
        book.active.merge_cells("A5:A6")
        return saved(book)
    book = xlwt.Workbook()
    sheet = book.add_sheet("S")
    for top, bottom in ((0, 0), (1, 3), (4, 5)):
        sheet.write_merge(top, bottom, 0, 0, rows[top][0])
    for i, (_, value) in enumerate(rows):
        sheet.row(i).set_cell_error(1, value) if i == 2 else sheet.write(i, 1, value)
    return saved(book)


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_merged_cells_label_each_row_and_errors_are_named(kind):
    table = read_table(merged_with_error(kind))
    assert (table.labels("g").tolist(), numbers_of(table)) == (list("aaabb"), [1.5, 2.5, 7, 4])
    (group,) = table.sample("x").left_out
    assert (group.reason, group.rows, group.texts) == ("a spreadsheet error", (3,), ("#DIV/0!",))


def test_a_merged_number_is_pointed_out_when_it_is_tested():
    book = openpyxl.Workbook()
    for row in [["dose", "x"], [10, 1.5], [None, 2.5], [20, 7], [None, 4]]:
        book.active.append(row)
    book.active.merge_cells("A2:A3")
    book.active.merge_cells("A4:A5")
    table = read_table(saved(book))
    assert (table.labels("dose").tolist(), warnings_of(table, "x")) == (
        ["10", "10", "20", "20"],
        "",
    )
    assert "merged cell" in warnings_of(table, "dose")


@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_a_stray_cell_blocks_only_its_own_sheet(kind):
    if kind == "ods":
        far = '<table:table-cell table:number-columns-repeated="16383"/>'
        stray = ods_row(repeated=1_048_575) + ods_row(far, ods_cell(1))
        data = ods(stray, "".join(ods_row(ods_cell(x)) for x in X))
    else:
        book = openpyxl.Workbook()
        book.active.title, book.active["XFD1048576"] = "S0", 1
        sheet = book.create_sheet("S1")
        for x in X:
            sheet.append([x])
        data = saved(book)
    chosen = read_table(data, options=ReadOptions(sheet="S1"))
    assert (numbers_of(chosen), warnings_of(chosen)) == (X, "")
    assert "17,179,869,184 cells" in warnings_of(read_table(data))


@pytest.mark.parametrize("form", ["[h]:mm:ss", "mm:ss.0", "h:mm:ss"])
def test_excel_durations_are_in_seconds(form):
    book, seconds = openpyxl.Workbook(), [83.4, 7777, 61, 90_000]
    book.active.append(["lap"])
    for row, value in enumerate(seconds, 2):
        book.active.cell(row, 1, value / 86_400).number_format = form
    assert numbers_of(read_table(saved(book))) == seconds


def declared(write, counts, form, folder):
    frame = pd.DataFrame({"T": np.array(counts, float), "X": [1.5, 2.5, 7, 4]})
    getattr(pyreadstat, f"write_{write}")(frame, folder / "file", variable_format={"T": form})
    return read_table(folder / "file")


# The first of March 2001 is day 15,035 from 1960, and day 152,809 from 14 October 1582.
DAY, SPSS_DAY = (
    (dt.date(2001, 3, 1) - origin).days for origin in (dt.date(1960, 1, 1), dt.date(1582, 10, 14))
)


@pytest.mark.parametrize(
    ("write", "form", "first", "step", "label"),
    [
        *(
            ("dta", form, DAY, 1, "2001-03-01")
            for form in ("%td", "%tdnn/dd/CCYY", "%-td", "%dD_m_Y")
        ),
        *(("dta", form, DAY * 864e5, 1e3, "2001-03-01 00:00:00") for form in ("%tc", "%tCHH:MM")),
        ("dta", "%tmCCYY!mnn", 41 * 12 + 2, 1, "2001m3"),
        ("dta", "%tq", 41 * 4, 1, "2001q1"),
        ("dta", "%th", -1, 1, "1959h2"),
        ("dta", "%tw", 41 * 52 + 8, 1, "2001w9"),
        ("dta", "%ty", 2001, 1, "2001"),
        ("dta", "%tbtrading", 250, 1, "250"),
        *(
            ("sav", form, SPSS_DAY * 86_400, 86_400 * 100, "2001-03-01")
            for form in ("SDATE10", "JDATE7", "QYR8", "MOYR8", "WKYR10", "DATETIME23.2")
        ),
        *(("xport", form, DAY, 1, "2001-03-01") for form in ("MONYY7", "YYQ6", "E8601DA10")),
        ("xport", "DATEAMPM22", DAY * 86_400, 86_400, "2001-03-01"),
    ],
)
def test_every_declared_date_format_orders_the_rows(write, form, first, step, label, tmp_path):
    table = declared(write, [first - k * step for k in range(4)], form, tmp_path)
    assert (table.numeric_columns, table.labels("T")[0]) == (("X",), label)
    assert numbers_of(table, "X", "differences") == [3, -4.5, -1]


@pytest.mark.parametrize(
    ("write", "form", "unit"),
    [
        ("sav", "TIME11.2", 1),
        ("sav", "DTIME14", 1),
        ("xport", "MMSS8", 1),
        ("dta", "%tcMM:SS.s", 1000),
    ],
)
@pytest.mark.parametrize("longest", [7777, 200_000])
def test_every_declared_duration_is_in_seconds(write, form, unit, longest, tmp_path):
    seconds = [83.5, longest, 61, 90]
    sample = declared(write, [s * unit for s in seconds], form, tmp_path).sample("T")
    assert sample.values.tolist() == seconds
    assert "in seconds" in sample.notes[0]


@pytest.mark.parametrize(
    "when",
    [
        pd.period_range("2000-11", periods=4, freq="M"),
        pd.period_range("2000", periods=4, freq="W"),
        pd.date_range("2024-10-27 02:00", periods=4, freq="30min", tz="UTC").tz_convert(
            "Europe/Oslo"
        ),
        pd.date_range("2024-01-01", periods=4, freq="ns"),
    ],
)
@pytest.mark.parametrize("stored", [lambda frame: frame, pd.DataFrame.to_parquet])
def test_periods_instants_and_durations_of_pandas(when, stored):
    took = pd.to_timedelta([1, 83_400, 61_000, 90_000_000], "ms")
    frame = pd.DataFrame({"x": [4, 7, 2.5, 1.5], "took": took}, when)[::-1]
    table = read_table(stored(frame))
    assert table.numeric_columns == ("x", "took")
    assert numbers_of(table, "x", "differences") == [3, -4.5, -1]
    assert numbers_of(table, "took") == [0.001, 83.4, 61, 90_000]


def test_a_format_of_the_users_own_is_no_date(tmp_path):
    assert numbers_of(declared("xport", [9, 4, 7, 1], "DAYFMT", tmp_path), "T") == [9, 4, 7, 1]
