"""Columns of written numbers, lined up on the decimal point in any font with even digits."""

import re
from collections.abc import Callable, Sequence

from jbcore.core.formatting import Rows, true_minus

# What comes before the point of a cell's first number: "≈ −12,346" of "≈ −12,346.5 (at most)".
_WHOLE_PART = re.compile(r"(?:[<>≤≥≈] ?)?[-−+]?(?:[0-9]+(?:,[0-9]{3})*|∞)")
# Each blank is as wide as the characters that it stands in for. Signs are as wide as digits.
_BLANKS = {"\u2007": re.compile("[^, ]"), "\u2008": re.compile(","), "\xa0": re.compile(" ")}


def indents(column: Sequence[str]) -> list[str]:
    """The blanks to put before each cell. A column that is mostly words gets none."""
    found = [_WHOLE_PART.match(cell) for cell in column]
    pads = [""] * len(column)
    if 2 * sum(map(bool, found)) < sum(any(map(str.isalnum, cell)) for cell in column):
        return pads
    for blank, characters in _BLANKS.items():
        counts = {at: len(characters.findall(part[0])) for at, part in enumerate(found) if part}
        most = max(counts.values(), default=0)
        for at, count in counts.items():
            pads[at] += blank * (most - count)
    return pads


def on_decimal_point(rows: Rows, escape: Callable[[str], str] = str) -> Rows:
    """The table for left-aligned cells, each passed through `escape`. Its headings come first."""
    headings, *body = rows
    columns = [
        [pad + escape(_with_minus(cell)) for pad, cell in zip(indents(cells), cells, strict=True)]
        for cells in zip(*body, strict=True)
    ]
    return [list(map(escape, headings)), *map(list, zip(*columns, strict=True))]


def _with_minus(cell: str) -> str:
    """A hyphen is narrower than a digit."""
    return true_minus(cell) if _WHOLE_PART.match(cell) else cell


def padded_right(cells: list[str]) -> list[str]:
    """Cells that line up on the decimal point when they are aligned to the right."""
    tails = [len(cell.partition(".")[2]) for cell in cells]
    most = max(tails)
    padded = []
    for cell, tail in zip(cells, tails, strict=True):
        missing_point = "\u2008" if most > 0 and "." not in cell else ""
        padded.append(cell + missing_point + "\u2007" * (most - tail))
    return padded
