"""What a format yields: a grid of cells whose layout is unknown, or columns that it declares."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, zip_longest
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from jbcore.core.arrays import Indices, Kinds, Mask
from jbcore.core.formatting import quoted, rows_phrase
from jbcore.data.limits import MAX_CELLS, MAX_COLUMNS, MAX_SHEET_CELLS, check_size
from jbcore.data.options import SPACES
from jbcore.data.values.cells import Cells
from jbcore.data.values.column import Column
from jbcore.data.values.kinds import Kind

_BATCH = 2000  # Rows held as Python objects at a time.


class Span(NamedTuple):
    """A cell that is merged with those below it. Rows and columns count from 0."""

    top: int
    bottom: int
    column: int


@dataclass(frozen=True)
class ColumnSet:
    """Columns whose names the file declares, so that there is no header to find."""

    columns: list[Column]
    rows: Indices  # The row of the file, from 1. The items of a list share their line's.

    @classmethod
    def of(cls, columns: list[Column]) -> "ColumnSet":
        return cls(columns, np.arange(1, len(columns[0].cells) + 1 if columns else 1))


@dataclass(frozen=True)
class Grid:
    """Every cell of a text file or a sheet. Methods take a row by its position, from 0."""

    columns: list[Cells]
    rows: Indices  # The row of the file, from 1.
    widths: Indices  # How many fields each row was written with.
    separator: str | None = None  # None in a workbook.
    text: bytes = b""  # What was split, since spaces may have to be split anew.
    is_realigned: bool = False  # Whether that has been done.
    title: str = ""
    header: int | None = None  # The last row that the file marks as a header.
    merged: frozenset[int] = frozenset()  # The columns in which merged cells were repeated.

    @classmethod
    def of(cls, records: Iterable[tuple[int, Sequence[str]]], separator: str) -> "Grid":
        """From rows of text, each with its number. Only a batch is held as Python objects."""
        rest, rows, widths = iter(records), list[Indices](), list[Indices]()
        parts: list[list[pa.Array]] = []
        done = 0
        while batch := list(islice(rest, _BATCH)):
            numbers, fields = zip(*batch, strict=True)
            rows.append(np.array(numbers, np.intp))
            widths.append(np.fromiter(map(len, fields), np.intp))
            width = max(len(parts), int(widths[-1].max()))
            if width > MAX_COLUMNS or (done + len(batch)) * width > MAX_CELLS:
                others = [len(record) for _, record in rest]
                check_size(done + len(batch) + len(others), max(width, 0, *others))
            parts += [[pa.repeat("", done)] for _ in range(width - len(parts))]
            columns = zip_longest(*fields, fillvalue="")
            for part in parts:
                texts = next(columns, None)
                part.append(pa.array(texts, pa.string()) if texts else pa.repeat("", len(batch)))
            done += len(batch)
        known: dict[str, Kind] = {}
        cells = [Cells.of(pa.concat_arrays(part), known) for part in parts]
        none = np.zeros(0, np.intp)
        return cls(cells, np.concatenate([none, *rows]), np.concatenate([none, *widths]), separator)

    @classmethod
    def of_values(cls, records: list[list[object]], spans: Sequence[Span] = ()) -> "Grid":
        """From rows of numbers, dates and texts. A merged cell counts in each of its rows."""
        width = max(map(len, records), default=0)
        check_size(len(records), width, MAX_SHEET_CELLS)
        columns = [list(values) for values in zip_longest(*records, fillvalue="")]
        merged = set()
        filled = [record.count("") < len(record) for record in records] if spans else []
        for top, bottom, column in spans:
            for row in range(top + 1, min(bottom + 1, len(records))):
                if column < width and filled[row]:  # Not under a tall title.
                    columns[column][row] = columns[column][top]
                    merged.add(column)
        known: dict[str, Kind] = {}
        cells = [Cells.of_values(values, known) for values in columns]
        rows = np.arange(1, len(records) + 1)
        return cls(cells, rows, np.full(len(rows), width), merged=frozenset(merged))

    def take(self, rows: Indices) -> "Grid":
        columns = [cells.take(rows) for cells in self.columns]
        return replace(self, columns=columns, rows=self.rows[rows], widths=self.widths[rows])

    @property
    def is_split_at_spaces(self) -> bool:
        """Whether every word is a field, so that a sentence looks like a row of cells."""
        return self.separator == SPACES and not self.is_realigned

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
        return np.asarray((self.kinds != Kind.EMPTY).any(axis=0))

    def record(self, row: int | np.intp) -> list[str]:
        return [
            " ".join(cells.text(row).split()) if kind != Kind.EMPTY else ""
            for cells, kind in zip(self.columns, self.kinds[:, row], strict=True)
        ]

    def numbers(self, row: int | np.intp) -> list[str]:
        """The texts of a row's numbers."""
        numeric = np.flatnonzero(self.kinds[:, row] == Kind.NUMBER)
        return [self.columns[column].text(row) for column in numeric]

    def line(self, row: int | np.intp) -> str:
        return " ".join(filter(None, self.record(row)))

    def cite(self, rows: Indices) -> str:
        """Name rows in a sentence, with the text of the first."""
        opening = "" if len(rows) == 1 else "beginning "
        return f"{rows_phrase(self.rows[rows])} ({opening}{quoted(self.line(rows[0]))})"
