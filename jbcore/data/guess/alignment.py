"""Space-separated tables with gaps, or with spaces inside names."""

import re
from collections.abc import Callable

import numpy as np

from jbcore.data.grid import Grid
from jbcore.data.guess.header.scores import names_in
from jbcore.data.guess.separators import split_line
from jbcore.data.guess.tables import Layout
from jbcore.data.options import ALIGNED, SPACES, Remarks
from jbcore.data.values.names import may_name_dates
from jbcore.data.values.notation import NUMBER, TEXT, kind_of_text

Records = list[list[str]]

_WIDEST = 2000
_WITH_TIME_OR_UNIT = re.compile(r"\S+(?: \d\d?:\d\d\S*| [(\[][^\d)\]][^)\]]*[)\]])?")


def realign(grid: Grid, layout: Layout, remarks: Remarks) -> Grid | None:
    """Split a table's lines anew if runs of spaces gave them unequal numbers of fields."""
    if grid.separator != SPACES:
        return None
    body = layout.body[grid.filled[layout.body]]
    widths = grid.widths[body]
    width, header = int(widths.max()), layout.header
    even = widths.min() == width
    if even and header is None:
        return None
    if even and header is not None:
        names = list(filter(None, names_in(grid, header, width)))
        row_names = len(names) == width - 1 and not may_name_dates(names[0])
        if len(names) == width or row_names:
            return None
    lines = grid.text.decode().split("\n")
    rows = grid.rows[body if header is None else np.append(header, body)].tolist()
    table = [lines[row - 1].expandtabs() for row in rows]
    ways: tuple[Callable[[list[str]], Records], ...] = (
        _at_gutters,
        lambda lines: [re.split(r" {2,}", line.strip()) for line in lines],
        lambda lines: [line.split(" ") for line in lines],
        _joining_words,
        lambda lines: [_WITH_TIME_OR_UNIT.findall(line) for line in lines],
    )
    for way in ways:
        records = way(table)
        count = len(records[0])
        if any(len(record) != count for record in records):
            continue
        if even and not (count > 1 and all(records[0][1:])):
            continue
        # Beside a full set of names, a row label may hold a number, as "Fiat 128" does.
        labelled = header is not None and count > 1 and all(records[0][1:]) and not records[0][0]
        if any(_holds_several(record[labelled:]) for record in records[header is not None :]):
            continue
        remarks.notes.append("Columns were matched by their alignment.")
        anew = dict(zip(rows, records, strict=True))
        everything = (
            (row, anew.get(row) or split_line(lines[row - 1], " ")) for row in grid.rows.tolist()
        )
        return Grid.of(everything, ALIGNED)
    return None


def _at_gutters(lines: list[str]) -> Records:
    """Cut where every line has a space."""
    length = min(_WIDEST, max(map(len, lines)))
    inked = np.zeros(length, bool)
    for pattern in {re.sub(r"\S", "x", line[:length]) for line in lines}:
        inked[: len(pattern)] |= np.array(list(pattern)) == "x"
    starts = np.flatnonzero(inked & ~np.append(False, inked[:-1])).tolist()
    spans = list(zip(starts, [*starts[1:], None], strict=True))
    return [[line[start:end].strip() for start, end in spans] for line in lines]


def _joining_words(lines: list[str]) -> Records:
    """Take "New York 8.4" for two fields."""
    return [
        re.findall(r"[^\W\d]\S*(?: +(?!NA\b)[^\W\d]\S*)*|\S+", line)
        if any(map(str.isdigit, line))
        else line.split()
        for line in lines
    ]


def _holds_several(record: list[str]) -> bool:
    """Whether a cut left a number in one field with something else."""
    return any(
        " " in field
        and NUMBER in (kinds := [kind_of_text(part) for part in field.split()])
        and (kinds.count(NUMBER) > 1 or kind_of_text(field) == TEXT)
        for field in record
    )
