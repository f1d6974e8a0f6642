"""Describe one table of a file. What the user has said is taken, and the rest is guessed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow.compute as pc

from jbcore.core.arrays import Indices
from jbcore.core.formatting import counted, listed, quoted, rows_phrase
from jbcore.data import row_ranges
from jbcore.data.contents import cut_column, data_positions, with_declared
from jbcore.data.description import ColumnDescription, Description, Role
from jbcore.data.grid import ColumnSet, Grid
from jbcore.data.guess import roles
from jbcore.data.guess.block import Block
from jbcore.data.guess.column_names import Names, aliases_in, name_columns, unique_names
from jbcore.data.guess.decimal_mark import DecimalJudge
from jbcore.data.guess.missing_codes import declared_codes
from jbcore.data.guess.placement import Placement, check_table_number, corrected, place_table
from jbcore.data.guess.ragged_rows import misplaced_rows
from jbcore.data.guess.skipped_rows import report_gaps, report_skipped
from jbcore.data.messages import Log, Message, Severity
from jbcore.data.options import NoNumbersError, ReadOptions
from jbcore.data.values.column import Column
from jbcore.data.values.kinds import Kind
from jbcore.data.values.replacements import cells_reading

_NOTE_ROWS = 200  # At each end of the file.


@dataclass(frozen=True)
class Guess:
    """A description, the cells that it is of, and what else was learnt on the way."""

    description: Description
    source: Grid | ColumnSet
    tables: tuple[str, ...]
    header_positions: Sequence[int] = ()


def describe(
    body: Sequence[Grid] | ColumnSet, format_name: str, options: ReadOptions, log: Log
) -> Guess:
    if isinstance(body, ColumnSet):
        return _describe_columns(body, format_name, options, log)
    return _describe_grid(place_table(body, options, log), format_name, options, log)


def _describe_columns(source: ColumnSet, format_name: str, options: ReadOptions, log: Log) -> Guess:
    if not len(source.rows):
        raise NoNumbersError("There is nothing to read: there are no rows.")
    check_table_number(options.table, 1)
    positions = data_positions(source, options.rows)
    _report_replacements(source, positions, options, log)
    columns = {j: cut_column(source, j, positions, options) for j in range(len(source.columns))}
    described = _describe_each(columns, options, None, log)
    ranges = row_ranges.covering(source.rows[positions], np.delete(source.rows, positions))
    settled = replace(options, header_row=None, rows=ranges, decimal=_decimal(described, options))
    table = f"Rows {source.rows[0]} to {source.rows[-1]}, {counted(len(columns), 'column')}"
    return Guess(Description(format_name, settled, described), source, (table,))


def _describe_grid(placement: Placement, format_name: str, options: ReadOptions, log: Log) -> Guess:
    """Describe the columns. This goes by the header and rows alone, however they were found."""
    source = placement.grid
    positions = data_positions(source, placement.rows)
    body = Block.of(corrected(source, options, positions), positions)
    header = (
        int(np.searchsorted(source.rows, placement.header_row)) if placement.header_row else None
    )
    names = Names([""] * len(source.columns), [])
    if header is not None:
        names = name_columns(body, header, log)
    _report_rows(body, names, np.setdiff1d(placement.unexplained, names.rows), options, log)
    _report_replacements(source, positions, options, log)
    columns = _grid_columns(source, body, header, names, options, log)
    codes = declared_codes(_notes(body, names), [column.cells for column in columns.values()])
    if codes:
        log.note("missing-declared", f"The file declares {listed(codes)} as missing.")
    columns = {place: with_declared(column, codes) for place, column in columns.items()}
    described = _describe_each(columns, options, source.separator, log)
    misplaced = misplaced_rows(body, header, log)
    settled = replace(
        options,
        separator=source.separator,
        decimal=_decimal(described, options),
        header_row=placement.header_row,
        rows=placement.rows,
    )
    ragged = body.with_rows(misplaced).ranges() if len(misplaced) else None
    description = Description(format_name, settled, described, tuple(codes), ragged)
    return Guess(description, source, placement.tables, names.rows)


def _report_rows(
    body: Block, names: Names, skipped: Indices, options: ReadOptions, log: Log
) -> None:
    grid = body.grid
    if grid.is_realigned:
        log.note("realigned", "Columns were matched by their alignment.")
    if len(names.rows) > 1:
        rows = grid.rows[names.rows]
        log.note("header-of-several-rows", f"Column names come from {rows_phrase(rows)}.", rows)
    if options.rows is None:  # Otherwise the user has chosen.
        report_skipped(body, names.rows, skipped, log)
        report_gaps(body, log)


def _report_replacements(
    source: Grid | ColumnSet, positions: Indices, options: ReadOptions, log: Log
) -> None:
    if not options.replace:
        return
    columns = [column.cells if isinstance(column, Column) else column for column in source.columns]
    done = []
    for old, new in options.replacements.items():
        found = [cells_reading(cells, old)[positions] for cells in columns]
        if count := sum(map(np.count_nonzero, found)):
            done.append(f"{quoted(old)} as {quoted(new)} in {counted(int(count), 'cell')}")
        else:
            text = f"No cell of the data reads {quoted(old)}, so it was not replaced (--replace)."
            log.add(Severity.MINOR, "nothing-replaced", text)
    if done:
        log.note("replaced", f"Read {listed(done, len(done))}.")
    if not isinstance(source, Grid) or options.header_row is not None or positions[0] > 0:
        return
    if set(options.replacements) & set(source.record(0)) - {""}:
        log.add(
            Severity.MISREAD,
            "first-row-may-be-header",
            "The first row was read as data after a replacement in it. If it is a header, set the "
            "header row (--header-row 1).",
            source.rows[:1],
        )


def _grid_columns(
    source: Grid, body: Block, header: int | None, names: Names, options: ReadOptions, log: Log
) -> dict[int, Column]:
    """The columns that have a name or any data, by their position."""
    aliases = [()] * len(source.columns) if header is None else aliases_in(body, header)
    n_fields = max(body.width, source.widths[header or 0])
    columns = {}
    for place, name in enumerate(names.texts):
        column = cut_column(source, place, body.rows, options)
        if (name and place < n_fields) or column.cells.count(Kind.EMPTY) < len(body):
            doubts = _doubt_merged(column) if place in source.merged else ()
            columns[place] = replace(column, name=name, aliases=aliases[place], messages=doubts)
    if source.merged:
        log.note("merged-cells", "A merged cell counts in each of its rows.")
    return columns


def _doubt_merged(column: Column) -> tuple[Message, ...]:
    texts = column.cells.texts
    if column.cells.main_kind != Kind.NUMBER or not pc.any(pc.equal(texts[1:], texts[:-1])).as_py():
        return ()
    text = "The number in a merged cell was counted once for each of its rows."
    return (Message(Severity.MISREAD, "merged-numbers", text),)


def _notes(body: Block, names: Names) -> list[str]:
    """The lines at both ends of the file that are neither names nor like data."""
    others = body.grid.filled.copy()
    others[body.rows] = False
    others[names.rows] = False
    rows = np.flatnonzero(others).tolist()
    ends = sorted({*rows[:_NOTE_ROWS], *rows[-_NOTE_ROWS:]})
    is_narrow = body.valued.sum() == 1  # Then "Missing,-99" is like data too.
    return [body.grid.line(row) for row in ends if is_narrow or not body.resembles(row)]


def _describe_each(
    columns: dict[int, Column], options: ReadOptions, separator: str | None, log: Log
) -> tuple[ColumnDescription, ...]:
    """Settle each column's name, decimal mark and role."""
    given = [columns[place].name if place in columns else "" for place in range(max(columns) + 1)]
    names = unique_names(given, log)
    judge = DecimalJudge([column.cells for column in columns.values()], options.decimal, separator)
    named = [replace(c, name=names[place], named=bool(c.name)) for place, c in columns.items()]
    timed = roles.duration_columns(named)
    described = []
    for order, (place, column) in enumerate(zip(columns, named, strict=True)):
        doubts = Log(column.messages)
        decimal = judge.mark(column.cells, doubts)
        if timed[order]:
            role = Role.IDENTIFIER if column.is_index else Role.MEASUREMENT
        else:
            role = roles.role_of(replace(column, decimal=decimal or "."), order, len(columns))
        described.append(
            ColumnDescription(
                column.name,
                role,
                decimal,
                place,
                timed[order],
                column.named,
                column.aliases,
                tuple(doubts),
            )
        )
    return tuple(described)


def _decimal(columns: Sequence[ColumnDescription], options: ReadOptions) -> str | None:
    """The decimal mark of the whole table, if there is one."""
    marks = {column.decimal for column in columns if column.decimal}
    return marks.pop() if len(marks) == 1 else options.decimal
