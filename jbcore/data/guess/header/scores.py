"""Choose the header among the rows above a table."""

import re

import numpy as np

from jbcore.core.arrays import Indices, Kinds
from jbcore.data.grid import Grid
from jbcore.data.guess.blocks import holds_value, years_in
from jbcore.data.options import SPACES
from jbcore.data.values.names import may_name_dates, names_key
from jbcore.data.values.notation import DATE, EMPTY, MISSING, NUMBER, TEXT, is_near_number

_UNIT = re.compile(
    r"[(\[].*[)\]]|<\w+>|[Uu]nits?:?|[kmµMGn]?(?:m|s|g|N|V|A|W|Pa|Hz)|sec|min|%|°[CF]?|\w+/\w+"
)
_RULE = re.compile(r"[-=_+:|*\s]{2,}")
_LEAD_IN = re.compile(r"[#%]+|//|\w+:")
COMMENT_SIGN = re.compile(r"(?:#+|//|%+)\s*")
_SMALL_WORDS = re.compile(
    r"(?<![\w-])(?:the|these|this|those|are|is|was|were|has|have|be|of|for|by|with|and|not|see"
    r"|please|all|der|die|das|und|von|sind|les|des|sont|los|las)(?= )",
    re.IGNORECASE,
)
_HIGHEST_HEADER = 60


def is_rule(grid: Grid, row: int | np.intp) -> bool:
    """Whether a row only underlines the one above."""
    line = grid.line(row)
    return bool(_RULE.fullmatch(line)) and bool(re.search(r"[-=_*]{3}", line))


def names_in(grid: Grid, row: int, width: int) -> list[str]:
    """A row's cells, without the "#" or "Data:" that may open a line of names."""
    record = grid.record(row)
    if grid.separator == SPACES and grid.widths[row] > width and _LEAD_IN.fullmatch(record[0]):
        return [*record[1:], ""]
    if grid.separator is not None:
        record = [re.sub(r"^'([^']+)'$", r"\1", name) for name in record]
        record[0] = re.sub(r"^(?:#\s(?!of\b)|Data:\s)", "", record[0])
    return record


def find_header(grid: Grid, top: int, body: Indices, kinds: Kinds) -> int | None:
    """The row from `top` on that best names the columns of the rows `body`."""
    used = np.flatnonzero(kinds != EMPTY)
    scores: dict[int, float] = {}
    for row in range(int(body[0]) - 1, max(top, int(body[0]) - _HIGHEST_HEADER) - 1, -1):
        if not grid.filled[row]:
            if scores and max(scores.values()) >= len(used) - 1 and grid.filled[row + 2]:
                break
        elif (score := _score(grid, row, body, kinds)) is not None:
            scores[row] = score
    if not scores:
        return None
    tied = [row for row, score in scores.items() if score == max(scores.values())]
    if len(used) > 2:
        return tied[-1]
    # Settings ("Operator, Ann") look just like the header of a narrow table.
    cornered = [row for row in tied if grid.kinds[used[0], row] == EMPTY]
    if cornered:
        return cornered[-1]
    above_settings = len(used) == 2 and np.count_nonzero(grid.filled[tied[0] : body[0]]) > 3
    return tied[-1] if above_settings else tied[0]


def _score(grid: Grid, row: int, body: Indices, kinds: Kinds) -> float | None:
    """About the number of columns that a row names well; None if it cannot be a header."""
    used, values = np.flatnonzero(kinds != EMPTY), np.flatnonzero(holds_value(kinds))
    width = int(grid.widths[body[len(body) // 2]])
    names, own = names_in(grid, row, width), grid.kinds[:, row]
    # Spaces inside dates and labels push the values beyond the names, until they are realigned.
    pushed = grid.separator == SPACES and row + 1 == body[0] and grid.widths[row] > 1
    if is_rule(grid, row) or not (pushed or any(names[column] for column in values)):
        return None
    if _is_prose(grid, row, names):
        return None
    if np.all(own[values] <= MISSING) and grid.separator != SPACES:
        return None  # A data row without values.
    given = [names[column] for column in used if names[column]]
    if (
        grid.separator == SPACES
        and COMMENT_SIGN.fullmatch(names[0])
        and not counts_rows(grid, body)
    ):
        return None  # A comment of too few words, since "#" can only name a counter.
    if len(given) == 1 and _is_title(grid, row, names, body, used):
        return None
    numbers = not years_in(grid, row) and NUMBER in own[used]
    mistyped = len(values) == 1 and is_near_number(names[values[0]]) and own[values[0]] == TEXT
    recurs = len(values) == 1 and grid.columns[values[0]].take(_span(body)).spelled(given).any()
    units = sum(bool(_UNIT.fullmatch(name)) for name in given)
    dated = kinds[used[0]] == DATE and may_name_dates(names[used[0]]) and DATE not in own
    return float(
        (len(given) + len(set(given))) / 2
        + (not names[used[0]] and len(given) == len(used) - 1)
        + 0.3 * dated
        - 0.4 * (numbers or mistyped or recurs)
        - 0.4 * (len(used) == 2 and own[used[1]] == DATE)
        - 0.6 * len(used) * (units > 0.5 * len(given))
        - 0.6 * len(used) * (len(list(filter(None, names))) > width)
        - 0.4 * names[used[0]].endswith(":")
    )


def _is_prose(grid: Grid, row: int, names: list[str]) -> bool:
    """Whether a comment is a sentence, whose words may be as many as the columns by chance."""
    line = grid.line(row)
    if not (sign := COMMENT_SIGN.match(line)) or grid.separator is None:
        return False
    text = line[sign.end() :]
    small = len(_SMALL_WORDS.findall(re.sub(r"\(.*?\)", "", text)))
    if grid.separator != SPACES:
        return small > 1 and all(" " in name for name in names if name)
    if small or text.startswith("Data:") or any(map(names_key, text.split()[:1])):
        return bool(small)
    # Names stand last among the comments, or above their units, which are as many.
    below = COMMENT_SIGN.sub("", grid.line(row + 1), 1)
    goes_on = COMMENT_SIGN.match(grid.line(row + 1)) and re.search(r"[a-z]{3} [a-z]{3}", below)
    sentence = r"[A-Z][a-z]{2,}(?: [a-z]{2,}| \d{4}){2,}|[A-Z][a-z]{3,} \d+|.*[a-z]{4}[.!]|.*\w: .*"
    return bool(
        re.fullmatch(sentence, text) or (goes_on and len(below.split()) != len(text.split()))
    )


def counts_rows(grid: Grid, body: Indices) -> bool:
    """Whether the first column numbers the rows."""
    return [grid.columns[0].text(row) for row in body[:2]] in (["0", "1"], ["1", "2"])


def _span(body: Indices) -> Indices:
    """The first rows of a table, with those between them that hold no value."""
    return np.arange(body[0], min(body[-1] + 1, body[0] + 200))


def _is_title(grid: Grid, row: int, names: list[str], body: Indices, used: Indices) -> bool:
    """Whether a single text stands over several columns. Remarks at the side are no columns."""
    full = used[np.mean(grid.kinds[:, _span(body)][used] != EMPTY, axis=1) > 0.5]
    if len(used) == 1 or (len(full) == 1 and names[full[0]]):
        return False
    short_by_one = len(used) == 2 and (grid.separator == SPACES or _is_lone_name(grid, row, body))
    return bool(names[used[0]] or len(used) > 2) and not short_by_one


def _is_lone_name(grid: Grid, row: int, body: Indices) -> bool:
    """Whether a single word, with no settings above it, heads a column beside labels."""
    opens = not row or not grid.filled[row - 1] or COMMENT_SIGN.match(grid.line(row - 1))
    word = grid.widths[row] == 1 and row + 1 == body[0] and re.fullmatch(r"[\w.]+", grid.line(row))
    return bool(opens and word) and (are_row_names(grid, body) or grid.kinds[1, body[0]] == TEXT)


def are_row_names(grid: Grid, body: Indices) -> bool:
    cells = grid.columns[0].take(body[:200])
    texts = [cells.text(index) for index in range(len(cells))]
    if cells.main_kind != NUMBER:
        return cells.main_kind == DATE or len(set(texts)) == len(texts)
    return all(map(str.isdecimal, texts)) and len(set(texts)) == len(texts)
