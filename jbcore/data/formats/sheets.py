"""What workbooks of all kinds share."""

import io
import zipfile

from jbcore.data.formats.parts import Body
from jbcore.data.grid import Grid, Span
from jbcore.data.guess.lists import list_in_sheet
from jbcore.data.limits import check_unpacked
from jbcore.data.messages import Log
from jbcore.data.options import ReadOptions

PROTECTED = "The workbook is protected by a password. Save a copy without it."


def open_package(data: bytes) -> zipfile.ZipFile:
    """The zip archive that a workbook is, unless it unpacks to too much."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    check_unpacked(sum(entry.file_size for entry in archive.infolist()))
    return archive


def sheet_body(
    records: list[list[object]], spans: list[Span], options: ReadOptions, log: Log
) -> Body:
    return list_in_sheet(records, options, log) or [Grid.of_values(records, spans)]
