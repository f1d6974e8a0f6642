"""Read the files people have into samples: bytes -> table -> sample."""

from jbcore.data.guess.roles import Role
from jbcore.data.limits import (
    MAX_BYTES,
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_ROWS,
    MAX_SHEET_CELLS,
    MAX_UNPACKED_BYTES,
)
from jbcore.data.options import DataError, ReadOptions
from jbcore.data.reader import read_table, read_text
from jbcore.data.sample import TRANSFORMS, LeftOut, Sample
from jbcore.data.table import Table
from jbcore.data.values.labels import same_label

__all__ = [
    "MAX_BYTES",
    "MAX_CELLS",
    "MAX_COLUMNS",
    "MAX_ROWS",
    "MAX_SHEET_CELLS",
    "MAX_UNPACKED_BYTES",
    "TRANSFORMS",
    "DataError",
    "LeftOut",
    "ReadOptions",
    "Role",
    "Sample",
    "Table",
    "read_table",
    "read_text",
    "same_label",
]
