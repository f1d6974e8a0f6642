"""Where the data rows of a table begin and end."""

import re

import numpy as np

from jbcore.core.arrays import Floats, Indices, Kinds, Mask
from jbcore.data.grid import Grid
from jbcore.data.guess.blocks import comment_rows, holds_value, profile, years_in
from jbcore.data.guess.header.scores import is_rule
from jbcore.data.options import SPACES
from jbcore.data.values.names import names_key
from jbcore.data.values.notation import (
    DATE,
    EMPTY,
    MISSING,
    NUMBER,
    TEXT,
    is_near_number,
    number_form,
    shape_of,
)
from jbcore.data.values.numbers import parse_text

_MOST_ODD_ROWS = 200
_FRACTION = re.compile(r"[.,]\d")
_FOOTNOTE = re.compile(r"[*#(\[©]|(?:sources?|notes?|quelle|copyright)\b|.*: |.{60}", re.IGNORECASE)


def core_rows(grid: Grid, rows: Indices, find_names: bool) -> tuple[Indices, Kinds]:
    """A block without the rows at its ends that hold numbers but are no data."""
    sample = rows[:: max(1, len(rows) // 5000)]
    cells = grid.kinds[:, sample[1:] if len(sample) > 1 else sample]
    kinds = profile(cells)
    kinds = np.where(kinds == EMPTY, profile(grid.kinds[:, rows[:1]]) % TEXT, kinds)
    weights = holds_value(cells).sum(axis=1) * holds_value(kinds)
    widths = grid.widths[sample]
    usual = int(np.median(widths))
    even = np.mean(widths == usual) > 0.8
    start, end = 0, len(rows)
    while start < min(end - 1, _MOST_ODD_ROWS):
        row = rows[start]
        opens = start == 0 and (row == 0 or not np.any(grid.kinds[weights > 0, row - 1] == TEXT))
        if start == 0 and row > 0 and grid.line(row - 1)[:1] == "#":
            opens |= names_key(grid.columns[0].text(row))
        narrow = even and 2 * grid.widths[row] <= usual and (opens or start > 0) and usual > 2
        if not (
            narrow
            or _is_foreign(grid, row, kinds)
            or _is_legend(grid, rows[start:], kinds, opens)
            or (opens and find_names and _is_names(grid, rows, kinds, weights))
        ):
            break
        start += 1
    while end - 1 > start and len(rows) - end < _MOST_ODD_ROWS:
        if not _is_foreign(grid, rows[end - 1], kinds):
            break
        end -= 1
    return rows[start:end], kinds


def _is_foreign(grid: Grid, row: int | np.intp, kinds: Kinds) -> bool:
    """Whether a row has words where the table has its dates or its leading numbers."""
    lead = int(np.argmax(kinds != EMPTY))
    own = grid.kinds[:, row]
    if not np.any(holds_value(kinds) & (own != EMPTY)):
        return True
    if own[lead] == DATE and kinds[lead] == NUMBER:
        # Alone in its row it may be a number that a spreadsheet has turned into a date.
        return bool(np.count_nonzero(kinds) > 1)
    if own[lead] != TEXT or kinds[lead] == TEXT:
        return False
    text = grid.columns[lead].text(row)
    if kinds[lead] == DATE:
        return not re.match(r"\d+[-/.]\d", text)
    mistyped = len(text) < 12 and bool(re.search(r"\d", text)) and " " not in text
    remarked = is_near_number(text) and len(re.findall(r"\d+", text)) == 1  # Not "2019 to 2022".
    return not (mistyped or remarked)


def _is_legend(grid: Grid, rows: Indices, kinds: Kinds, opens: bool) -> bool:
    """Whether a first row under a header only numbers the columns or gives their units."""
    lead, own, following = int(np.argmax(kinds != EMPTY)), grid.kinds[:, rows[0]], rows[1:8]
    if opens or len(rows) < 4:
        return False
    numbers = _numbers_in(grid, rows[0])
    if own[lead] == EMPTY and np.all(grid.kinds[lead, rows[1:50]] == kinds[lead]):
        scales = all(re.fullmatch(r"1[ ,.]?000(?:[ ,.]?000)*", text) for text in numbers)
        if kinds[lead] == DATE or scales or (kinds[lead] == TEXT and TEXT in own[kinds == NUMBER]):
            return True
    bare = [text.strip("()[]") for text in numbers]
    if not (len(bare) > 2 and _count_from(bare, (0, 1, 2))):
        return False
    if bare != numbers or NUMBER in own[kinds >= DATE]:
        return True
    unlabelled = kinds[lead] == TEXT and len(grid.columns[lead].text(rows[0])) < 2
    return bool(unlabelled and _always_fractional(grid, following).any())


def _numbers_in(grid: Grid, row: int | np.intp) -> list[str]:
    return [
        grid.columns[column].text(row) for column in np.flatnonzero(grid.kinds[:, row] == NUMBER)
    ]


def _count_from(numbers: list[str], starts: tuple[int, ...]) -> bool:
    return any(numbers == [str(k + start) for k in range(len(numbers))] for start in starts)


def _always_fractional(grid: Grid, rows: Indices) -> Mask:
    """The columns that hold a number with decimals in each of these rows."""
    return np.array(
        [
            all(cells.kinds[row] == NUMBER and _FRACTION.search(cells.text(row)) for row in rows)
            for cells in grid.columns
        ]
    )


def odd_start(grid: Grid, rows: Indices) -> str | None:
    """What sets the first row apart from the next, as names would be."""
    if len(rows) <= 6:
        return None
    numbers, numeric = _numbers_in(grid, rows[0]), grid.kinds[:, rows[0]] == NUMBER
    if all(map(str.isdecimal, numbers)) and np.any(numeric & _always_fractional(grid, rows[1:20])):
        return "holds only whole numbers"
    if (
        len(rows) > 9
        and _in_order(numbers)
        and not any(_in_order(_numbers_in(grid, row)) for row in rows[1:30])
    ):
        return "holds numbers in order"
    return None


def _has_units(text: str) -> bool:
    form = number_form(shape_of(text))
    return form is not None and bool(form.unit or form.power)


def _is_names(grid: Grid, rows: Indices, kinds: Kinds, weights: Indices) -> bool:
    """Whether a block's first row, with nothing to name the columns above it, is its header."""
    own = grid.kinds[:, rows[0]]
    numeric = kinds == NUMBER
    worded = weights[(own == TEXT) | (numeric & (own == DATE))].sum()
    if worded and (worded >= 0.3 * weights[own != EMPTY].sum()):
        return True
    numbers, following = _numbers_in(grid, rows[0]), rows[1:8]
    if len(rows) < 4 or not numbers:
        return False
    if years_in(grid, rows[0]) and not any(years_in(grid, row) for row in following):
        return len(numbers) == 1 and TEXT in kinds
    below = [text for row in following for text in _numbers_in(grid, row)]
    if len(numbers) > 1 and all(map(_has_units, numbers)) and not any(map(_has_units, below)):
        return True  # "10 mg", "25%", "3M"
    if (own[0] != NUMBER or len(numbers) > 4) and _heads_numbers(grid, rows, numbers):
        return True
    if not all(map(str.isdecimal, numbers)):
        return False
    corner = own[0] == EMPTY and bool(np.all(grid.kinds[0, following] != EMPTY))
    if _count_from(numbers, (0, 1)) and (corner or own[0] == NUMBER):  # As pandas numbers them.
        return corner or (len(numbers) > 2 and bool(_always_fractional(grid, following).any()))
    rising = len(numbers) > 2 and bool(np.all(np.diff([float(text) for text in numbers]) > 0))
    return rising and (corner or bool(_always_fractional(grid, following)[own == NUMBER].all()))


def _heads_numbers(grid: Grid, rows: Indices, numbers: list[str]) -> bool:
    """Whether a label and distinct numbers are names, as doses or wavelengths may be."""
    label = grid.columns[0].text(rows[0])
    namesakes = (row for row in rows[1:50] if label and grid.columns[0].text(row) == label)
    if len(set(numbers)) < len(numbers) or any(_numbers_in(grid, r) != numbers for r in namesakes):
        return False
    if names_key(label):
        return True
    return (
        len(numbers) > 3
        and _is_scale(numbers)
        and not any(_is_scale(_numbers_in(grid, row)) for row in rows[1:8])
    )


def _is_scale(numbers: list[str]) -> bool:
    """Whether numbers go in equal steps, or are many and in order."""
    steps = _steps(numbers)
    return _in_order(numbers) and (len(steps) > 5 or bool(np.allclose(steps, steps[0])))


def _in_order(numbers: list[str]) -> bool:
    steps = _steps(numbers)
    return len(steps) > 1 and bool(np.all(steps > 0) or np.all(steps < 0))


def _steps(numbers: list[str]) -> Floats:
    with np.errstate(invalid="ignore", over="ignore"):
        return np.diff([parse_text(text, ".") for text in numbers[:12]])


def body_rows(grid: Grid, rows: Indices, kinds: Kinds, room: range, headless: bool) -> Indices:
    """The data rows: those with values, and those among and next to them that lack values."""
    start, end = int(rows[0]), int(rows[-1]) + 1
    while start - 1 in room and _is_gap_row(grid, start - 1, kinds, headless):
        start -= 1
    while end in room and _is_gap_row(grid, end, kinds, False):
        end += 1
    keep = (grid.filled & ~comment_rows(grid))[start:end]
    if np.count_nonzero(kinds) == 1 and np.count_nonzero(keep) > 0.55 * len(keep):
        keep |= ~grid.filled[start:end]  # In a single column an empty row is a missing value.
    return np.flatnonzero(keep) + start


def _is_gap_row(grid: Grid, row: int, kinds: Kinds, headless: bool) -> bool:
    """Whether a row without numbers is a row of the table all the same."""
    own = grid.kinds[:, row]
    if not grid.filled[row] or is_rule(grid, row):
        return False
    values = own[holds_value(kinds)]
    if np.any(values > MISSING):
        return _is_botched(grid, row, kinds) or (headless and np.count_nonzero(kinds) == 1)
    if grid.separator == SPACES and grid.widths[row] != np.count_nonzero(kinds):
        return False
    if np.any(values == MISSING) or np.count_nonzero(own) > 2:
        return True
    return grid.widths[row] > 1 and not _FOOTNOTE.match(grid.line(row))


def _is_botched(grid: Grid, row: int, kinds: Kinds) -> bool:
    """Whether a row's numbers are mistyped, so that it must be reported and not passed over."""
    own = grid.kinds[:, row]
    if holds_value(own[kinds == NUMBER]).any():
        return False
    keys = kinds >= DATE
    worded = np.flatnonzero((kinds == NUMBER) & (own == TEXT))
    near = all(is_near_number(grid.columns[column].text(row)) for column in worded)
    return near and np.array_equal(own[keys], kinds[keys])
