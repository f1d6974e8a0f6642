"""Name the columns from the header and the rows around it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from jbcore.core.arrays import Indices
from jbcore.core.formatting import counted, quoted, quoted_list
from jbcore.data.guess.block import COMMENT_SIGN, Block, is_underline, years_in
from jbcore.data.guess.header_texts import names_in
from jbcore.data.guess.short_header import starts_with_row_names
from jbcore.data.messages import Log, Severity
from jbcore.data.options import NO_SEPARATOR, SPACES
from jbcore.data.rules import rule
from jbcore.data.values.kinds import Kind

_FARTHEST_ALIAS = 12  # Rows from the header.
_LONGEST_NAME = 2000
_KEY_AND_VALUE = 2  # Columns.
_PROBE = 1000


@dataclass(frozen=True)
class Names:
    texts: list[str]  # For each column of the grid; "" where it has none.
    rows: list[int]  # The positions of the rows that they come from.


def name_columns(body: Block, header: int, log: Log) -> Names:
    grid, names = body.grid, names_in(body, header)
    n_names = max((place for place, name in enumerate(names, 1) if name), default=0)
    used = np.flatnonzero((grid.kinds[:, body.rows[:_PROBE]] != Kind.EMPTY).any(axis=1))
    shifted = Names(["", *names[:-1]], [header])
    if n_names == grid.widths[header] == body.width - 1 and n_names in used:
        if starts_with_row_names(body, header, log):
            return shifted
    elif grid.is_split_at_spaces and n_names != body.width:
        if _labels_flank_the_named_numbers(body, n_names):
            return shifted
        line = grid.line(header)
        log.add(
            Severity.NOTE if COMMENT_SIGN.match(line) else Severity.MINOR,
            "heading-unmatched",
            f"The heading {quoted(line)} cannot be matched to the {counted(body.width, 'column')} "
            "below it, so they are numbered.",
            grid.rows[[header]],
        )
        return Names([""] * len(names), [header])
    return _with_other_rows(body, Names(names, [header]), used)


@rule
def _labels_flank_the_named_numbers(body: Block, n_names: int) -> bool:
    """A plate reader names only its numbers, with the row's letter before and a word after."""
    return bool(
        body.kinds[: body.width].tolist() == [Kind.TEXT, *[Kind.NUMBER] * n_names, Kind.TEXT]
    )


def _header_zone(body: Block, header: int) -> range:
    """The rows around the header, up to any that look like data of this or an earlier table."""

    def is_free(row: int) -> bool:
        return not body.resembles(row) or bool(years_in(body.grid, row))

    start, end = header, header + 1
    while start > max(0, header - _FARTHEST_ALIAS) and is_free(start - 1):
        start -= 1
    while end < min(body.first, header + _FARTHEST_ALIAS) and is_free(end):
        end += 1
    return range(start, end)


def _with_other_rows(body: Block, names: Names, used: Indices) -> Names:
    """Complete names that are missing or repeated from the two rows on each side."""
    grid, header, texts, rows = body.grid, names.rows[0], names.texts, names.rows
    zone = _header_zone(body, header)
    for row in (header - 1, header + 1, header - 2, header + 2):
        adjoins = row in zone and (row - 1 in rows or row + 1 in rows)
        if not adjoins or not grid.filled[row] or is_underline(grid, row):
            continue
        if grid.separator == SPACES and grid.widths[row] != grid.widths[header]:
            continue  # The words of a sentence do not line up with the columns.
        other = grid.record(row)
        if not any(other[column] for column in used[1:]):
            if _index_is_named_in_its_own_row(body, row, header):
                texts[used[0]] = other[used[0]]
        elif completed := _completed(texts, other, row < header, used):
            texts, rows = completed, [*rows, row]
    return Names(texts, sorted(rows))


@rule
def _index_is_named_in_its_own_row(body: Block, row: int, header: int) -> bool:
    """Under a header of several rows, pandas names its index in one more."""
    return row == body.first - 1 > header + 1


def _completed(
    names: list[str], other: list[str], is_above: bool, used: Indices
) -> list[str] | None:
    given = [names[column] for column in used if names[column]]
    has_repeats = len(set(given)) < len(given)
    has_gaps = not all(names[column] for column in used[1:])
    spans_the_other = not is_above and has_gaps and all(other[column] for column in used[1:])
    if has_repeats or spans_the_other:
        upper, lower = (other, names) if is_above else (names, other)
        return _two_rows_tell_columns_apart(upper, lower, used, len(set(given)))
    return _other_row_has_the_missing_names(names, other, is_above, used)


@rule
def _two_rows_tell_columns_apart(
    upper: list[str], lower: list[str], used: Indices, n_distinct: int
) -> list[str] | None:
    """ "Men" and "Women" over "Mean" and "SD" make names such as "Men SD"."""
    joined, spanning = [], ""
    for above, below in zip(upper, lower, strict=True):
        spanning = above or spanning  # A merged cell holds its text only in its first column.
        joined.append(f"{spanning} {below}".strip() if below and below != above else above)
    return joined if len({joined[column] for column in used}) > n_distinct else None


@rule
def _other_row_has_the_missing_names(
    names: list[str], other: list[str], is_above: bool, used: Indices
) -> list[str] | None:
    """A name in a tall cell stands in one row only. Below two columns, a row is a setting."""
    fills_a_gap = any(other[column] and not names[column] for column in used)
    if fills_a_gap and (is_above or len(used) > _KEY_AND_VALUE):
        return [name or filler for name, filler in zip(names, other, strict=True)]
    return None


def aliases_in(body: Block, header: int) -> list[tuple[str, ...]]:
    """For each column, its texts in the header and in the full rows next to it."""
    grid, rows = body.grid, [header]
    if not grid.is_split_at_spaces and grid.separator != NO_SEPARATOR:
        near = np.array(_header_zone(body, header))
        n_cells = (grid.kinds[:, near] != Kind.EMPTY).sum(axis=0)
        rows += near[n_cells >= n_cells[near == header] - 1].tolist()
    return list(zip(*map(grid.record, rows), strict=True))


def unique_names(names: Sequence[str], log: Log) -> list[str]:
    """Number the unnamed columns, and tell repeated names apart."""
    names = [name[:_LONGEST_NAME] for name in names]
    taken, result = set(names), []
    last_number: dict[str, int] = {}
    for place, given in enumerate(names, start=1):
        name = base = given or f"Column {place}"
        if base in last_number or (not given and base in taken):
            while name in taken:
                last_number[base] = last_number.get(base, 1) + 1
                name = f"{base} ({last_number[base]})"
        last_number.setdefault(base, 1)
        taken.add(name)
        result.append(name)
    if repeated := [name for name, count in Counter(filter(None, names)).items() if count > 1]:
        log.note("names-repeated", f"Repeated names were numbered: {quoted_list(repeated)}.")
    return result
