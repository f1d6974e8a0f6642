"""Find the tables in a grid: where each one's header and data rows are."""

from dataclasses import dataclass

import numpy as np

from jbcore.core.arrays import Indices, Kinds
from jbcore.core.formatting import counted, quoted
from jbcore.data.grid import Grid
from jbcore.data.guess.blocks import find_blocks, holds_value
from jbcore.data.guess.data_rows import body_rows, core_rows
from jbcore.data.guess.header.scores import find_header
from jbcore.data.options import DataError
from jbcore.data.values.notation import EMPTY, NUMBER, TEXT

_SMALL = 30
_MOST_BLOCKS = 2000


@dataclass(frozen=True)
class Layout:
    """One table, in rows of the grid."""

    top: int  # The first row that no earlier table claims.
    header: int | None
    body: Indices
    kinds: Kinds

    def describe(self, grid: Grid) -> str:
        first, last = grid.rows[self.body[[0, -1]]]
        text = f"Rows {first} to {last}, {counted(int(np.count_nonzero(self.kinds)), 'column')}"
        if grid.title:
            return f"{text}: {quoted(grid.title)}"
        if self.header is not None and self.header < self.top - 1:  # It shares a header.
            return f"{text}: {quoted(grid.line(self.body[0]))}"
        opening = int(self.body[0]) if self.header is None else self.header
        for row in range(opening - 1, max(self.top, opening - 2) - 1, -1):
            if grid.filled[row]:
                return f"{text}: {quoted(grid.line(row))}"
        return text if self.header is None else f"{text}: {quoted(grid.line(self.header))}"


def find_tables(grid: Grid, header_row: int | None) -> list[Layout]:
    """The tables in file order, except that a short summary above the data comes last."""
    header = _given_header(grid, header_row) if header_row else None
    blocks = find_blocks(grid, 0 if header is None else header + 1, header_row is None)
    if not blocks:
        return []
    if len(blocks) > _MOST_BLOCKS:
        raise DataError(
            f"The data fall into more than {_MOST_BLOCKS:,} separate tables; the second starts "
            f"near row {grid.rows[blocks[1][0]]}. Remove the headings between them."
        )
    numbers = (grid.kinds == NUMBER).sum(axis=0, dtype=np.int16)
    cores = [core_rows(grid, block, header_row is None) for block in blocks]
    main = max(cores, key=lambda core: int(numbers[core[0][0] : core[0][-1] + 1].sum()))
    tables: list[Layout] = []
    summaries: list[Layout] = []
    top = 0 if header is None else header + 1
    previous = None
    for index, (rows, kinds) in enumerate(cores):
        detect = header_row is None or bool(tables)
        found = find_header(grid, top, rows, kinds) if detect else header
        if continues := previous is not None and rows[0] == top:
            found = previous
        is_main, alike = rows is main[0], np.array_equal(kinds, main[1])
        small = not (is_main or alike) and len(rows) < _SMALL
        early = rows[0] < main[0][0]
        if not (is_main or continues) and not _is_table(grid, rows, kinds, found, small, early):
            continue
        limit = int(cores[index + 1][0][0]) if index + 1 < len(cores) else len(grid.rows)
        first = top if found is None else max(top, found + 1)
        body = body_rows(grid, rows, kinds, range(first, limit), header_row == 0 and not tables)
        slight = small or len(rows) < 4 or (found is None and len(rows) < _SMALL)
        demoted = slight and early and 2 * len(rows) <= len(main[0]) and header is None
        start = 0 if header is not None and not tables else top
        (summaries if demoted else tables).append(Layout(start, found, body, kinds))
        top, previous = int(body[-1]) + 1, found
    return tables + summaries


def _given_header(grid: Grid, header_row: int) -> int:
    row = int(np.searchsorted(grid.rows, header_row))
    if row >= len(grid.rows) or grid.rows[row] != header_row or not grid.filled[row]:
        raise DataError(
            f"Row {header_row} is empty or past the end, so it cannot be the header row."
        )
    return row


def _is_table(
    grid: Grid, rows: Indices, kinds: Kinds, header: int | None, small: bool, early: bool
) -> bool:
    """Whether a block beside the largest is a table, and not settings or footnotes."""
    if NUMBER not in kinds or len(rows) < 2:
        return False
    if not small:
        return True
    settings = early and holds_value(kinds).sum() == 1 and TEXT in kinds
    headed = header is not None and np.count_nonzero(grid.filled[header : rows[0]]) <= 3
    footnotes = not early and kinds[kinds != EMPTY].tolist() == [NUMBER, TEXT]
    return bool(headed) and not (settings or footnotes) and len(set(grid.widths[rows])) == 1
