"""The ways in: a file, a data frame, pasted text or a visitor's upload."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from jbcore.core.formatting import quoted, quoted_list
from jbcore.data.contents import Contents
from jbcore.data.formats.unsupported import format_of
from jbcore.data.limits import MAX_BYTES, SAVE_LESS, LimitError, check_bytes
from jbcore.data.options import DataError, ReadOptions
from jbcore.data.routes import read_file, read_frame, read_pasted
from jbcore.data.table import Table

if TYPE_CHECKING:
    import pandas as pd

_PASTED = "Pasted data"


def read_table(
    source: "str | os.PathLike[str] | bytes | pd.DataFrame | ArrayLike",
    *,
    name: str = "",
    options: ReadOptions | None = None,
) -> Table:
    """Read a data file, or take a DataFrame, a Series or an array of one or two dimensions.

    Parameters
    ----------
    source
        A path or a file's bytes, whose format is told from the contents; or data in memory, whose
        types and date index are believed.
    name
        What to call the data; by default the last part of the path.
    options
        Overrides for what would otherwise be detected.

    Raises
    ------
    DataError
        If the data cannot be read, are past a limit or hold no numbers.
    """
    options = options or ReadOptions()
    if isinstance(source, str | os.PathLike):
        path = Path(source)
        data, name = _load(path), name or path.name
    elif isinstance(source, bytes | bytearray):
        data = bytes(source)
    else:
        return _table(name or "Data", read_frame(source, options))
    return _table(name, _contents(partial(read_file, data, options), data))


def read_text(text: str, *, options: ReadOptions | None = None) -> Table:
    """Read pasted text: a column, a row of numbers, or cells from a spreadsheet."""
    data = _encoded(text)
    return _table(_PASTED, _contents(partial(read_pasted, data, options or ReadOptions()), data))


def read_upload(content: bytes | str, name: str, options: ReadOptions) -> Table:
    """Read a stranger's file or pasted text. This is for a worker: it has no limits of its own."""
    data = _encoded(content) if isinstance(content, str) else content
    check_bytes(len(data))
    read = read_pasted if isinstance(content, str) else read_file
    table = _table(name, read(data, options))
    # The table keeps what these find, which spares the server a pass over every column.
    table.preview()
    _ = table.default_column
    return table


def _encoded(text: str) -> bytes:
    return text.replace("\0", "").encode("utf-8", "replace")


def _load(path: Path) -> bytes:
    try:
        check_bytes(path.stat().st_size)
        with path.open("rb") as file:
            return file.read(MAX_BYTES + 1)  # A pipe does not tell its size.
    except OSError as error:
        raise DataError(f"Cannot open {quoted(str(path), 200)}: {error.strerror}.") from None


def _contents(work: Callable[[], Contents], data: bytes) -> Contents:
    """One's own plain text is read here: it unpacks to nothing, and the limits bound its cost."""
    check_bytes(len(data), exact=len(data) > MAX_BYTES + 1)
    if format_of(data) != "text":
        from jbcore.data.isolation import read_in_worker

        return read_in_worker(work, len(data))
    try:
        return work()
    except MemoryError:
        raise LimitError(
            f"The data pass the limit of this computer's memory. {SAVE_LESS}"
        ) from None


def _table(name: str, contents: Contents) -> Table:
    table = Table(name, contents)
    if not table.numeric_columns:
        raise DataError(
            f"No column of numbers was found among {quoted_list(table.columns)}. "
            "Check the separator and the header row, and name any missing codes."
        )
    return table
