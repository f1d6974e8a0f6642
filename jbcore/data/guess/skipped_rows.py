"""Account for the rows that are not read as data, and for those that may not be data."""

import re

import numpy as np

from jbcore.core.arrays import Indices, Mask
from jbcore.core.formatting import counted
from jbcore.data.grid import Grid
from jbcore.data.guess.blocks import holds_value, years_in
from jbcore.data.guess.data_rows import odd_start
from jbcore.data.guess.tables import Layout
from jbcore.data.options import SPACES, Remarks
from jbcore.data.values.names import names_key
from jbcore.data.values.notation import DATE, EMPTY, NUMBER, TEXT, is_near_number

_NOTE_LINES = 200
_CREDIT = re.compile(r"\s*(?:©|(?:sources?|notes?|quelle|copyright)\b)", re.IGNORECASE)


def doubt_header(grid: Grid, layout: Layout, remarks: Remarks) -> None:
    """Warn if the header may be data, or the first row of data a header."""
    header = layout.header
    if header is None:
        if oddity := odd_start(grid, layout.body):
            remarks.alarms.append(
                f"Unlike the next rows, {grid.cite(layout.body[:1])} {oddity}. "
                "It was read as data; if it is a header, set the header row."
            )
        return
    if header == grid.header or names_key(grid.record(header)[0]):
        return  # The file marks its header, or the row opens as only a header does.
    numeric = np.flatnonzero(layout.kinds == NUMBER)
    mistyped = len(numeric) == 1 and is_near_number(grid.columns[numeric[0]].text(header))
    if mistyped or (NUMBER in grid.kinds[numeric, header] and len(years_in(grid, header)) < 3):
        remarks.warnings.append(
            f"The names were taken from {grid.cite(np.array([header]))}, which holds numbers. "
            "If it is data, set the header row to 0."
        )


def account_for_rest(
    grid: Grid, layout: Layout, layouts: list[Layout], header_rows: list[int], remarks: Remarks
) -> list[int]:
    """Say which rows belong to no table. Returns those that may hold notes on this one."""
    rest = grid.filled.copy()
    for other in layouts:
        rest[other.body] = False
        if other.header is not None:
            rest[other.header] = False
    rest[header_rows] = False
    rows = np.flatnonzero(rest)
    first, last = layout.body[[0, -1]]
    header = header_rows[0] if header_rows else first
    dated = layout.kinds[np.argmax(layout.kinds != EMPTY)] == DATE
    for place, chosen, near in (
        ("above the table", rows < header, layout.header is None),
        ("between the header and the data", (rows > header) & (rows < first), not dated),
        ("as comments", (rows > first) & (rows < last), False),
        ("below the table", rows > last, not dated),
    ):
        if not chosen.any():
            continue
        remarks.notes.append(f"Skipped {place}: {grid.cite(rows[chosen])}.")
        kinds = grid.kinds[:, rows[chosen]]
        numeric = (kinds[layout.kinds == NUMBER] == NUMBER).any(axis=0)
        values = holds_value(layout.kinds)
        fitting = (
            numeric
            & (kinds[values] != TEXT).all(axis=0)
            & (kinds[~values & (layout.kinds == EMPTY)] == EMPTY).all(axis=0)
        )
        suspect = (
            numeric if near else fitting & (place != "above the table" or TEXT not in layout.kinds)
        )
        suspect &= ~grid.columns[0].where(TEXT, _CREDIT.match)[rows[chosen]]
        if suspect.any():
            remarks.warnings.append(
                f"Numbers {place} were not taken as data: {grid.cite(rows[chosen][suspect])}. "
                "If they are data, set the header row or make those rows like the others."
            )
    if empty := int(np.sum(~grid.filled[first:last])) - int(np.sum(~grid.filled[layout.body])):
        remarks.notes.append(f"Skipped {counted(empty, 'empty row')} among the data.")
    _doubt_sections(grid, layout, remarks)
    return sorted({*rows[:_NOTE_LINES].tolist(), *rows[-_NOTE_LINES:].tolist()})


def _doubt_sections(grid: Grid, layout: Layout, remarks: Remarks) -> None:
    """Warn of a lone label after an empty row, which may head another group of rows."""
    inner = layout.body[1:][np.diff(layout.body) > 1]
    kinds = grid.kinds[:, inner]
    lone = inner[((kinds != EMPTY).sum(axis=0) == 1) & (kinds == TEXT).any(axis=0)]
    if len(lone):
        remarks.alarms.append(
            f"A new section may begin at {grid.cite(lone)}. All sections were read as one table."
        )


def misplaced_rows(
    grid: Grid, layout: Layout, body: Indices, width: int, remarks: Remarks
) -> Mask | None:
    """The rows whose fields cannot be matched to the columns."""
    widths = grid.widths[body]
    if np.all(widths == width):
        return None
    named = width if layout.header is None else max(width, int(grid.widths[layout.header]))
    kinds = grid.kinds[:, body]
    short = (widths < width) & (kinds == NUMBER).any(axis=0)
    shifted = (kinds[:named][holds_value(layout.kinds[:named])] == TEXT).any(axis=0)
    extra = (kinds[named:] != EMPTY).any(axis=0)
    unsure = extra & (shifted | (kinds[named:] == NUMBER).any(axis=0))
    if layout.header is None and grid.separator in ("\t", ";"):
        # Nothing says how many columns there are, and these marks are rare in cells.
        unsure[:] = False
    if grid.separator == SPACES:
        unsure |= short
    elif (
        short[-1] and short.sum() == 1 and body[-1] == len(grid.rows) - 1 and grid.separator != "\t"
    ):
        unsure[-1] = True
    elif short.any():
        remarks.alarms.append(
            f"There are fewer fields than usual in {grid.cite(body[short])}. "
            "The last columns were taken to be the empty ones."
        )
    if unsure.any():
        cut = " The file may be cut off." if unsure[-1] and short[-1] else ""
        remarks.warnings.append(
            f"Left out, because the number of fields is not {named}: {grid.cite(body[unsure])}."
            f"{cut} Correct the file, or set the separator."
        )
    return np.asarray(unsure)
