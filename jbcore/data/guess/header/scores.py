"""How well a row above a block names its columns."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from jbcore.core.arrays import Indices
from jbcore.data.guess.block import COMMENT_SIGN, Block, is_underline, years_in
from jbcore.data.guess.header_texts import names_in
from jbcore.data.rules import rule
from jbcore.data.values.kinds import Kind, is_blank
from jbcore.data.values.names import may_name_dates, names_key
from jbcore.data.values.notation import is_near_number

# A row earns a point for each column that it names. Less than a point only breaks ties.
_CORNER_BONUS, _DATE_NAME_BONUS, _TIE_PENALTY = 1.0, 0.3, 0.4
_PENALTY_A_COLUMN = 0.6  # So that such a row loses to one that names half of the columns.
_KEY_AND_VALUE = 2  # Columns.
_PROBE = 200

_UNIT = re.compile(
    r"[(\[].*[)\]]|<\w+>|[Uu]nits?:?|[kmµMGn]?(?:m|s|g|N|V|A|W|Pa|Hz)|sec|min|%|°[CF]?|\w+/\w+"
)
_SMALL_WORDS = re.compile(
    r"(?<![\w-])(?:the|these|this|those|are|is|was|were|has|have|be|of|for|by|with|and|not|see"
    r"|please|all|der|die|das|und|von|sind|les|des|sont|los|las)(?= )",
    re.IGNORECASE,
)
_SENTENCE = re.compile(
    r"[A-Z][a-z]{2,}(?: [a-z]{2,}| \d{4}){2,}|[A-Z][a-z]{3,} \d+|.*[a-z]{4}[.!]|.*\w: .*"
)


@dataclass(frozen=True)
class _Candidate:
    block: Block
    row: int
    names: list[str]  # For every column of the grid.

    @cached_property
    def given(self) -> list[str]:
        """The names over the block's columns."""
        return [self.names[column] for column in self.block.used if self.names[column]]

    @property
    def first_name(self) -> str:
        return self.names[self.block.lead]

    @cached_property
    def comment(self) -> str | None:
        """The row's text after its comment sign, if it has one."""
        line = self.block.grid.line(self.row)
        sign = COMMENT_SIGN.match(line)
        return line[sign.end() :] if sign and self.block.grid.separator else None


def score(block: Block, row: int) -> float | None:
    """About the number of columns that a row names well; None if it cannot be a header."""
    candidate = _Candidate(block, row, names_in(block, row))
    if any(applies(candidate) for applies in _DISQUALIFYING):
        return None
    adjustments = {
        _only_the_corner_is_empty: _CORNER_BONUS,
        _dates_have_a_date_name: _DATE_NAME_BONUS,
        _holds_numbers: -_TIE_PENALTY,
        _only_name_is_like_a_cell: -_TIE_PENALTY,
        _is_a_setting: -_TIE_PENALTY,
        _holds_mostly_units: -_PENALTY_A_COLUMN * len(block.used),
        _has_more_names_than_columns: -_PENALTY_A_COLUMN * len(block.used),
    }
    named = (len(candidate.given) + len(set(candidate.given))) / 2  # A repeat counts half.
    return named + sum(points for applies, points in adjustments.items() if applies(candidate))


@rule
def _only_underlines(candidate: _Candidate) -> bool:
    """Dashes under the names have as many fields as the names."""
    return is_underline(candidate.block.grid, candidate.row)


@rule
def _names_no_values(candidate: _Candidate) -> bool:
    """A row with nothing over the numbers is a title, or a row of data with gaps."""
    block, grid, row = candidate.block, candidate.block.grid, candidate.row
    if not grid.is_split_at_spaces:
        return bool(is_blank(grid.kinds[block.valued, row]).all())
    # Spaces inside dates and labels push the values beyond the names, until they are realigned.
    may_be_pushed = row + 1 == block.first and grid.widths[row] > 1
    return not (may_be_pushed or any(candidate.names[j] for j in np.flatnonzero(block.valued)))


@rule
def _is_prose_cut_at_commas(candidate: _Candidate) -> bool:
    """A comment's commas may give as many fields as there are columns, but each is a phrase."""
    if candidate.comment is None or candidate.block.grid.is_split_at_spaces:
        return False
    are_phrases = all(" " in name for name in candidate.names if name)
    return are_phrases and _count_small_words(candidate.comment) > 1


@rule
def _is_prose_cut_at_spaces(candidate: _Candidate) -> bool:
    """A comment's words may be as many as the columns by chance, but they form a sentence."""
    grid, text = candidate.block.grid, candidate.comment
    if text is None or not grid.is_split_at_spaces:
        return False
    if _count_small_words(text):
        return True
    if names_key(text.partition(" ")[0]):
        return False
    return bool(_SENTENCE.fullmatch(text)) or _comment_goes_on(candidate, text)


@rule
def _comment_goes_on(candidate: _Candidate, text: str) -> bool:
    """Names stand last among the comments, or above their units, which are as many."""
    line = candidate.block.grid.line(candidate.row + 1)
    sign = COMMENT_SIGN.match(line)
    below = line[sign.end() :] if sign else ""
    return bool(re.search(r"[a-z]{3} [a-z]{3}", below)) and len(below.split()) != len(text.split())


def _count_small_words(text: str) -> int:
    return len(_SMALL_WORDS.findall(re.sub(r"\(.*?\)", "", text)))


@rule
def _comment_sign_would_be_a_name(candidate: _Candidate) -> bool:
    """A comment of too few words is no header, since "#" can only name a counter."""
    is_sign = candidate.block.grid.is_split_at_spaces and COMMENT_SIGN.fullmatch(candidate.names[0])
    return bool(is_sign) and not candidate.block.counts_rows()


@rule
def _is_a_title(candidate: _Candidate) -> bool:
    """A single text over several columns is a title. Remarks at the side are no columns."""
    block = candidate.block
    if len(candidate.given) != 1 or len(block.used) == 1:
        return False
    kinds = block.grid.kinds[:, _opening(block)][block.used]
    full = block.used[np.mean(kinds != Kind.EMPTY, axis=1) > 1 / 2]
    if len(full) == 1 and candidate.names[full[0]]:
        return False
    if len(block.used) > _KEY_AND_VALUE:
        return True
    may_lack_a_name = block.grid.is_split_at_spaces or _lone_word_names_the_values(candidate)
    return bool(candidate.first_name) and not may_lack_a_name


@rule
def _lone_word_names_the_values(candidate: _Candidate) -> bool:
    """R writes a single name over row names and values, with nothing above it."""
    block, grid, row = candidate.block, candidate.block.grid, candidate.row
    opens = row == 0 or not grid.filled[row - 1] or COMMENT_SIGN.match(grid.line(row - 1))
    is_word = grid.widths[row] == 1 and re.fullmatch(r"[\w.]+", grid.line(row))
    return bool(opens and is_word and row + 1 == block.first)


_DISQUALIFYING = (
    _only_underlines,
    _names_no_values,
    _is_prose_cut_at_commas,
    _is_prose_cut_at_spaces,
    _comment_sign_would_be_a_name,
    _is_a_title,
)


@rule
def _only_the_corner_is_empty(candidate: _Candidate) -> bool:
    """A header often leaves the column of dates or labels unnamed, which is no fault."""
    return not candidate.first_name and len(candidate.given) == len(candidate.block.used) - 1


@rule
def _dates_have_a_date_name(candidate: _Candidate) -> bool:
    """Among rows of descriptions, units and codes, the header calls the dates "Date"."""
    block = candidate.block
    return bool(block.kinds[block.lead] == Kind.DATE) and may_name_dates(candidate.first_name)


@rule
def _holds_numbers(candidate: _Candidate) -> bool:
    """Words are likelier names than numbers, unless those are years."""
    grid, row = candidate.block.grid, candidate.row
    return Kind.NUMBER in grid.kinds[candidate.block.used, row] and not years_in(grid, row)


@rule
def _only_name_is_like_a_cell(candidate: _Candidate) -> bool:
    """Over a single column, a mistyped number or a word that recurs in it is its first cell."""
    block, valued = candidate.block, np.flatnonzero(candidate.block.valued)
    if len(valued) != 1:
        return False
    cells = block.grid.columns[valued[0]]
    is_mistyped = cells.kinds[candidate.row] == Kind.TEXT and is_near_number(
        cells.text(candidate.row)
    )
    return bool(is_mistyped or cells.take(_opening(block)).spelled(candidate.given).any())


@rule
def _is_a_setting(candidate: _Candidate) -> bool:
    """Rows such as "Source:,Bank" and "Updated,2024-01-15" describe the table."""
    block = candidate.block
    kinds = block.grid.kinds[block.used, candidate.row]
    gives_a_date = len(kinds) == _KEY_AND_VALUE and kinds[1] == Kind.DATE
    return gives_a_date or candidate.first_name.endswith(":")


@rule
def _holds_mostly_units(candidate: _Candidate) -> bool:
    """Units stand under the names, and are often more complete than they."""
    return sum(bool(_UNIT.fullmatch(name)) for name in candidate.given) > len(candidate.given) / 2


@rule
def _has_more_names_than_columns(candidate: _Candidate) -> bool:
    """A longer row, such as a logger's line about itself, covers all columns by accident."""
    return sum(map(bool, candidate.names)) > candidate.block.width


def _opening(block: Block) -> Indices:
    """The first rows of a block, with those between them that hold no value."""
    return np.arange(block.first, min(block.last + 1, block.first + _PROBE))
