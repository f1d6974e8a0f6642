"""Data rows with more or fewer fields than the others."""

import numpy as np

from jbcore.core.arrays import Indices, Mask
from jbcore.data.guess.block import Block
from jbcore.data.messages import Log, Severity
from jbcore.data.rules import rule
from jbcore.data.values.kinds import Kind


def misplaced_rows(body: Block, header: int | None, log: Log) -> Indices:
    """The positions of the rows whose fields cannot be matched to the columns."""
    grid, widths = body.grid, body.grid.widths[body.rows]
    if np.all(widths == body.width):
        return body.rows[:0]
    n_fields = body.width if header is None else max(body.width, int(grid.widths[header]))
    short = (widths < body.width) & (grid.kinds[:, body.rows] == Kind.NUMBER).any(axis=0)
    misplaced = _overflowing(body, n_fields)
    if header is None and _mark_is_never_in_a_cell(body):
        misplaced[:] = False
    if _gaps_leave_no_trace(body) or _last_row_is_cut_off(body, short):
        misplaced |= short
    elif short.any():
        log.add(
            Severity.MISREAD,
            "rows-short",
            f"There are fewer fields than usual in {grid.cite(body.rows[short])}. "
            "The last columns were taken to be the empty ones.",
            grid.rows[body.rows[short]],
        )
    rows = body.rows[misplaced]
    if len(rows):
        cut = " The file may be cut off." if misplaced[-1] and short[-1] else ""
        log.add(
            Severity.LOST,
            "rows-misplaced",
            f"Left out, because the number of fields is not {n_fields}: {grid.cite(rows)}."
            f"{cut} Correct the file, or set the separator.",
            grid.rows[rows],
        )
    return rows


def _overflowing(body: Block, n_fields: int) -> Mask:
    """The rows with further fields, unless those are only a remark after sound values."""
    kinds = body.grid.kinds[:, body.rows]
    inside, beyond = kinds[:n_fields], kinds[n_fields:]
    is_shifted = (inside[body.valued[:n_fields]] == Kind.TEXT).any(axis=0)
    has_more = (beyond != Kind.EMPTY).any(axis=0)
    return np.asarray((has_more & is_shifted) | (beyond == Kind.NUMBER).any(axis=0))


@rule
def _mark_is_never_in_a_cell(body: Block) -> bool:
    """Without a header, a further tab or semicolon is a further column and no slip."""
    return body.grid.separator in ("\t", ";")


@rule
def _gaps_leave_no_trace(body: Block) -> bool:
    """Between spaces, nothing shows which of a short row's fields is missing."""
    return body.grid.is_split_at_spaces


@rule
def _last_row_is_cut_off(body: Block, short: Mask) -> bool:
    """If only the file's last row is short, a download stopped in it. Editors trim only tabs."""
    ends_the_file = short[-1] and body.last == len(body.grid.rows) - 1
    return bool(ends_the_file and short.sum() == 1 and body.grid.separator != "\t")
