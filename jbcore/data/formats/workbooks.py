"""Read xlsx, xls and ods workbooks."""

import io
import zipfile
import zlib
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
import pyarrow as pa

from jbcore.core.formatting import number_text, quoted, quoted_list
from jbcore.data.assembly import NoNumbersError, assemble, locate
from jbcore.data.cells import Cells
from jbcore.data.containers import check_archive, is_cut_off
from jbcore.data.contents import Contents
from jbcore.data.grid import Grid
from jbcore.data.limits import MAX_SHEET_CELLS, check_size
from jbcore.data.notation import NUMBER
from jbcore.data.options import DataError, ReadOptions, Remarks

if TYPE_CHECKING:
    from python_calamine import CalamineWorkbook

_DAMAGED = "The workbook cannot be opened: it is damaged, cut off or not a spreadsheet."
_ENOUGH = 4


def read_workbook(data: bytes, options: ReadOptions) -> Contents:
    from python_calamine import CalamineError, CalamineWorkbook, PasswordError

    try:
        if data.startswith(b"PK"):
            check_archive(data)
        elif is_cut_off(data):
            raise DataError(_DAMAGED)
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            return _read_book(book, options)
    except PasswordError:
        raise DataError(
            "The workbook is protected by a password. Save a copy without it."
        ) from None
    except (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, OSError, NotImplementedError):
        raise DataError(_DAMAGED) from None
    except BaseException as error:
        # The Rust parser panics on some damaged files, and its panic is no Exception.
        if type(error).__name__ == "PanicException":
            raise DataError(_DAMAGED) from None
        raise


def _read_book(book: "CalamineWorkbook", options: ReadOptions) -> Contents:
    from python_calamine import SheetTypeEnum, SheetVisibleEnum

    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    names = [sheet.name for sheet in sheets]
    if options.sheet is None:
        shown_first = sorted(sheets, key=lambda sheet: sheet.visible != SheetVisibleEnum.Visible)
        contents = _first_with_data(book, [sheet.name for sheet in shown_first], options)
    elif options.sheet in names:
        contents = _read_sheet(book, options.sheet, options)
    else:
        raise DataError(
            f"There is no sheet {quoted(options.sheet)}. The sheets are {quoted_list(names, 40)}."
        )
    if others := [name for name in names if name != contents.sheet]:
        contents.remarks.notes.insert(
            1, f"Not read: {quoted_list(others)}; choose the sheet to change."
        )
    return replace(contents, sheets=names)


def _first_with_data(book: "CalamineWorkbook", names: list[str], options: ReadOptions) -> Contents:
    """Pass over cover sheets and notes."""
    fallback = None
    for name in names:
        try:
            contents = _read_sheet(book, name, options)
        except NoNumbersError:
            if len(names) == 1:
                raise
            continue
        cells = [column.cells for column in contents.columns]
        if any(c.main_kind == NUMBER and c.count(NUMBER) >= _ENOUGH for c in cells):
            return contents
        fallback = fallback or contents
    if fallback is None:
        raise DataError(f"No numbers were found in any sheet: {quoted_list(names)}.")
    return fallback


def _read_sheet(book: "CalamineWorkbook", name: str, options: ReadOptions) -> Contents:
    sheet = book.get_sheet_by_name(name)
    last_row, last_column = sheet.end or (0, 0)
    check_size(last_row + 1, last_column + 1, MAX_SHEET_CELLS)
    records = sheet.to_python(skip_empty_area=False)
    remarks = Remarks([f"Read the sheet {quoted(name)}; cells with errors count as empty."])
    rows = np.arange(1, len(records) + 1)
    filled = [row for row, record in enumerate(records) if record.count("") < len(record)]
    if len(filled) == 1 and not options.header_row:
        remarks.notes.append("The numbers stand in one row and were read as one column.")
        records = [[value] for value in records[filled[0]]]
        rows = np.full(len(records), filled[0] + 1)
    known: dict[str, int] = {}
    columns = [_cells(values, known) for values in zip(*records, strict=True)]
    grid = Grid(columns, rows, np.full(len(rows), len(columns)))
    return replace(assemble(*locate(grid, options), options, remarks), sheet=name)


def _cells(values: Sequence[object], known: dict[str, int]) -> Cells:
    stored = np.array([v if type(v) in (float, int) else np.nan for v in values], np.float64)
    texts = [number_text(v) if isinstance(v, float) else str(v) for v in values]
    return Cells.of(pa.array(texts, pa.string()), known, stored)
