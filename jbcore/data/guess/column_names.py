"""Name the columns from the header and the rows around it."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from jbcore.core.arrays import Indices
from jbcore.core.formatting import counted, quoted
from jbcore.data.grid import Grid
from jbcore.data.guess.blocks import profile
from jbcore.data.guess.header.scores import (
    COMMENT_SIGN,
    are_row_names,
    counts_rows,
    is_rule,
    names_in,
)
from jbcore.data.options import ALIGNED, NO_SEPARATOR, SPACES, Remarks
from jbcore.data.values.names import may_name_dates, names_key
from jbcore.data.values.notation import DATE, EMPTY, NUMBER, TEXT

_TORN = "If a comma in the rows is a decimal mark, save the file with another separator."
_MOST_ALIASES = 12
_LONGEST_NAME = 2000
_TOP_BYTES = 1 << 20


def name_columns(
    grid: Grid, header: int, top: int, body: Indices, width: int, remarks: Remarks
) -> tuple[list[str], list[int]]:
    """A name or "" for each column of the grid, and the rows the names came from."""
    names = names_in(grid, header, width)
    given = max((index + 1 for index, name in enumerate(names) if name), default=0)
    sample = grid.kinds[:, body[:1000]]
    if given == grid.widths[header] == width - 1 and np.any(sample[width - 1] != EMPTY):
        if _starts_with_row_names(grid, header, body, width, remarks):
            return ["", *names[:-1]], [header]
    elif grid.separator == SPACES and profile(sample[:width]).tolist() == [
        TEXT,
        *[NUMBER] * given,
        TEXT,
    ]:
        return ["", *names[:-1]], [header]  # A label opens each row, and another ends it.
    elif grid.separator == SPACES and given != width:
        said = remarks.notes if COMMENT_SIGN.match(grid.line(header)) else remarks.asides
        said.append(
            f"The heading {quoted(grid.line(header))} cannot be matched to the "
            f"{counted(width, 'column')} below it, so they are numbered."
        )
        return [""] * len(names), [header]
    used = np.flatnonzero((sample != EMPTY).any(axis=1))
    return _with_other_rows(grid, names, header, range(top, int(body[0])), used)


def _starts_with_row_names(
    grid: Grid, header: int, body: Indices, width: int, remarks: Remarks
) -> bool:
    """The header is one field short. Is the first column unnamed, as R writes it, or the last?"""
    first, last = names_in(grid, header, width)[0], grid.columns[width - 1].take(body[:200])
    labelled, torn = last.main_kind == TEXT, _may_be_torn(grid, body, width)
    opening = grid.columns[0].take(body[:200])
    dates = opening.main_kind == DATE or all(len(s) > 3 for s in opening.shapes_of(NUMBER).values())
    names_dates = may_name_dates(first)
    possible = bool(first) and are_row_names(grid, body) and not (names_dates and dates)
    hinted = names_key(first) or (
        labelled and len(last.texts.unique()) == 1 and not counts_rows(grid, body)
    )
    dates_follow = names_dates and grid.kinds[1, body[0]] == DATE and opening.main_kind != DATE
    as_r = dates_follow or (possible and _is_quoted_as_by_r(grid, body))
    chosen = bool(as_r or (possible and not hinted))
    if chosen:
        remarks.notes.append("The header is one field short: the first column holds row names.")
    else:
        remarks.notes.append("The header is one field short: the last column has no name.")
    if torn:
        remarks.alarms.append(f"The rows have one field more than the header. {_TORN}")
    elif possible and not as_r and (labelled or hinted):
        ways = ["the last column has no name", "the first column holds row names, as R writes them"]
        remarks.alarms.append(
            f"The rows have one field more than the header. Either {ways[chosen]}, as was assumed, "
            f"or {ways[not chosen]}; then each name belongs one column further "
            f"{'left' if chosen else 'right'}. Check the preview, or add the missing name."
        )
    elif not (possible or labelled):
        remarks.alarms.append(
            f"The header has {counted(width - 1, 'name')} but the rows have {width} fields. The "
            "names were given to the first columns. Check the preview."
        )
    return chosen


def _is_quoted_as_by_r(grid: Grid, body: Indices) -> bool:
    """R puts a row's number in quotation marks, and no other number."""
    row = int(grid.rows[body[0]])
    lines = grid.text[:_TOP_BYTES].split(b"\n", row)
    line = lines[row - 1] if row <= len(lines) else b""
    return bool(re.match(rb'"\d+"', line) and re.search(rb'[,;\t ]-?\d[^"]*(?:$|[,;\t ])', line))


def aliases_in(grid: Grid, header: int, top: int, first: int) -> list[tuple[str, ...]]:
    """For each column, its texts in the header and in the rows next to it."""
    rows = [header]
    if grid.separator not in (SPACES, NO_SEPARATOR) and header >= top - 1:
        near = np.arange(max(top, header - _MOST_ALIASES), min(first, header + _MOST_ALIASES))
        counts = np.count_nonzero(grid.kinds[:, near], axis=0)
        rows += near[counts >= np.count_nonzero(grid.kinds[:, header]) - 1].tolist()
    return list(zip(*map(grid.record, rows), strict=True))


def _may_be_torn(grid: Grid, body: Indices, width: int) -> bool:
    """Whether decimal commas may have been taken for separators: no number has a point."""
    numbers = [cells.take(body[:200]).shapes_of(NUMBER).values() for cells in grid.columns[1:width]]
    pointless = not any("." in shape for shapes in numbers for shape in shapes)
    return grid.separator == "," and pointless and sum(map(bool, numbers)) > 1


def _with_other_rows(
    grid: Grid, names: list[str], header: int, zone: range, used: Indices
) -> tuple[list[str], list[int]]:
    """Complete names that are missing or repeated from the header rows next to them."""
    rows = [header]
    for row in (header - 1, header + 1, header - 2, header + 2):
        adjacent = row in zone and (row - 1 in rows or row + 1 in rows)
        if not adjacent or not grid.filled[row] or is_rule(grid, row):
            continue
        if grid.separator in (SPACES, ALIGNED) and grid.widths[row] != grid.widths[header]:
            continue  # The words of a sentence do not line up with the columns.
        other = grid.record(row)
        if not any(other[column] for column in used[1:]):
            if row == zone[-1] > header + 1 and grid.kinds[used[0], zone.stop] == DATE:
                names[used[0]] = other[used[0]]  # pandas names its index in a row of its own.
            continue
        repeats = Counter(names[column] for column in used if names[column])
        spans = row > header and sum(not names[column] for column in used[1:]) > 0
        if max(repeats.values(), default=0) > 1 or (spans and all(other[j] for j in used[1:])):
            upper, lower = (other, names) if row < header else (names, other)
            # A merged cell holds its text only in its first column.
            spread = list(upper)
            for column in range(1, len(spread)):
                spread[column] = spread[column] or spread[column - 1]
            joined = [
                below if own == below else f"{wide if below else own} {below}".strip()
                for own, wide, below in zip(upper, spread, lower, strict=True)
            ]
            if len({joined[column] for column in used}) > len(repeats):
                names = joined
                rows.append(row)
        elif any(other[j] and not names[j] for j in used) and (row < header or len(used) > 2):
            names = [name or filler for name, filler in zip(names, other, strict=True)]
            rows.append(row)
    return names, sorted(rows)


def unique_names(names: Sequence[str], remarks: Remarks) -> list[str]:
    """Number the unnamed columns, and tell repeated names apart."""
    names = [name[:_LONGEST_NAME] for name in names]
    taken, result = set(names), []
    seen: Counter[str] = Counter()
    for index, given in enumerate(names, start=1):
        name = base = given or f"Column {index}"
        seen[base] += 1
        if seen[base] > 1 or (not given and base in taken):
            while (name := f"{base} ({max(2, seen[base])})") in taken:
                seen[base] += 1
            if seen[base] == 2:
                remarks.notes.append(f"The name {quoted(base)} is repeated, so it was numbered.")
        taken.add(name)
        result.append(name)
    return result
