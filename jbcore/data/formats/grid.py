"""Every cell of a text file or a sheet, before anything is known of its layout."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest

import numpy as np
import pyarrow as pa

from jbcore.core.arrays import Indices, Kinds, Mask
from jbcore.core.formatting import quoted, rows_phrase
from jbcore.data.limits import check_size
from jbcore.data.values.cells import Cells
from jbcore.data.values.notation import EMPTY


@dataclass(frozen=True)
class Grid:
    columns: list[Cells]
    rows: Indices  # The row of the file, from 1.
    widths: Indices  # How many fields each row was written with.
    separator: str | None = None  # None in a workbook.
    text: bytes = b""  # What was split at spaces, which may have to be split anew.

    @classmethod
    def of(
        cls, records: Sequence[Sequence[str]], rows: Sequence[int] | Indices, separator: str
    ) -> "Grid":
        widths = np.fromiter(map(len, records), np.intp, len(records))
        check_size(len(records), int(widths.max(initial=0)))
        known: dict[str, int] = {}
        columns = [
            Cells.of(pa.array(texts, pa.string()), known)
            for texts in zip_longest(*records, fillvalue="")
        ]
        return cls(columns, np.asarray(rows, np.intp), widths, separator)

    @cached_property
    def kinds(self) -> Kinds:
        """The kind of each cell, indexed [column, row]."""
        kinds = np.empty((len(self.columns), len(self.rows)), np.int8)
        for line, cells in zip(kinds, self.columns, strict=True):
            line[:] = cells.kinds
        return kinds

    @cached_property
    def filled(self) -> Mask:
        """The rows that are not empty."""
        return np.asarray((self.kinds != EMPTY).any(axis=0))

    def record(self, row: int | np.intp) -> list[str]:
        return [
            " ".join(cells.text(row).split()) if kind != EMPTY else ""
            for cells, kind in zip(self.columns, self.kinds[:, row], strict=True)
        ]

    def line(self, row: int | np.intp) -> str:
        return " ".join(filter(None, self.record(row)))

    def cite(self, rows: Indices) -> str:
        """Name rows in a sentence, with the text of the first."""
        opening = "" if len(rows) == 1 else "beginning "
        return f"{rows_phrase(self.rows[rows])} ({opening}{quoted(self.line(rows[0]))})"
