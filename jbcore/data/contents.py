"""The way into this stage: the chosen table's columns, and all that a `Table` is made of."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pyarrow.compute as pc

from jbcore.core.arrays import Indices, Mask
from jbcore.core.formatting import counted, listed, quoted, rows_phrase
from jbcore.data.grid import Grid
from jbcore.data.guess.alignment import realign
from jbcore.data.guess.column_names import aliases_in, name_columns, unique_names
from jbcore.data.guess.missing_codes import declared_codes
from jbcore.data.guess.repeated_headers import without_repeated_headers
from jbcore.data.guess.skipped_rows import account_for_rest, doubt_header, misplaced_rows
from jbcore.data.guess.tables import Layout, find_tables
from jbcore.data.guess.total_rows import without_totals
from jbcore.data.limits import check_rows
from jbcore.data.options import SPACES, DataError, NoNumbersError, ReadOptions, Remarks
from jbcore.data.values.cells import Cells
from jbcore.data.values.column import Column
from jbcore.data.values.durations import with_durations
from jbcore.data.values.notation import EMPTY, MISSING, NUMBER, TEXT
from jbcore.data.values.numbers import DecimalJudge

_ENOUGH = 4
_MOST_MARKS = 20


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

    @property
    def substantial(self) -> bool:
        """Whether there is something to test, and not only a cover sheet's version number."""
        cells = (column.cells for column in self.columns)
        return any(c.main_kind == NUMBER and c.count(NUMBER) >= _ENOUGH for c in cells)


def _locate(grid: Grid, options: ReadOptions, remarks: Remarks) -> tuple[Grid, list[Layout]]:
    """The grid, with the user's missing codes and without repeated headers, and its tables."""
    if options.missing:
        columns = [cells.with_missing(options.missing) for cells in grid.columns]
        grid = replace(grid, columns=columns)
    if not grid.filled.any():
        raise NoNumbersError("There is nothing to read: every cell is empty.")
    grid = without_repeated_headers(grid, options, remarks)
    layouts = find_tables(grid, options.header_row)
    marked = grid.header if options.header_row is None else None
    if marked is not None and layouts and marked in layouts[0].body[:-1]:
        layouts = find_tables(grid, int(grid.rows[marked]))
    if not layouts:
        below = f" below header row {options.header_row}" if options.header_row else ""
        raise NoNumbersError(
            f"No numbers were found{below}. The data begin with "
            f"{quoted(grid.line(np.argmax(grid.filled)))}."
        )
    return grid, layouts


def _check_table(options: ReadOptions, count: int) -> None:
    if options.table > count:
        raise DataError(f"There is no table {options.table}: {counted(count, 'table')} found.")


def from_grids(grids: Sequence[Grid], options: ReadOptions, remarks: Remarks) -> Contents:
    """The chosen table of a grid, or of several. Those too slight to test come last."""
    found: list[tuple[Grid, list[Layout], Remarks]] = []
    for grid in grids:
        try:
            found.append((*_locate(grid, options, own := Remarks()), own))
        except DataError:
            if grid is grids[-1] and not found:
                raise
    found.sort(key=lambda one: len(one[1][0].body) < _ENOUGH or NUMBER not in one[1][0].kinds)
    tables = [layout.describe(grid) for grid, layouts, _ in found for layout in layouts]
    _check_table(options, len(tables))
    grid, layouts, own, layout = [(*one, layout) for one in found for layout in one[1]][
        options.table - 1
    ]
    if aligned := realign(grid, layout, own):
        grid, layouts = _locate(aligned, options, own)
        tables = [other.describe(grid) for other in layouts]
        _check_table(options, len(tables))
        layout = layouts[options.table - 1]
    own.prepend(remarks)
    if len(tables) > 1:
        others = [f"table {i} ({text})" for i, text in enumerate(tables, 1) if i != options.table]
        own.warnings.append(
            f"There are {len(tables)} tables, and only table {options.table} was read. Choose "
            f"another table to read {listed(others, 3)}."
        )
    return replace(_assemble(grid, layout, layouts, options, own), tables=tables)


def _assemble(
    grid: Grid, layout: Layout, layouts: list[Layout], options: ReadOptions, remarks: Remarks
) -> Contents:
    body = without_totals(grid, layout, options.decimal, remarks)
    check_rows(len(body))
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
    notes = account_for_rest(grid, layout, layouts, header_rows, remarks)
    cells = [column.take(body) for column in grid.columns]
    marks = _marks_among_numbers(cells) if notes else []
    if codes := declared_codes(map(grid.line, notes), marks):
        remarks.notes.append(f"The file declares {listed(codes)} as missing.")
        cells = [column.with_missing(codes) if column.count(NUMBER) else column for column in cells]
    misplaced = misplaced_rows(grid, layout, body, width, remarks)
    kept = [
        index
        for index, column in enumerate(cells)
        if (names[index] and index < max(width, grid.widths[layout.header or 0]))
        or column.count(EMPTY) < len(body)
    ]
    unique = unique_names(names[: kept[-1] + 1], remarks)
    columns = [Column(unique[j], cells[j], bool(names[j]), aliases[j]) for j in kept]
    for j, column in zip(kept, columns, strict=True):
        if j in grid.merged and layout.kinds[j] == NUMBER and _repeats(column.cells):
            column.remarks.alarms.append(
                "The number in a merged cell was counted once for each of its rows."
            )
    if grid.merged:
        remarks.notes.append("A merged cell counts in each of its rows.")
    columns = with_durations(columns)
    judge = DecimalJudge([column.cells for column in columns], options.decimal, grid.separator)
    return Contents(
        columns, grid.rows[body], judge, (*options.missing, *codes), misplaced, remarks=remarks
    )


def _marks_among_numbers(columns: list[Cells]) -> list[str]:
    """The first few words and signs in each column that has numbers."""
    marks: dict[str, None] = {}
    for cells in columns:
        if len(marks) < 5 * _MOST_MARKS and cells.count(NUMBER):
            codes = [*cells.shapes_of(MISSING), *cells.shapes_of(TEXT)][:_MOST_MARKS]
            marks |= dict.fromkeys(cells.text(np.argmax(cells.codes == code)) for code in codes)
    return [mark for mark in marks if len(mark) <= _MOST_MARKS]


def _repeats(cells: Cells) -> bool:
    return bool(pc.any(pc.equal(cells.texts[1:], cells.texts[:-1])).as_py())


def from_columns(columns: list[Column], options: ReadOptions, remarks: Remarks) -> Contents:
    n_rows = len(columns[0].cells) if columns else 0
    if not n_rows:
        raise NoNumbersError("There is nothing to read: there are no rows.")
    check_rows(n_rows)
    _check_table(options, 1)
    names = unique_names([column.name for column in columns], remarks)
    columns = [
        replace(c, name=name, named=bool(c.name), cells=c.cells.with_missing(options.missing))
        for name, c in zip(names, columns, strict=True)
    ]
    columns = with_durations(columns)
    judge = DecimalJudge([column.cells for column in columns], options.decimal, None)
    tables = [f"Rows 1 to {n_rows}, {counted(len(columns), 'column')}"]
    rows = np.arange(1, n_rows + 1)
    return Contents(columns, rows, judge, options.missing, tables=tables, remarks=remarks)
