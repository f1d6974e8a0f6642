"""A block: some rows of a grid, and the kind of cell that each column has in them."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from jbcore.core.arrays import Indices, Kinds, Mask
from jbcore.data import row_ranges
from jbcore.data.grid import Grid
from jbcore.data.rules import rule
from jbcore.data.values.kinds import Kind, is_value

COMMENT_SIGN = re.compile(r"(?:#+|//|%+)\s*")
COMMENT = re.compile(r"\s*(?:#(?![9A-Z])|//|%\s)")  # In shapes. "#1" and "#DIV/0!" are none.

_HASHED_LABEL = re.compile(r"#\w+")
_UNDERLINE = re.compile(r"[-=_+:|*\s]{2,}")
_YEAR = re.compile(r"(1[6-9]\d\d|2[01]\d\d)(?:\D{1,4}|\s\(\d\))?")
_SAMPLE = 5000  # Rows that stand for all.
_PROFILE_KINDS = np.array([Kind.NUMBER, Kind.DATE, Kind.TEXT], np.int8)


@dataclass(frozen=True)
class Block:
    grid: Grid
    rows: Indices  # Positions in the grid.
    kinds: Kinds  # For each column: NUMBER, DATE, TEXT or EMPTY.

    @classmethod
    def of(cls, grid: Grid, rows: Indices) -> "Block":
        return cls(grid, rows, profile(grid.kinds[:, spread(rows)]))

    def with_rows(self, rows: Indices) -> "Block":
        return replace(self, rows=rows)

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def first(self) -> int:
        return int(self.rows[0])

    @property
    def last(self) -> int:
        return int(self.rows[-1])

    @cached_property
    def used(self) -> Indices:
        """The columns that hold anything."""
        return np.flatnonzero(self.kinds != Kind.EMPTY)

    @property
    def lead(self) -> int:
        """The first column that holds anything."""
        return int(np.argmax(self.kinds != Kind.EMPTY))

    @cached_property
    def valued(self) -> Mask:
        """The columns of numbers or dates."""
        return is_value(self.kinds)

    @cached_property
    def numeric(self) -> Mask:
        return np.asarray(self.kinds == Kind.NUMBER)

    @cached_property
    def width(self) -> int:
        """The number of fields that most rows were written with."""
        return int(np.bincount(self.grid.widths[spread(self.rows)]).argmax())

    def ranges(self) -> str:
        """The rows as the file numbers them, written as for `--rows`."""
        others = self.grid.filled.copy()
        others[self.rows] = False
        return row_ranges.covering(self.grid.rows[self.rows], self.grid.rows[others])

    def counts_rows(self) -> bool:
        """Whether the first column numbers the rows."""
        return [self.grid.columns[0].text(row) for row in self.rows[:2]] in (["0", "1"], ["1", "2"])

    def resembles(self, row: int) -> bool:
        """Whether a row outside the block has numbers and dates wherever the block has."""
        return np.array_equal(self.grid.kinds[self.valued, row], self.kinds[self.valued])


def spread(rows: Indices) -> Indices:
    """Some thousands of the rows, evenly spaced."""
    return rows[:: max(1, len(rows) // _SAMPLE)]


def profile(kinds: Kinds) -> Kinds:
    """For each column the kind that most of these cells have: NUMBER, DATE, TEXT or EMPTY."""
    counts = np.stack([(kinds == kind).sum(axis=1) for kind in _PROFILE_KINDS])
    commonest = _PROFILE_KINDS[counts.argmax(axis=0)]
    return np.where(counts.any(axis=0), commonest, Kind.EMPTY).astype(np.int8)


def comment_rows(grid: Grid) -> Mask:
    comments = grid.columns[0].where(Kind.TEXT, COMMENT.match)
    if not comments.any() or _every_number_is_behind_a_sign(grid, comments):
        return np.zeros_like(comments)
    if _hash_may_open_a_label(grid):
        comments &= ~grid.columns[0].where(Kind.TEXT, _HASHED_LABEL.fullmatch)
    return comments


@rule
def _every_number_is_behind_a_sign(grid: Grid, comments: Mask) -> bool:
    """If all rows with numbers open like comments, as in "# 1,2.5", the sign is data too."""
    return bool(np.all(comments[(grid.kinds == Kind.NUMBER).any(axis=0)]))


@rule
def _hash_may_open_a_label(grid: Grid) -> bool:
    """In a column of words, "#travel" is a word like the others."""
    return grid.columns[0].main_kind is Kind.TEXT


def is_underline(grid: Grid, row: int | np.intp) -> bool:
    line = grid.line(row)
    return bool(_UNDERLINE.fullmatch(line) and re.search(r"[-=_*]{3}", line))


def years_in(grid: Grid, row: int | np.intp) -> list[int]:
    """A row's numbers if all of them could be years, otherwise nothing."""
    years = []
    for column in np.flatnonzero(grid.kinds[:, row] == Kind.NUMBER):
        if not (match := _YEAR.fullmatch(grid.columns[column].text(row))):
            return []
        years.append(int(match[1]))
    return years
