"""A header that recurs, as on each page of a printout or in joined files, continues its table."""

import re
from contextlib import suppress

import numpy as np

from jbcore.core.arrays import Indices
from jbcore.core.formatting import rows_phrase
from jbcore.data.grid import Grid
from jbcore.data.guess.blocks import holds_value, years_in
from jbcore.data.guess.header.scores import is_rule
from jbcore.data.guess.tables import Layout, find_tables
from jbcore.data.options import DataError, ReadOptions, Remarks
from jbcore.data.values.notation import EMPTY, NUMBER

_PAGE = re.compile(
    r"\b(?:page|seite|página|pagina)\s*\d+(?:\s*(?:of|von|de|/)\s*\d+)?|\(?cont(?:inued|'d|\.)\)?",
    re.I,
)
_OPENING = 2000
_FURNITURE = 12


def without_repeated_headers(grid: Grid, options: ReadOptions, remarks: Remarks) -> Grid:
    """The grid without the repeats of its first header, and without what is repeated around them.

    Another table begins all the same under a title of its own. Parts in which the first column
    starts over are joined with a warning, unless a later one is asked for by its number, or an
    empty row comes before the same labels or dates.
    """
    layout = _first_table(grid, options.header_row)
    if layout is None or layout.header is None:
        return grid
    repeats = _rows_like(grid, layout.header)
    repeats = repeats[repeats > layout.body[0]]
    if not len(repeats):
        return grid
    first = int(layout.body[0])
    opening = {_without_page(grid, row) for row in range(max(0, first - 5 * _FURNITURE), first)}
    keep = np.ones(len(grid.rows), bool)
    restarts = []
    for row in repeats.tolist():
        start, end = row, row + 1
        while row - start < _FURNITURE and _is_furniture(grid, start - 1, opening):
            start -= 1
        while end < len(keep) and end - row < _FURNITURE and _is_furniture(grid, end, opening):
            end += 1
        if not (
            _is_data(grid, start - 1, layout) and (end == len(keep) or _is_data(grid, end, layout))
        ):
            continue
        if _starts_over(grid, layout, end):
            counts = layout.kinds[_lead(layout)] == NUMBER and not years_in(grid, first)
            if options.table > 1 or not (counts or grid.filled[start:row].all()):
                continue
            restarts.append(row)
        keep[start:end] = False
    if keep.all():
        return grid
    joined = rows_phrase(grid.rows[repeats[~keep[repeats]]])
    remarks.notes.append(f"The header is repeated in {joined}, and the table continues.")
    if restarts:
        remarks.alarms.append(
            f"The first column starts over after the header in {rows_phrase(grid.rows[restarts])}. "
            "All parts were read as one table; if they are different samples, split the file."
        )
    return grid.take(np.flatnonzero(keep))


def _first_table(grid: Grid, header_row: int | None) -> Layout | None:
    opening = grid.take(np.arange(_OPENING)) if len(grid.rows) > _OPENING else grid
    with suppress(DataError):
        return next(iter(find_tables(opening, header_row)), None)
    return None


def _rows_like(grid: Grid, row: int) -> Indices:
    rows = None
    for column in np.flatnonzero(grid.kinds[:, row] != EMPTY):
        cells = grid.columns[column]
        kind = cells.kinds[row]
        rows = np.flatnonzero(cells.kinds == kind) if rows is None else rows
        rows = rows[cells.take(rows).spelled([cells.text(row)])]
        if len(rows) < 2:
            break
    return np.zeros(0, np.intp) if rows is None else rows


def _without_page(grid: Grid, row: int) -> str:
    return _PAGE.sub("", grid.line(row)).strip(" -–")


def _is_furniture(grid: Grid, row: int, opening: set[str]) -> bool:
    """Whether a row is empty, a rule, a page number, or one that also stood above the table."""
    text = _without_page(grid, row)
    return (text in opening or not text or is_rule(grid, row)) and not (
        grid.filled[row] and grid.kinds[:, row].max() < NUMBER and not is_rule(grid, row)
    )


def _is_data(grid: Grid, row: int, layout: Layout) -> bool:
    own = grid.kinds[holds_value(layout.kinds), row]
    return bool(
        np.any(own != EMPTY) and np.all(own[:1] <= layout.kinds[holds_value(layout.kinds)][:1])
    )


def _lead(layout: Layout) -> int:
    return int(np.argmax(layout.kinds != EMPTY))


def _starts_over(grid: Grid, layout: Layout, row: int) -> bool:
    """Whether the first column names each row, and begins anew with the same names."""
    if np.count_nonzero(layout.kinds) < 2 or row + 2 > len(grid.rows):
        return False
    text = grid.columns[_lead(layout)].text
    if [text(row), text(row + 1)] != [text(at) for at in layout.body[:2]]:
        return False
    keys = [text(at) for at in layout.body[layout.body < row][:20]]
    return len(set(keys)) >= len(keys) - 1
