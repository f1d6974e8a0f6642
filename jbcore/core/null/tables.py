"""The table file: quantiles of LM and ALM by sample size and depth, and how they were made."""

import json
import os
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from jbcore.core.arrays import Counts
from jbcore.core.null.grid import BODY_DEPTHS, TAIL_NODES
from jbcore.core.storage import SHIPPED_TABLES, TableError, read_archive, replacing, write_archive

FORMAT = 1
TABLE_FILE = "null.npz"
RECORD_FILE = "record.json"
FOLDER_VARIABLE = "JBCORE_TABLES"

_ARRAYS = ("sizes", "replications", "body", "tail", "tail_error")
_ADVICE = "Reinstall jbcore, or make the tables again with `jbcore tables build`."


@dataclass(frozen=True, eq=False)
class Tables:
    """`body` and `tail` hold log stretched quantiles, indexed by method, size and depth.

    `tail_error` is the relative standard error of p at each tail node, and `replications` the
    number of samples behind each size's body.
    """

    record: dict[str, Any]
    sizes: Counts
    replications: Counts
    body: NDArray[np.float32]
    tail: NDArray[np.float32]
    tail_error: NDArray[np.float16]

    @classmethod
    def load(cls, folder: Path) -> "Tables":
        path = folder / TABLE_FILE
        record, arrays = read_archive(path, FORMAT, _ARRAYS, _ADVICE)
        tables = cls(record, *arrays)
        count = tables.sizes.size
        tail_shape = (2, count, TAIL_NODES)
        shapes = [(count,), (count,), (2, count, BODY_DEPTHS.size), tail_shape, tail_shape]
        if [a.shape for a in arrays] != shapes or not all(np.isfinite(a).all() for a in arrays):
            raise TableError(f"{path} is damaged. {_ADVICE}")
        return tables

    def save(self, folder: Path) -> None:
        """Write the one file that look-ups need, and a readable copy of its record."""
        record = {**self.record, "format": FORMAT}
        write_archive(folder / TABLE_FILE, record, {name: getattr(self, name) for name in _ARRAYS})
        with replacing(folder / RECORD_FILE) as file:
            file.write(json.dumps(record, indent=1).encode() + b"\n")


def active_folder() -> Path:
    """The folder named by JBCORE_TABLES, or else the shipped tables'."""
    return Path(os.environ.get(FOLDER_VARIABLE) or SHIPPED_TABLES)


@cache
def active_tables() -> Tables:
    return Tables.load(active_folder())
