"""The way into this stage: the chosen table's columns, and all that a `Table` is made of."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from jbcore.core.arrays import Indices, Mask
from jbcore.core.formatting import counted, listed, quoted, rows_phrase
from jbcore.data.formats.grid import Grid
from jbcore.data.layout.alignment import realign
from jbcore.data.layout.header_row import aliases_in, name_columns, unique_names
from jbcore.data.layout.skipped_rows import account_for_rest, doubt_header, misplaced_rows
from jbcore.data.layout.tables import Layout, find_tables
from jbcore.data.layout.total_rows import without_totals
from jbcore.data.options import SPACES, DataError, ReadOptions, Remarks
from jbcore.data.values.column import Column
from jbcore.data.values.missing_codes import declared_codes
from jbcore.data.values.notation import EMPTY
from jbcore.data.values.numbers import DecimalJudge


@dataclass
class Contents:
    columns: list[Column]
    rows: Indices
    judge: DecimalJudge
    codes: tuple[str, ...]
    misplaced: Mask | None = None
    tables: Sequence[str] = ()
    sheets: Sequence[str] = ()
    sheet: str | None = None
    remarks: Remarks = field(default_factory=Remarks)


class NoNumbersError(DataError):
    """There is no table of numbers here, though another sheet may have one."""


def _locate(grid: Grid, options: ReadOptions) -> tuple[Grid, list[Layout]]:
    """The grid with the user's missing codes applied, and its tables."""
    if options.missing:
        grid = replace(
            grid, columns=[cells.with_missing(options.missing) for cells in grid.columns]
        )
    if not grid.filled.any():
        raise NoNumbersError("There is nothing to read: every cell is empty.")
    layouts = find_tables(grid, options.header_row)
    if not layouts:
        below = f" below header row {options.header_row}" if options.header_row else ""
        raise NoNumbersError(
            f"No numbers were found{below}. The data begin with "
            f"{quoted(grid.line(np.argmax(grid.filled)))}."
        )
    _check_table(options, len(layouts))
    return grid, layouts


def _check_table(options: ReadOptions, count: int) -> None:
    if options.table > count:
        raise DataError(f"There is no table {options.table}: {counted(count, 'table')} found.")


def from_grid(grid: Grid, options: ReadOptions, remarks: Remarks) -> Contents:
    grid, layouts = _locate(grid, options)
    if aligned := realign(grid, layouts[options.table - 1], remarks):
        grid, layouts = _locate(aligned, options)
    layout = layouts[options.table - 1]
    body = without_totals(grid, layout, options.decimal, remarks)
    width = int(np.bincount(grid.widths[body[:: max(1, len(body) // 5000)]]).argmax())
    if grid.separator == SPACES and layout.header is not None:
        named = int(grid.widths[layout.header])
        width = named if named > width and named in grid.widths[body] else width
    names = [""] * len(grid.columns)
    aliases: list[tuple[str, ...]] = [()] * len(names)
    header_rows: list[int] = []
    if layout.header is None:
        remarks.notes.append("There is no header row, so the columns are numbered.")
    else:
        names, header_rows = name_columns(grid, layout.header, layout.top, body, width, remarks)
        remarks.notes.append(f"Column names come from {rows_phrase(grid.rows[header_rows])}.")
        aliases = aliases_in(grid, layout.header, layout.top, int(layout.body[0]))
    if options.header_row is None:
        doubt_header(grid, layout, remarks)
    tables = [other.describe(grid) for other in layouts]
    if len(tables) > 1:
        others = [f"table {i} ({text})" for i, text in enumerate(tables, 1) if i != options.table]
        remarks.warnings.append(
            f"There are {len(tables)} tables, and only table {options.table} was read. Choose "
            f"another table to read {listed(others, 3)}."
        )
    notes = account_for_rest(grid, layout, layouts, header_rows, remarks)
    codes = declared_codes(grid.line(row) for row in notes)
    if codes:
        remarks.notes.append(f"The file declares {listed(codes)} as missing.")
    misplaced = misplaced_rows(grid, layout, body, width, remarks)
    cells = [column.take(body) for column in grid.columns]
    kept = [
        index
        for index, column in enumerate(cells)
        if (names[index] and index < max(width, grid.widths[layout.header or 0]))
        or column.count(EMPTY) < len(body)
    ]
    unique = unique_names(names[: kept[-1] + 1], remarks)
    columns = [Column(unique[j], cells[j], bool(names[j]), aliases[j]) for j in kept]
    judge = DecimalJudge([column.cells for column in columns], options.decimal, grid.separator)
    codes = [*options.missing, *codes]
    return Contents(
        columns, grid.rows[body], judge, tuple(codes), misplaced, tables, remarks=remarks
    )


def from_columns(columns: list[Column], options: ReadOptions, remarks: Remarks) -> Contents:
    n_rows = len(columns[0].cells) if columns else 0
    if not n_rows:
        raise DataError("There is nothing to read: the file has no rows.")
    _check_table(options, 1)
    names = unique_names([column.name for column in columns], remarks)
    columns = [
        replace(c, name=name, named=bool(c.name), cells=c.cells.with_missing(options.missing))
        for name, c in zip(names, columns, strict=True)
    ]
    judge = DecimalJudge([column.cells for column in columns], options.decimal, None)
    tables = [f"Rows 1 to {n_rows}, {counted(len(columns), 'column')}"]
    rows = np.arange(1, n_rows + 1)
    return Contents(columns, rows, judge, options.missing, tables=tables, remarks=remarks)
