"""The way in: tell a file's format from its contents and read it."""

import os
import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from jbcore.core.formatting import listed, quoted, quoted_list
from jbcore.data.formats.decoding import plain_lines, to_utf8
from jbcore.data.formats.delimited import text_grid
from jbcore.data.formats.typed import read_labelled, read_parquet
from jbcore.data.formats.workbooks import open_workbook, sheet_grid, sheets_shown
from jbcore.data.layout.contents import Contents, NoNumbersError, from_columns, from_grid
from jbcore.data.limits import MAX_BYTES, check_bytes
from jbcore.data.options import DataError, ReadOptions, Remarks
from jbcore.data.table import Table
from jbcore.data.values.notation import NUMBER

_ENOUGH = 4
_WORKBOOK = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_STATA = re.compile(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01")
_UNREADABLE = {
    b"%PDF": "a PDF document. Copy the table out of it and paste it",
    b"\x1f\x8b": "compressed with gzip. Unpack it first",
    b"\x89PNG": "a picture, not a table",
    b"\xff\xd8\xff": "a picture, not a table",
    b"{\\rtf": "formatted text. Save it as plain text",
    b"version https://git-lfs": "only a Git LFS pointer. Download the data file itself",
}


def read_table(
    source: str | os.PathLike[str] | bytes, *, name: str = "", options: ReadOptions | None = None
) -> Table:
    """Read a data file: delimited text, xlsx, xls, ods, Parquet, Stata or SPSS.

    Parameters
    ----------
    source
        A path, or the file's bytes. The format is told from the contents.
    name
        What to call the file; by default the last part of the path.
    options
        Overrides for what would otherwise be detected.

    Raises
    ------
    DataError
        If the file cannot be read, is past a limit or holds no numbers.
    """
    if not isinstance(source, bytes):
        path = Path(source)
        source, name = _load(path), name or path.name
    check_bytes(len(source))
    if not source:
        raise DataError("The file is empty.")
    return _table(name, _read(source, options or ReadOptions()))


def read_text(text: str, *, options: ReadOptions | None = None) -> Table:
    """Read pasted text: a column, a row of numbers, or cells from a spreadsheet."""
    data = text.replace("\0", "").encode("utf-8", "replace")
    check_bytes(len(data))
    options, remarks = options or ReadOptions(), Remarks(["Read as pasted text."])
    grid = text_grid(plain_lines(data), options, remarks, pasted=True)
    contents = from_grid(grid, options, remarks)
    if len(contents.columns) > 2 and not any(column.named for column in contents.columns):
        remarks.notes.append("If all these numbers are one sample, put them on one line.")
    return _table("Pasted data", contents)


def _load(path: Path) -> bytes:
    try:
        check_bytes(path.stat().st_size)
        with path.open("rb") as file:
            return file.read(MAX_BYTES + 1)  # A pipe does not tell its size.
    except OSError as error:
        raise DataError(f"Cannot open {quoted(str(path), 200)}: {error.strerror}.") from None


def _read(data: bytes, options: ReadOptions) -> Contents:
    for signature, what in _UNREADABLE.items():
        if data.startswith(signature):
            raise DataError(f"The file is {what}.")
    remarks, unused = Remarks(), ["separator", "encoding", "header_row", "sheet"]
    if data.startswith(_WORKBOOK):
        contents, unused = _read_workbook(data, options), ["separator", "encoding"]
    elif data.startswith(b"PAR1") and not data[4:5].isalnum() and data[4:5] not in b",;\t\r\n _":
        contents = from_columns(read_parquet(data, remarks), options, remarks)
    elif (spss := data.startswith((b"$FL2", b"$FL3"))) or _STATA.match(data):
        columns = read_labelled(data, "SPSS" if spss else "Stata", options.encoding, remarks)
        contents = from_columns(columns, options, remarks)
        unused.remove("encoding")
    else:
        grid = text_grid(to_utf8(data, options.encoding, remarks), options, remarks, pasted=False)
        contents, unused = from_grid(grid, options, remarks), ["sheet"]
    if given := [name.replace("_", " ") for name in unused if getattr(options, name) is not None]:
        contents.remarks.warnings.append(f"This kind of file has no {listed(given)} to set.")
    return contents


def _read_workbook(data: bytes, options: ReadOptions) -> Contents:
    def read(name: str) -> Contents:
        remarks = Remarks()
        grid = sheet_grid(book, name, options, remarks)
        return replace(from_grid(grid, options, remarks), sheet=name)

    with open_workbook(data) as book:
        shown = sheets_shown(book)
        if options.sheet is None:
            contents = _first_with_data(read, sorted(shown, key=lambda name: not shown[name]))
        elif options.sheet in shown:
            contents = read(options.sheet)
        else:
            names = quoted_list(shown, 40)
            raise DataError(f"There is no sheet {quoted(options.sheet)}. The sheets are {names}.")
    if others := [name for name in shown if name != contents.sheet]:
        contents.remarks.notes.insert(
            1, f"Not read: {quoted_list(others)}; choose the sheet to change."
        )
    return replace(contents, sheets=list(shown))


def _first_with_data(read: Callable[[str], Contents], names: list[str]) -> Contents:
    """Pass over cover sheets and notes."""
    fallback = None
    for name in names:
        try:
            contents = read(name)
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


def _table(name: str, contents: Contents) -> Table:
    table = Table(name, contents)
    if not table.numeric_columns:
        raise DataError(
            f"No column of numbers was found among {quoted_list(table.columns)}. "
            "Check the separator and the header row, and name any missing codes."
        )
    return table
