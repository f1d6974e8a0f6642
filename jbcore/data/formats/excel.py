"""Read the sheets of Excel and ods workbooks, with their merged cells and their errors."""

import datetime as dt
import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any, Protocol
from xml.etree import ElementTree

import numpy as np

from jbcore.data.formats.unsupported import parsing, refuse
from jbcore.data.grid import Grid, Span
from jbcore.data.limits import MAX_SHEET_CELLS, check_size, check_unpacked
from jbcore.data.options import DataError, ReadOptions, Remarks

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)(\d+)"[^>/]*>')
_ERROR_CELL = re.compile(
    rb'<(?:\w+:)?c (?=[^>]*\bt="e")[^>]*?\br="([A-Z]+)(\d+)"[^>/]*>'
    rb"(?:\s*<(?:\w+:)?f\b[^>]*>(?:[^<]*</[\w:]+>)?)?\s*<(?:\w+:)?v>([^<]*)"
)
_OTHER_DOCUMENTS = {
    "WordDocument": "a Word document",
    "PowerPoint Document": "a PowerPoint presentation",
    "__properties_version": "an Outlook message",
}
_PIECE = 1 << 22
_OFFICE, _TABLE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style")
)
_CELL, _KIND, _NUMBER = f"{_TABLE}table-cell", f"{_OFFICE}value-type", f"{_OFFICE}value"
_ACROSS, _DOWN, _MERGED = (
    f"{_TABLE}number-{name}" for name in ("columns-repeated", "rows-repeated", "rows-spanned")
)
_PROLOG = 65_536
_TIME = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


class Workbook(Protocol):
    visible: dict[str, bool]  # By the name of each sheet.

    def cells(self, name: str) -> tuple[list[list[object]], list[Span]]: ...


def open_workbook(data: bytes) -> Workbook:
    with parsing("workbook"):
        if not data.startswith(b"PK"):
            _check_compound_file(data)
            return _Excel(data, None)
        archive = zipfile.ZipFile(io.BytesIO(data))
        check_unpacked(sum(entry.file_size for entry in archive.infolist()))
        is_open_document = "content.xml" in archive.namelist()
        return _OpenDocument(archive) if is_open_document else _Excel(data, archive)


def sheet_grid(book: Workbook, name: str, options: ReadOptions, remarks: Remarks) -> Grid:
    with parsing("workbook"):
        records, spans = book.cells(name)
    filled = [row for row, record in enumerate(records) if record.count("") < len(record)]
    if len(filled) != 1 or options.header_row:
        return Grid.of_values(records, spans)
    remarks.notes.append("The numbers stand in one row and were read as one column.")
    grid = Grid.of_values([[value] for value in records[filled[0]]])
    return replace(grid, rows=np.full(len(grid.rows), filled[0] + 1))


class _Excel:
    """Calamine reads the values. It gives an error as an empty cell, so those are looked up."""

    def __init__(self, data: bytes, archive: zipfile.ZipFile | None) -> None:
        from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

        try:
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        except PasswordError:
            raise DataError(
                "The workbook is protected by a password. Save a copy without it."
            ) from None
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
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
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
            piece = more and piece[-10_000:] + more
    check_size(rows, columns, MAX_SHEET_CELLS)
    return [(int(row) - 1, _column_number(name) - 1, text.decode()) for name, row, text in errors]


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _check_compound_file(data: bytes) -> None:
    """Refuse other documents, and an xls file that ends before the last sector that it uses.

    The layout is that of Microsoft's compound file format, [MS-CFB].
    """
    for stream, kind in _OTHER_DOCUMENTS.items():
        if stream.encode("utf-16-le") in data:
            refuse(kind)
    size = 1 << data[30]
    n_sectors = -(-len(data) // size) - 1
    for index, sector in enumerate(np.frombuffer(data, "<i4", 109, 76).tolist()):
        if sector < 0:
            break
        used = np.flatnonzero(
            np.frombuffer(data[(sector + 1) * size : (sector + 2) * size], "<i4") >= 0
        )
        if sector >= n_sectors or np.any(index * size // 4 + used >= n_sectors):
            raise EOFError


@dataclass
class _Sheet:
    """Runs of equal rows, each with its runs of equal cells: (first, count, content)."""

    runs: list[tuple[int, int, list[tuple[int, int, object]]]] = field(default_factory=list)
    spans: list[Span] = field(default_factory=list)
    height: int = 0


class _OpenDocument:
    """Calamine gives neither the merged cells nor the errors of an ods file, and writes out every
    repeated cell as it opens one. Here the repeats of one sheet are counted first.

    The names are those of OpenDocument 1.3, part 3, section 9.1.
    """

    def __init__(self, archive: zipfile.ZipFile) -> None:
        from lxml import etree

        names = archive.namelist()
        if "mimetype" in names and b"spreadsheet" not in archive.read("mimetype"):
            refuse("an OpenDocument text, drawing or presentation")
        if "META-INF/manifest.xml" in names and b"encryption-data" in archive.read(
            "META-INF/manifest.xml"
        ):
            raise DataError("The workbook is protected by a password. Save a copy without it.")
        self.visible: dict[str, bool] = {}
        self._sheets: dict[str, _Sheet] = {}
        sheet, hidden = _Sheet(), set()
        tags = [f"{_TABLE}table-row", f"{_TABLE}table", f"{_STYLE}table-properties"]
        with archive.open("content.xml") as content:
            if b"<!ENTITY" in content.read(_PROLOG):
                raise DataError(
                    "The workbook defines XML entities, which are not read. "
                    "Save it again in a spreadsheet program."
                )
            content.seek(0)
            for _, element in etree.iterparse(content, tag=tags, resolve_entities=False):
                if element.tag == tags[0]:
                    _add_row(sheet, element)
                elif element.tag == tags[1]:
                    name = element.get(f"{_TABLE}name", "")
                    self.visible[name] = element.get(f"{_TABLE}style-name") not in hidden
                    self._sheets[name], sheet = sheet, _Sheet()
                elif element.get(f"{_TABLE}display") == "false":
                    hidden.add(element.getparent().get(f"{_STYLE}name"))
                element.clear()

    def cells(self, name: str) -> tuple[list[list[object]], list[Span]]:
        sheet = self._sheets[name]
        height = max((first + count for first, count, _ in sheet.runs), default=0)
        width = max((cells[-1][0] + cells[-1][1] for _, _, cells in sheet.runs), default=0)
        check_size(height, width, MAX_SHEET_CELLS)
        check_unpacked(
            sum(
                down * across * len(value)
                for _, down, cells in sheet.runs
                for _, across, value in cells
                if isinstance(value, str)
            )
        )
        records: list[list[object]] = [[]] * height
        for top, down, cells in sheet.runs:
            record: list[object] = [""] * width
            for left, across, value in cells:
                record[left : left + across] = [value] * across
            records[top : top + down] = [record] * down
        return records, sheet.spans


def _add_row(sheet: _Sheet, row: Any) -> None:
    cells, column = [], 0
    for cell in row:
        count = _count(cell, _ACROSS)
        if (value := _value(cell)) != "" and cell.tag == _CELL:
            cells.append((column, count, value))
            if (down := _count(cell, _MERGED)) > 1:
                sheet.spans.append(Span(sheet.height, sheet.height + down - 1, column))
        column += count
    count = _count(row, _DOWN)
    if cells:
        sheet.runs.append((sheet.height, count, cells))
    sheet.height += count


def _count(element: Any, name: str) -> int:
    text = element.get(name)
    return 1 if text is None else max(1, int(text))


def _value(cell: Any) -> object:
    kind = cell.get(_KIND)
    if kind in ("float", "percentage", "currency"):
        return float(cell.get(_NUMBER))
    if kind == "date":
        return cell.get(f"{_OFFICE}date-value").replace("T", " ")
    if kind == "boolean":
        return cell.get(f"{_OFFICE}boolean-value").lower() == "true"
    if kind == "time" and (time := _TIME.fullmatch(cell.get(f"{_OFFICE}time-value"))):
        days, hours, minutes, seconds = (float(part or 0) for part in time.groups()[1:])
        span = dt.timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
        # The format does not tell a duration from a time of day.
        return -span if time[1] else span if span.days else (dt.datetime.min + span).time()
    paragraphs = ("".join(_pieces(text)) for text in cell.iterchildren(f"{_TEXT}p"))
    return cell.get(f"{_OFFICE}string-value") or "\n".join(paragraphs)


def _pieces(element: Any) -> Iterator[str]:
    yield element.text or ""
    for child in element:
        is_space = child.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break")
        yield from (" ",) if is_space else _pieces(child)
        yield child.tail or ""
