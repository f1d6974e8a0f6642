"""The way in: tell a file's format from its contents and read it."""

import os
import re
from pathlib import Path

from jbcore.core.formatting import listed, quoted, quoted_list
from jbcore.data.contents import Contents
from jbcore.data.decoding import plain_lines, to_utf8
from jbcore.data.limits import MAX_BYTES, check_bytes
from jbcore.data.options import DataError, ReadOptions, Remarks
from jbcore.data.table import Table
from jbcore.data.text import read_delimited
from jbcore.data.typed import read_labelled, read_parquet
from jbcore.data.workbooks import read_workbook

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
    remarks = Remarks(["Read as pasted text."])
    contents = read_delimited(plain_lines(data), options or ReadOptions(), remarks, pasted=True)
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
    if data.startswith(_WORKBOOK):
        contents, unused = read_workbook(data, options), ["separator", "encoding"]
    elif data.startswith(b"PAR1") and not data[4:5].isalnum() and data[4:5] not in b",;\t\r\n _":
        contents, unused = (
            read_parquet(data, options),
            ["separator", "encoding", "header_row", "sheet"],
        )
    elif (spss := data.startswith((b"$FL2", b"$FL3"))) or _STATA.match(data):
        contents = read_labelled(data, "SPSS" if spss else "Stata", options)
        unused = ["separator", "header_row", "sheet"]
    else:
        remarks = Remarks()
        text = to_utf8(data, options.encoding, remarks)
        contents, unused = read_delimited(text, options, remarks, pasted=False), ["sheet"]
    if given := [name.replace("_", " ") for name in unused if getattr(options, name) is not None]:
        contents.remarks.warnings.append(f"This kind of file has no {listed(given)} to set.")
    return contents


def _table(name: str, contents: Contents) -> Table:
    table = Table(name, contents)
    if not table.numeric_columns:
        raise DataError(
            f"No column of numbers was found among {quoted_list(table.columns)}. "
            "Check the separator and the header row, and name any missing codes."
        )
    return table
