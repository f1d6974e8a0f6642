"""Read xlsx, xls and ods workbooks."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

import numpy as np
import pyarrow as pa

from jbcore.core.formatting import number_text, quoted
from jbcore.data.formats.grid import Grid
from jbcore.data.limits import MAX_SHEET_CELLS, check_size, check_unpacked
from jbcore.data.options import DataError, ReadOptions, Remarks
from jbcore.data.values.cells import Cells

if TYPE_CHECKING:
    from python_calamine import CalamineWorkbook

_DAMAGED = "The workbook cannot be opened: it is damaged, cut off or not a spreadsheet."
_DIMENSION = re.compile(rb'<(?:\w+:)?dimension ref="[A-Z]+\d+:([A-Z]+)(\d+)"')
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]+)(\d+)"[^>/]*>')


@contextmanager
def open_workbook(data: bytes) -> Iterator["CalamineWorkbook"]:
    from python_calamine import CalamineError, CalamineWorkbook, PasswordError

    try:
        if data.startswith(b"PK"):
            _check_archive(data)
        elif _is_cut_off(data):
            raise DataError(_DAMAGED)
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            yield book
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


def sheets_shown(book: "CalamineWorkbook") -> dict[str, bool]:
    """The name of each sheet, and whether it is visible."""
    from python_calamine import SheetTypeEnum, SheetVisibleEnum

    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    return {sheet.name: sheet.visible == SheetVisibleEnum.Visible for sheet in sheets}


def sheet_grid(book: "CalamineWorkbook", name: str, options: ReadOptions, remarks: Remarks) -> Grid:
    sheet = book.get_sheet_by_name(name)
    last_row, last_column = sheet.end or (0, 0)
    check_size(last_row + 1, last_column + 1, MAX_SHEET_CELLS)
    records = sheet.to_python(skip_empty_area=False)
    remarks.notes.append(f"Read the sheet {quoted(name)}; cells with errors count as empty.")
    rows = np.arange(1, len(records) + 1)
    filled = [row for row, record in enumerate(records) if record.count("") < len(record)]
    if len(filled) == 1 and not options.header_row:
        remarks.notes.append("The numbers stand in one row and were read as one column.")
        records = [[value] for value in records[filled[0]]]
        rows = np.full(len(records), filled[0] + 1)
    known: dict[str, int] = {}
    columns = [_cells(values, known) for values in zip(*records, strict=True)]
    return Grid(columns, rows, np.full(len(rows), len(columns)))


def _cells(values: Sequence[object], known: dict[str, int]) -> Cells:
    stored = np.array([v if type(v) in (float, int) else np.nan for v in values], np.float64)
    texts = [number_text(v) if isinstance(v, float) else str(v) for v in values]
    return Cells.of(pa.array(texts, pa.string()), known, stored)


def _check_archive(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = archive.namelist()
        if not any(name.lower().startswith(("xl/", "content.xml")) for name in names):
            raise DataError(
                "This is a zip archive, not a workbook. Unpack it and open the data file."
            )
        check_unpacked(sum(entry.file_size for entry in archive.infolist()))
        for name in names:
            if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                _check_extent(archive, name)


def _check_extent(archive: zipfile.ZipFile, name: str) -> None:
    """A sheet is loaded as a full rectangle, so one far-off cell could exhaust the memory."""
    with archive.open(name) as sheet:
        chunk = sheet.read(4096)
        stated = _DIMENSION.search(chunk)
        if stated and _column_number(stated[1]) * int(stated[2]) <= MAX_SHEET_CELLS:
            return
        rows = columns = 0
        while chunk:  # The stated size also counts cells that are only formatted.
            if cells := _FILLED_CELL.findall(chunk):
                rows = max(rows, int(cells[-1][1]))
                columns = max(columns, *map(_column_number, {letters for letters, _ in cells}))
                check_size(rows, columns, MAX_SHEET_CELLS)
            more = sheet.read(1 << 22)
            chunk = more and chunk[-200:] + more


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _is_cut_off(data: bytes) -> bool:
    """Whether an xls file ends before the last sector that its allocation table uses.

    The layout is that of Microsoft's compound file format, [MS-CFB].
    """
    if len(data) < 512 or data[30] not in (9, 12):
        return True
    size = 1 << data[30]
    n_sectors = -(-len(data) // size) - 1
    tables = np.frombuffer(data, "<i4", 109, 76).tolist()
    for index, sector in enumerate(tables):
        if sector < 0:
            break
        table = data[(sector + 1) * size : (sector + 2) * size]
        used = np.flatnonzero(np.frombuffer(table, "<i4", len(table) // 4) >= 0)
        if not table or len(table) % 4 or np.any(index * size // 4 + used >= n_sectors):
            return True
    return False
