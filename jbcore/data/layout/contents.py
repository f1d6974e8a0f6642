"""From a grid and the layout of one table to its columns."""

from dataclasses import replace

import numpy as np

from jbcore.core.formatting import counted, listed, quoted, rows_phrase
from jbcore.data.accounting import account_for_rest, doubt_header, misplaced_rows
from jbcore.data.codes import declared_codes
from jbcore.data.column import Column
from jbcore.data.contents import Contents
from jbcore.data.grid import Grid
from jbcore.data.layout import Layout, find_tables
from jbcore.data.names import aliases_in, name_columns, unique_names
from jbcore.data.notation import EMPTY
from jbcore.data.numbers import DecimalJudge
from jbcore.data.options import SPACES, DataError, ReadOptions, Remarks
from jbcore.data.totals import without_totals


class NoNumbersError(DataError):
    """There is no table of numbers here, though another sheet may have one."""


def locate(grid: Grid, options: ReadOptions) -> tuple[Grid, list[Layout]]:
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
    check_table(options, len(layouts))
    return grid, layouts


def check_table(options: ReadOptions, count: int) -> None:
    if options.table > count:
        raise DataError(f"There is no table {options.table}: {counted(count, 'table')} found.")


def assemble(grid: Grid, layouts: list[Layout], options: ReadOptions, remarks: Remarks) -> Contents:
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
