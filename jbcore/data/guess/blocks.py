"""Cut a grid into blocks of rows with values, wherever a new table may begin."""

import re
from itertools import pairwise

import numpy as np

from jbcore.core.arrays import Indices, Kinds, Mask
from jbcore.data.grid import Grid
from jbcore.data.values.date_notation import frequency_of
from jbcore.data.values.notation import DATE, EMPTY, MISSING, NUMBER, TEXT

_COMMENT = re.compile(r"\s*(?:#(?![9A-Z])|//|%\s)")
_HASHED_LABEL = re.compile(r"#\w+")
_WINDOW = 7
_TOP_ROWS = 60
_MOST_YEAR_ROWS = 1000


def profile(kinds: Kinds) -> Kinds:
    """For each column the kind that most of these rows have: NUMBER, DATE, TEXT or EMPTY."""
    sample = kinds[:, :: max(1, kinds.shape[1] // 5000)]
    counts = np.stack([(sample == kind).sum(axis=1) for kind in (NUMBER, DATE, TEXT)])
    return np.where(counts.any(axis=0), NUMBER + counts.argmax(axis=0), EMPTY).astype(np.int8)


def holds_value(kinds: Kinds) -> Mask:
    return np.asarray((kinds == NUMBER) | (kinds == DATE))


def comment_rows(grid: Grid) -> Mask:
    first = grid.columns[0]
    comments = first.where(TEXT, _COMMENT.match)
    if first.main_kind == TEXT:
        comments &= ~first.where(TEXT, _HASHED_LABEL.fullmatch)
    hashes_are_data = comments.any() and np.all(comments[(grid.kinds == NUMBER).any(axis=0)])
    return np.zeros_like(comments) if hashes_are_data else comments


def years_in(grid: Grid, row: int | np.intp) -> list[int]:
    """A row's numbers if all of them could be years, otherwise nothing."""
    years = []
    for column in np.flatnonzero(grid.kinds[:, row] == NUMBER):
        match = re.fullmatch(
            r"(1[6-9]\d\d|2[01]\d\d)(?:\D{1,4}|\s\(\d\))?", grid.columns[column].text(row)
        )
        if match is None:
            return []
        years.append(int(match[1]))
    return years


def find_blocks(grid: Grid, first: int, find_names: bool) -> list[Indices]:
    """The rows with values from row `first` on, grouped by the table they may belong to."""
    blocks = _between_headings(grid, first, find_names)
    return [part for rows in blocks for part in _by_frequency(grid, rows)]


def _by_frequency(grid: Grid, rows: Indices) -> list[Indices]:
    """Part a series that is given by year, then by quarter, then by month, with no heading."""
    cells = grid.columns[0]
    if not cells.count(DATE):
        return [rows]
    shapes = cells.shapes_of(DATE) | cells.shapes_of(NUMBER)
    of_shape = np.zeros(len(cells.shapes), np.int8)
    of_shape[list(shapes)] = [frequency_of(shape) for shape in shapes.values()]
    if len(set(of_shape) - {0}) < 2:
        return [rows]
    frequencies = of_shape[cells.codes[rows]]
    known = np.flatnonzero(frequencies)
    changes = np.flatnonzero(np.diff(frequencies[known])) + 1
    if len(changes) > 3 or np.diff([0, *changes, len(known)]).min() < 2:
        return [rows]
    return np.split(rows, known[changes])


def _between_headings(grid: Grid, first: int, find_names: bool) -> list[Indices]:
    valued = np.asarray(holds_value(grid.kinds).any(axis=0)) & ~comment_rows(grid)
    valued[:first] = False
    if not valued.any():
        return []
    spaced = _after_space(grid)
    year_headers = _year_headers(grid, np.flatnonzero(valued), spaced)
    if not find_names:  # The user has said that the first row with values is data.
        year_headers = [row for row in year_headers if valued[:row].any()]
    valued[year_headers] = False
    rows = np.flatnonzero(valued)
    joints = np.flatnonzero(np.diff(rows) > 1) + 1
    if not len(joints):
        return [rows]
    above, below = rows[joints - 1], rows[joints]

    def between(counts: Indices | Mask) -> Indices:
        total = np.cumsum(counts, dtype=np.intp)
        return np.asarray(total[below - 1] - total[above])

    # Most joints are only a row with missing values; rule those out all at once.
    gap = (between(spaced) > 0) | spaced[below]
    words = between((grid.kinds == TEXT).sum(axis=0))
    unlike = (grid.kinds[:, above] != grid.kinds[:, below]).any(axis=0)
    labels = (grid.kinds[:, below] == TEXT).sum(axis=0) * (below - above - 1)
    years = between(np.isin(np.arange(len(valued)), year_headers)) > 0
    doubtful = (
        years | (gap & (unlike | (words > 0))) | (words > labels + 1) | (unlike & (words > labels))
    )
    if len(joints) < 1000:
        doubtful[:] = True
    cuts = [0]
    ends = np.append(joints[gap], len(rows))
    for index in np.flatnonzero(doubtful):
        joint = joints[index]
        end = min(joint + _WINDOW, ends[np.searchsorted(ends, joint, "right")])
        before, after = rows[max(cuts[-1], joint - _WINDOW) : joint], rows[joint:end]
        if years[index] or _is_break(grid, before, after, gap[index], rows[cuts[-1]]):
            cuts.append(joint)
    return [rows[start:end] for start, end in pairwise([*cuts, len(rows)])]


def _after_space(grid: Grid) -> Mask:
    """The rows that follow more empty rows than usual; some files leave every other row empty."""
    spaced = np.zeros(len(grid.rows), bool)
    if not grid.filled.all():
        rows = np.flatnonzero(grid.filled)
        steps = np.diff(rows)
        spaced[rows[1:]] = steps > (np.quantile(steps, 0.25) if len(steps) > 3 else 1)
    return spaced


def _year_headers(grid: Grid, rows: Indices, spaced: Mask) -> list[int]:
    """Rows of years in order, above rows that hold other numbers."""
    opening = np.flatnonzero(np.diff(rows) > 1)[:_MOST_YEAR_ROWS] + 1
    found = []
    for index in sorted({*range(min(_TOP_ROWS, len(rows))), *opening.tolist()}):
        row = rows[index]
        steps = np.diff(years_in(grid, row))
        if not len(steps) or not (np.all(steps > 0) or np.all(steps < 0)):
            continue
        following = rows[index + 1 : index + 1 + _WINDOW]
        if not len(following) or 2 * sum(bool(years_in(grid, r)) for r in following) > len(
            following
        ):
            continue
        columns = grid.kinds[:, row] == NUMBER
        above = grid.kinds[columns, row - 1] if row else np.zeros(1)
        named = np.all(above == TEXT) and len(set(np.array(grid.record(row - 1))[columns])) > len(
            steps
        )
        regular = len(steps) > 1 and len(set(steps)) == 1
        if regular or not (named or (np.any(above == NUMBER) and not spaced[row])):
            found.append(int(row))
    return found


def _is_break(grid: Grid, before: Indices, after: Indices, gap: bool, start: int) -> bool:
    """Whether the rows `after` begin something new. `start` is the current block's first row."""
    upper, lower = profile(grid.kinds[:, before]), profile(grid.kinds[:, after])
    values = holds_value(lower)
    lead = int(np.argmax(lower != EMPTY))
    changed = bool(
        (upper[lead] != lower[lead] and (upper[lead] != EMPTY or len(after) > 2))
        or not np.any(values & holds_value(upper))
        or not set(grid.widths[before]) & set(grid.widths[after])
    )
    words = [
        row
        for row in range(before[-1] + 1, after[0])[-50:]
        if np.any(grid.kinds[values, row] == TEXT)
    ]
    if not words:
        return gap and changed
    if changed:
        return True
    for row in words:
        record = grid.record(row)
        if _COMMENT.match(record[0]) and not gap:
            continue
        names = {record[j] for j in np.flatnonzero(values & (grid.kinds[:, row] == TEXT))}
        complete = len(names) >= max(2, values.sum() - (grid.kinds[lead, row] <= MISSING))
        if gap or complete or (start > 0 and record == grid.record(start - 1)):
            return True
    return False
