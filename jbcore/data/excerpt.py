"""The file itself, to check a reading by: both its ends, and what was made of each row."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum

import numpy as np

from jbcore.core.arrays import Indices
from jbcore.data.grid import ColumnSet, Grid
from jbcore.data.options import NoNumbersError

_SHOWN_WHOLE = 16  # Rows.
_AT_EACH_END = 3
_AROUND_AN_EDGE = 2
_MOST_INNER_EDGES = 6
_MOST_COLUMNS = 60
_LONGEST_CELL = 200


class Use(Enum):
    """What was made of a row."""

    HEADER = "header"
    DATA = "data"
    SKIPPED = "skipped"


@dataclass(frozen=True)
class ExcerptRow:
    number: int | None  # As the file numbers it. None for names that stand in no row.
    use: Use
    cells: tuple[str, ...]
    n_hidden_before: int = 0


@dataclass(frozen=True)
class Excerpt:
    rows: tuple[ExcerptRow, ...]
    n_columns: int  # In the file; the rows hold only the first of very many.


class NoTableError(NoNumbersError):
    """The cells were read, but hold no table of numbers. `excerpt` shows them."""

    def __init__(self, message: str, excerpt: Excerpt | None = None) -> None:
        super().__init__(message)
        self.excerpt = excerpt


def excerpt_of(source: Grid | ColumnSet, data: Indices, header: Sequence[int] = ()) -> Excerpt:
    """The rows at both ends, and around each place where their use changes."""
    is_data = np.zeros(len(source.rows), bool)
    is_data[data] = True
    shown = _shown_positions(len(source.rows), data, header)
    if isinstance(source, Grid):
        columns, rows = source.columns[:_MOST_COLUMNS], []
    else:
        columns = [column.cells for column in source.columns[:_MOST_COLUMNS]]
        names = tuple(column.name[:_LONGEST_CELL] for column in source.columns[:_MOST_COLUMNS])
        rows = [ExcerptRow(None, Use.HEADER, names)] if any(names) else []
    texts = [cells.take(shown).texts.to_pylist() for cells in columns]
    hidden = (np.diff(shown, prepend=-1) - 1).tolist()
    for position, n_hidden, *record in zip(shown.tolist(), hidden, *texts, strict=True):
        use = Use.HEADER if position in header else Use.DATA if is_data[position] else Use.SKIPPED
        cells = tuple(" ".join(text[:_LONGEST_CELL].split()) for text in record)
        rows.append(ExcerptRow(int(source.rows[position]), use, cells, n_hidden))
    return Excerpt(tuple(rows), len(source.columns))


def _shown_positions(n_rows: int, data: Indices, header: Sequence[int]) -> Indices:
    if n_rows <= _SHOWN_WHOLE:
        return np.arange(n_rows)
    inner = data[np.flatnonzero(np.diff(data) > 1)[:_MOST_INNER_EDGES]] + 1
    edges = np.array([*header, *data[:1], *inner, *(data[-1:] + 1)], np.intp)
    around = edges[:, None] + np.arange(-_AROUND_AN_EDGE, _AROUND_AN_EDGE + 1)
    ends = [*range(_AT_EACH_END), *range(n_rows - _AT_EACH_END, n_rows)]
    return np.unique(np.clip(np.append(around, ends), 0, n_rows - 1))
