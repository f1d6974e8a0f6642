"""OpenDocument workbooks (ods).

Calamine gives neither their merged cells nor their errors, and writes out every repeated cell as it
opens one. Here the repeats of a sheet are counted first. The names are those of OpenDocument 1.3,
part 3, section 9.1.
"""

import datetime as dt
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from jbcore.data.formats import safe_xml
from jbcore.data.formats.parts import Body, Part, parsing
from jbcore.data.formats.sheets import PROTECTED, open_package, sheet_body
from jbcore.data.formats.signatures import (
    either,
    starts_with,
    zip_lists,
)
from jbcore.data.formats.unsupported import Unsupported
from jbcore.data.grid import Span
from jbcore.data.limits import MAX_SHEET_CELLS, check_size, check_unpacked
from jbcore.data.messages import Log
from jbcore.data.options import DataError, ReadOptions

SIGNATURE = either(
    starts_with(rb"PK.{28}mimetypeapplication/vnd\.oasis\.opendocument\."),
    zip_lists(rb"content\.xml"),
)

_OFFICE, _TABLE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style")
)
_CELL, _KIND, _NUMBER = f"{_TABLE}table-cell", f"{_OFFICE}value-type", f"{_OFFICE}value"
_ACROSS, _DOWN, _MERGED = (
    f"{_TABLE}number-{name}" for name in ("columns-repeated", "rows-repeated", "rows-spanned")
)
_TIME = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_ROW, _SHEET, _SHEET_STYLE = f"{_TABLE}table-row", f"{_TABLE}table", f"{_STYLE}table-properties"
_MANIFEST = "META-INF/manifest.xml"


@dataclass
class _Sheet:
    """Runs of equal rows, each with its runs of equal cells: (first, count, content)."""

    runs: list[tuple[int, int, list[tuple[int, int, object]]]] = field(default_factory=list)
    spans: list[Span] = field(default_factory=list)
    height: int = 0
    is_hidden: bool = False


def parts(data: bytes, options: ReadOptions, log: Log) -> list[Part]:
    with parsing("workbook"):
        archive = open_package(data)
        _check_readable(archive)
        sheets = _sheets(archive)

    def load(sheet: _Sheet, log: Log) -> Body:
        return sheet_body(_records(sheet), sheet.spans, options, log)

    return [Part(name, partial(load, sheet), sheet.is_hidden) for name, sheet in sheets.items()]


def _check_readable(archive: zipfile.ZipFile) -> None:
    names = archive.namelist()
    if "mimetype" in names and b"spreadsheet" not in archive.read("mimetype"):
        Unsupported("an OpenDocument text, drawing or presentation").refuse()
    if _MANIFEST in names and b"encryption-data" in archive.read(_MANIFEST):
        raise DataError(PROTECTED)


def _sheets(archive: zipfile.ZipFile) -> dict[str, _Sheet]:
    sheets, sheet, hidden_styles = {}, _Sheet(), set()
    for element in safe_xml.elements(archive.open("content.xml"), [_ROW, _SHEET, _SHEET_STYLE]):
        if element.tag == _ROW:
            _add_row(sheet, element)
        elif element.tag == _SHEET:
            sheet.is_hidden = element.get(f"{_TABLE}style-name") in hidden_styles
            sheets[element.get(f"{_TABLE}name", "")], sheet = sheet, _Sheet()
        elif element.get(f"{_TABLE}display") == "false":
            hidden_styles.add(element.getparent().get(f"{_STYLE}name"))
        element.clear()
    return sheets


def _records(sheet: _Sheet) -> list[list[object]]:
    """A sheet's rows written out, if that stays within the limits."""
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
    return records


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
        if time[1]:
            return -span
        return span if span.days else (dt.datetime.min + span).time()
    paragraphs = ("".join(_pieces(text)) for text in cell.iterchildren(f"{_TEXT}p"))
    return cell.get(f"{_OFFICE}string-value") or "\n".join(paragraphs)


def _pieces(element: Any) -> Iterator[str]:
    yield element.text or ""
    for child in element:
        is_space = child.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break")
        yield from (" ",) if is_space else _pieces(child)
        yield child.tail or ""
