"""Space-separated tables with gaps, or with spaces inside their cells."""

import re
from dataclasses import replace

import numpy as np

from jbcore.data.grid import Grid
from jbcore.data.guess.block import Block
from jbcore.data.guess.header_texts import names_in
from jbcore.data.options import SPACES
from jbcore.data.rules import rule
from jbcore.data.text.records import split_record
from jbcore.data.values.kinds import Kind
from jbcore.data.values.names import may_name_dates
from jbcore.data.values.notation import kind_of_text

Records = list[list[str]]

_WIDEST = 2000  # Characters.
_WITH_TIME_OR_UNIT = re.compile(r"\S+(?: \d\d?:\d\d\S*| [(\[][^\d)\]][^)\]]*[)\]])?")
_WORDS_OR_OTHER = re.compile(r"[^\W\d]\S*(?: +(?!NA\b)[^\W\d]\S*)*|\S+")


def realigned(body: Block, header: int | None) -> Grid | None:
    """The grid split anew, if runs of spaces gave a table's lines unequal numbers of fields."""
    grid = body.grid
    if not grid.is_split_at_spaces:
        return None
    filled = body.rows[grid.filled[body.rows]]
    is_even = bool(np.all(grid.widths[filled] == body.width))
    if is_even and (header is None or _names_fit(body, header)):
        return None
    lines = grid.text.decode().split("\n")
    rows = grid.rows[filled if header is None else np.append(header, filled)].tolist()
    table = [lines[row - 1].expandtabs() for row in rows]
    for split in _WAYS:
        records = split(table)
        if records and _is_sound(records, header is not None, needs_all_names=is_even):
            anew = dict(zip(rows, records, strict=True))
            everything = (
                (row, anew.get(row) or split_record(lines[row - 1], SPACES))
                for row in grid.rows.tolist()
            )
            return replace(Grid.of(everything, SPACES), is_realigned=True)
    return None


def _names_fit(body: Block, header: int) -> bool:
    """Whether there is a name for each field, or for each but R's row names."""
    names = list(filter(None, names_in(body, header)))
    lacks_row_names = len(names) == body.width - 1 and not may_name_dates(names[0])
    return len(names) == body.width or lacks_row_names


def _is_sound(records: Records, has_header: bool, needs_all_names: bool) -> bool:
    first = records[0]
    is_named = len(first) > 1 and all(first[1:])
    if any(len(record) != len(first) for record in records) or (needs_all_names and not is_named):
        return False
    # Beside a full set of names, a row label may hold a number, as "Fiat 128" does.
    start = 1 if has_header and is_named and not first[0] else 0
    rows = records[1:] if has_header else records
    return not any(_holds_several(field) for record in rows for field in record[start:])


def _holds_several(field: str) -> bool:
    """Whether a cut left a number in one field with something else."""
    if " " not in field:
        return False
    n_numbers = [kind_of_text(part) for part in field.split()].count(Kind.NUMBER)
    return n_numbers > 1 or (n_numbers == 1 and kind_of_text(field) == Kind.TEXT)


@rule
def _columns_stand_between_gutters(lines: list[str]) -> Records:
    """In a printed table, every line has a space between two columns."""
    length = min(_WIDEST, max(map(len, lines)))
    inked = np.zeros(length, bool)
    for pattern in {re.sub(r"\S", "x", line[:length]) for line in lines}:
        inked[: len(pattern)] |= np.array(list(pattern)) == "x"
    starts = np.flatnonzero(inked & ~np.append(False, inked[:-1])).tolist()
    spans = list(zip(starts, [*starts[1:], None], strict=True))
    return [[line[start:end].strip() for start, end in spans] for line in lines]


@rule
def _two_spaces_separate(lines: list[str]) -> Records:
    """Where cells hold single spaces, people type several between them."""
    return [re.split(r" {2,}", line.strip()) for line in lines]


@rule
def _each_space_separates(lines: list[str]) -> Records:
    """A program that writes one space between fields leaves two for an empty one."""
    return [line.split(" ") for line in lines]


@rule
def _neighbouring_words_are_one_label(lines: list[str]) -> Records:
    """ "New York 8.4" is two fields."""
    return [
        _WORDS_OR_OTHER.findall(line) if any(map(str.isdigit, line)) else line.split()
        for line in lines
    ]


@rule
def _times_and_units_join_what_precedes(lines: list[str]) -> Records:
    """ "2024-01-31 09:30" and "Mass (kg)" are one field each."""
    return [_WITH_TIME_OR_UNIT.findall(line) for line in lines]


_WAYS = (
    _columns_stand_between_gutters,
    _two_spaces_separate,
    _each_space_separates,
    _neighbouring_words_are_one_label,
    _times_and_units_join_what_precedes,
)
