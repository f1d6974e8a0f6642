"""How much can be read, and the refusals past that.

A size that passes its check is reported, since the time allowed for reading goes by it.
"""

import os

from jbcore.data.options import DataError
from jbcore.jobs.lanes import MEGABYTE
from jbcore.jobs.reporting import report_size

MAX_BYTES = 200 * MEGABYTE
MAX_UNPACKED_BYTES = 1024 * MEGABYTE
MAX_ROWS = 10_000_000
MAX_COLUMNS = 16_384
MAX_CELLS = 100_000_000
MAX_SHEET_CELLS = 20_000_000
MAX_NESTED_ARCHIVES = 3
_ROWS_A_COLUMN_COSTS = 1000  # However short it is, since its notation and role are judged.

SAVE_LESS = "Save only the rows and columns you need."


class LimitError(DataError):
    """The data are past a limit."""


def limit_set(variable: str, default: int, unit: str) -> int:
    """A limit that an environment variable may set."""
    text = os.environ.get(variable, "").strip() or str(default)
    if not text.isdecimal() or not int(text):
        raise DataError(f"{variable} must be a whole number of {unit} above zero, not {text!r}.")
    return int(text)


def megabytes_set(variable: str, default: int) -> int:
    """A limit in bytes, which an environment variable may set in megabytes."""
    return limit_set(variable, default, "megabytes") * MEGABYTE


def in_megabytes(size: int) -> str:
    """Rounded up, so that what is past a limit never seems to equal it."""
    return f"{-(-size // MEGABYTE):,} MB"


def check_bytes(size: int, *, exact: bool = True) -> None:
    if size > MAX_BYTES:
        taken = f"{in_megabytes(size)}, " if exact else ""
        raise LimitError(
            f"The data take {taken}more than the limit of {in_megabytes(MAX_BYTES)}. {SAVE_LESS}"
        )
    report_size(size)


def check_rows(rows: int) -> None:
    """Refuse too many data rows. Headers and notes do not count."""
    _check(rows, MAX_ROWS, "rows")


def check_size(rows: int, columns: int, max_cells: int = MAX_CELLS, *, exact: bool = True) -> None:
    """Refuse a rectangle of cells that is too large to hold."""
    _check(columns, MAX_COLUMNS, "columns" if exact else "columns or more")
    _check(rows * columns, max_cells, "cells" if exact else "cells or more")
    report_size(max(rows, _ROWS_A_COLUMN_COSTS) * columns)  # A cell counts as a byte.


def _check(count: int, limit: int, unit: str) -> None:
    if count > limit:
        raise LimitError(f"The data span {count:,} {unit}; the limit is {limit:,}. {SAVE_LESS}")


def check_unpacked(size: int) -> None:
    """Refuse a compressed file that would unpack to too much."""
    if size > MAX_UNPACKED_BYTES:
        raise LimitError(
            f"The file unpacks to {in_megabytes(size)}; the limit is "
            f"{in_megabytes(MAX_UNPACKED_BYTES)}. {SAVE_LESS}"
        )
    report_size(size)
