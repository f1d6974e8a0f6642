"""Read the sheets of an ods workbook.

Calamine gives neither its merged cells nor its errors, and writes out every repeated cell of every
sheet as it opens the file. Here the repeats of one sheet are counted before any is written out.
The names are those of OpenDocument 1.3, part 3, section 9.1.
"""

import datetime as dt
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from jbcore.data.formats.grid import Span
from jbcore.data.formats.signatures import refuse
from jbcore.data.limits import MAX_SHEET_CELLS, check_size, check_unpacked
from jbcore.data.options import DataError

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


@dataclass
class _Sheet:
    """Runs of equal rows, each with its runs of equal cells: (first, count, content)."""

    runs: list[tuple[int, int, list[tuple[int, int, object]]]] = field(default_factory=list)
    spans: list[Span] = field(default_factory=list)
    height: int = 0


class OpenDocument:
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
