"""The names that a row offers, and whether the first column could do without one."""

import re

from jbcore.data.guess.block import Block
from jbcore.data.values.kinds import Kind

_LEAD_IN = re.compile(r"[#%]+|//|\w+:")
_PROBE = 200


def names_in(block: Block, row: int) -> list[str]:
    """A row's cells, without the "#" or "Data:" that may open a line of names."""
    grid, record = block.grid, block.grid.record(row)
    has_word_to_spare = grid.is_split_at_spaces and grid.widths[row] > block.width
    if has_word_to_spare and _LEAD_IN.fullmatch(record[0]):
        return [*record[1:], ""]
    if grid.separator is not None:
        record = [re.sub(r"^'([^']+)'$", r"\1", name) for name in record]
        record[0] = re.sub(r"^(?:#\s(?!of\b)|Data:\s)", "", record[0])
    return record


def could_be_row_names(block: Block) -> bool:
    """Whether the first column holds dates, or words or whole numbers that all differ."""
    cells = block.grid.columns[0].take(block.rows[:_PROBE])
    if cells.main_kind == Kind.DATE:
        return True
    texts = [cells.text(index) for index in range(len(cells))]
    is_whole = cells.main_kind != Kind.NUMBER or all(map(str.isdecimal, texts))
    return is_whole and len(set(texts)) == len(texts)
