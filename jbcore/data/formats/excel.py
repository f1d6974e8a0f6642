"""Excel workbooks, with their merged cells and their errors."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from functools import partial

from jbcore.data.formats import safe_xml
from jbcore.data.formats.compound_files import check_workbook
from jbcore.data.formats.parts import Body, Part, parsing
from jbcore.data.formats.sheets import PROTECTED, open_package, sheet_body
from jbcore.data.formats.signatures import either, starts_with, zip_lists
from jbcore.data.grid import Span
from jbcore.data.limits import MAX_SHEET_CELLS, check_size
from jbcore.data.messages import Log
from jbcore.data.options import DataError, ReadOptions

SIGNATURE = either(starts_with(rb"\xd0\xcf\x11\xe0"), zip_lists(rb"xl[/\\]workbook\."))

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)(\d+)"[^>/]*>')
_ERROR_CELL = re.compile(
    rb'<(?:\w+:)?c (?=[^>]*\bt="e")[^>]*?\br="([A-Z]+)(\d+)"[^>/]*>'
    rb"(?:\s*<(?:\w+:)?f\b[^>]*>(?:[^<]*</[\w:]+>)?)?\s*<(?:\w+:)?v>([^<]*)"
)
_PIECE, _OVERLAP = 1 << 22, 10_000  # Bytes. Pieces overlap, so that no cell is cut in two.
_LETTERS = 26


def parts(data: bytes, options: ReadOptions, log: Log) -> list[Part]:
    with parsing("workbook"):
        archive = open_package(data) if data.startswith(b"PK") else None
        if archive is None:
            check_workbook(data)
        book = _Workbook(data, archive)

    def load(name: str, log: Log) -> Body:
        with parsing("workbook"):
            records, spans = book.cells(name)
        return sheet_body(records, spans, options, log)

    return [Part(name, partial(load, name), not shown) for name, shown in book.visible.items()]


class _Workbook:
    """Calamine reads the values. It gives an error as an empty cell, so those are looked up."""

    def __init__(self, data: bytes, archive: zipfile.ZipFile | None) -> None:
        from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

        try:
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        except PasswordError:
            raise DataError(PROTECTED) from None
        self._data, self._archive = data, archive
        self.visible = {
            sheet.name: sheet.visible == SheetVisibleEnum.Visible
            for sheet in self._book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet
        }

    def cells(self, name: str) -> tuple[list[list[object]], list[Span]]:
        if self._archive is None:
            errors = list(_xls_errors(self._data, name))
        elif part := _sheet_part(self._archive, name):
            errors = _survey(self._archive, part)
        else:
            errors = []
        sheet = self._book.get_sheet_by_name(name)
        last_row, last_column = sheet.end or (0, 0)
        check_size(last_row + 1, last_column + 1, MAX_SHEET_CELLS)
        records: list[list[object]] = sheet.to_python(skip_empty_area=False)  # type: ignore[assignment]
        for row, column, text in errors:
            records[row][column] = text
        merged = sheet.merged_cell_ranges or ()
        return records, [Span(top, bottom, left) for (top, left), (bottom, _) in merged]


def _xls_errors(data: bytes, name: str) -> Iterator[tuple[int, int, str]]:
    import xlrd

    try:
        book = xlrd.open_workbook(
            file_contents=data, logfile=io.StringIO(), on_demand=True, ragged_rows=True
        )
        sheet = book.sheet_by_name(name)
    except Exception:  # It is the stricter reader. The errors then count as empty cells.
        return
    for row in range(sheet.nrows):
        for column, kind in enumerate(sheet.row_types(row)):
            if kind == xlrd.XL_CELL_ERROR:
                code = int(sheet.cell_value(row, column))
                yield row, column, xlrd.error_text_from_code.get(code, "#N/A")


def _sheet_part(archive: zipfile.ZipFile, name: str) -> str | None:
    """Where an xlsx file keeps a sheet. None in an xlsb file."""
    if not {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= set(archive.namelist()):
        return None
    links = safe_xml.elements(archive.open("xl/_rels/workbook.xml.rels"), ["{*}Relationship"])
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    for sheet in safe_xml.elements(archive.open("xl/workbook.xml"), ["{*}sheet"]):
        for key, value in sheet.items():
            if sheet.get("name") == name and key.endswith("}id"):
                part = posixpath.normpath(posixpath.join("/xl", targets[value]))[1:]
                return part if part in archive.namelist() else None
    return None


def _survey(archive: zipfile.ZipFile, part: str) -> list[tuple[int, int, str]]:
    """A sheet's errors. It is loaded as a rectangle, so one far-off cell is refused here."""
    errors, rows, columns = [], 0, 0
    with archive.open(part) as sheet:
        piece = sheet.read(_PIECE)
        while piece:
            if cells := _FILLED_CELL.findall(piece):
                rows = max(rows, int(cells[-1][1]))
                columns = max(columns, *map(_column_number, {letters for letters, _ in cells}))
            if b't="e"' in piece:
                errors += _ERROR_CELL.findall(piece)
            more = sheet.read(_PIECE)
            piece = more and piece[-_OVERLAP:] + more
    check_size(rows, columns, MAX_SHEET_CELLS)
    return [(int(row) - 1, _column_number(name) - 1, text.decode()) for name, row, text in errors]


def _column_number(letters: bytes) -> int:
    return sum(
        (letter - ord("A") + 1) * _LETTERS**place for place, letter in enumerate(reversed(letters))
    )
