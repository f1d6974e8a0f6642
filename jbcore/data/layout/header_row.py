"""Choose the header among the rows above a table, and name the columns from it."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from jbcore.core.arrays import Indices, Kinds
from jbcore.core.formatting import counted, quoted
from jbcore.data.formats.grid import Grid
from jbcore.data.layout.row_blocks import holds_value, names_key, profile, years_in
from jbcore.data.options import ALIGNED, NO_SEPARATOR, SPACES, Remarks
from jbcore.data.values.date_notation import may_name_dates
from jbcore.data.values.notation import DATE, EMPTY, MISSING, NUMBER, TEXT, is_near_number

_UNIT = re.compile(
    r"[(\[].*[)\]]|<\w+>|[Uu]nits?:?|[kmµMGn]?(?:m|s|g|N|V|A|W|Pa|Hz)|sec|min|%|°[CF]?|\w+/\w+"
)
_RULE = re.compile(r"[-=_+:|*\s]{2,}")
_LEAD_IN = re.compile(r"[#%]+|//|\w+:")
_COMMENT_SIGN = re.compile(r"(?:#+|//|%+)\s*")
_SMALL_WORDS = re.compile(
    r"(?<![\w-])(?:the|these|this|those|are|is|was|were|has|have|be|of|for|by|with|and|not|see"
    r"|please|all|der|die|das|und|von|sind|les|des|sont|los|las)(?= )",
    re.IGNORECASE,
)
_HIGHEST_HEADER = 60
_TORN = "If a comma in the rows is a decimal mark, save the file with another separator."
_MOST_ALIASES = 12
_LONGEST_NAME = 2000
_TOP_BYTES = 1 << 20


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
    if grid.separator == SPACES and _COMMENT_SIGN.fullmatch(names[0]) and not _counts(grid, body):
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
    if not (sign := _COMMENT_SIGN.match(line)) or grid.separator is None:
        return False
    text = line[sign.end() :]
    small = len(_SMALL_WORDS.findall(re.sub(r"\(.*?\)", "", text)))
    if grid.separator != SPACES:
        return small > 1 and all(" " in name for name in names if name)
    if small or text.startswith("Data:") or any(map(names_key, text.split()[:1])):
        return bool(small)
    # Names stand last among the comments, or above their units, which are as many.
    below = _COMMENT_SIGN.sub("", grid.line(row + 1), 1)
    goes_on = _COMMENT_SIGN.match(grid.line(row + 1)) and re.search(r"[a-z]{3} [a-z]{3}", below)
    sentence = r"[A-Z][a-z]{2,}(?: [a-z]{2,}| \d{4}){2,}|.*[a-z]{4}[.!]|.*\w: .*"
    return bool(
        re.fullmatch(sentence, text) or (goes_on and len(below.split()) != len(text.split()))
    )


def _counts(grid: Grid, body: Indices) -> bool:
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
    opens = not row or not grid.filled[row - 1] or _COMMENT_SIGN.match(grid.line(row - 1))
    word = grid.widths[row] == 1 and row + 1 == body[0] and re.fullmatch(r"[\w.]+", grid.line(row))
    return bool(opens and word) and (_are_row_names(grid, body) or grid.kinds[1, body[0]] == TEXT)


def name_columns(
    grid: Grid, header: int, top: int, body: Indices, width: int, remarks: Remarks
) -> tuple[list[str], list[int]]:
    """A name or "" for each column of the grid, and the rows the names came from."""
    names = names_in(grid, header, width)
    given = max((index + 1 for index, name in enumerate(names) if name), default=0)
    sample = grid.kinds[:, body[:1000]]
    if given == grid.widths[header] == width - 1 and np.any(sample[width - 1] != EMPTY):
        if _starts_with_row_names(grid, header, body, width, remarks):
            return ["", *names[:-1]], [header]
    elif grid.separator == SPACES and profile(sample[:width]).tolist() == [
        TEXT,
        *[NUMBER] * given,
        TEXT,
    ]:
        return ["", *names[:-1]], [header]  # A label opens each row, and another ends it.
    elif grid.separator == SPACES and given != width:
        said = remarks.notes if _COMMENT_SIGN.match(grid.line(header)) else remarks.asides
        said.append(
            f"The heading {quoted(grid.line(header))} cannot be matched to the "
            f"{counted(width, 'column')} below it, so they are numbered."
        )
        return [""] * len(names), [header]
    used = np.flatnonzero((sample != EMPTY).any(axis=1))
    return _with_other_rows(grid, names, header, range(top, int(body[0])), used)


def _starts_with_row_names(
    grid: Grid, header: int, body: Indices, width: int, remarks: Remarks
) -> bool:
    """The header is one field short. Is the first column unnamed, as R writes it, or the last?"""
    first, last = names_in(grid, header, width)[0], grid.columns[width - 1].take(body[:200])
    labelled, torn = last.main_kind == TEXT, _may_be_torn(grid, body, width)
    opening = grid.columns[0].take(body[:200])
    dates = opening.main_kind == DATE or all(len(s) > 3 for s in opening.shapes_of(NUMBER).values())
    names_dates = may_name_dates(first)
    possible = bool(first) and _are_row_names(grid, body) and not (names_dates and dates)
    hinted = names_key(first) or (
        labelled and len(last.texts.unique()) == 1 and not _counts(grid, body)
    )
    dates_follow = names_dates and grid.kinds[1, body[0]] == DATE and opening.main_kind != DATE
    as_r = dates_follow or (possible and _is_quoted_as_by_r(grid, body))
    chosen = bool(as_r or (possible and not hinted))
    if chosen:
        remarks.notes.append("The header is one field short: the first column holds row names.")
    else:
        remarks.notes.append("The header is one field short: the last column has no name.")
    if torn:
        remarks.alarms.append(f"The rows have one field more than the header. {_TORN}")
    elif possible and not as_r and (labelled or hinted):
        ways = ["the last column has no name", "the first column holds row names, as R writes them"]
        remarks.alarms.append(
            f"The rows have one field more than the header. Either {ways[chosen]}, as was assumed, "
            f"or {ways[not chosen]}; then each name belongs one column further "
            f"{'left' if chosen else 'right'}. Check the preview, or add the missing name."
        )
    elif not (possible or labelled):
        remarks.alarms.append(
            f"The header has {counted(width - 1, 'name')} but the rows have {width} fields. The "
            "names were given to the first columns. Check the preview."
        )
    return chosen


def _is_quoted_as_by_r(grid: Grid, body: Indices) -> bool:
    """R puts a row's number in quotation marks, and no other number."""
    row = int(grid.rows[body[0]])
    lines = grid.text[:_TOP_BYTES].split(b"\n", row)
    line = lines[row - 1] if row <= len(lines) else b""
    return bool(re.match(rb'"\d+"', line) and re.search(rb'[,;\t ]-?\d[^"]*(?:$|[,;\t ])', line))


def aliases_in(grid: Grid, header: int, top: int, first: int) -> list[tuple[str, ...]]:
    """For each column, its texts in the header and in the rows next to it."""
    rows = [header]
    if grid.separator not in (SPACES, NO_SEPARATOR) and header >= top - 1:
        near = np.arange(max(top, header - _MOST_ALIASES), min(first, header + _MOST_ALIASES))
        counts = np.count_nonzero(grid.kinds[:, near], axis=0)
        rows += near[counts >= np.count_nonzero(grid.kinds[:, header]) - 1].tolist()
    return list(zip(*map(grid.record, rows), strict=True))


def _may_be_torn(grid: Grid, body: Indices, width: int) -> bool:
    """Whether decimal commas may have been taken for separators: no number has a point."""
    numbers = [cells.take(body[:200]).shapes_of(NUMBER).values() for cells in grid.columns[1:width]]
    pointless = not any("." in shape for shapes in numbers for shape in shapes)
    return grid.separator == "," and pointless and sum(map(bool, numbers)) > 1


def _are_row_names(grid: Grid, body: Indices) -> bool:
    cells = grid.columns[0].take(body[:200])
    texts = [cells.text(index) for index in range(len(cells))]
    if cells.main_kind != NUMBER:
        return cells.main_kind == DATE or len(set(texts)) == len(texts)
    return all(map(str.isdecimal, texts)) and len(set(texts)) == len(texts)


def _with_other_rows(
    grid: Grid, names: list[str], header: int, zone: range, used: Indices
) -> tuple[list[str], list[int]]:
    """Complete names that are missing or repeated from the header rows next to them."""
    rows = [header]
    for row in (header - 1, header + 1, header - 2, header + 2):
        adjacent = row in zone and (row - 1 in rows or row + 1 in rows)
        if not adjacent or not grid.filled[row] or is_rule(grid, row):
            continue
        if grid.separator in (SPACES, ALIGNED) and grid.widths[row] != grid.widths[header]:
            continue  # The words of a sentence do not line up with the columns.
        other = grid.record(row)
        if not any(other[column] for column in used[1:]):
            if row == zone[-1] > header + 1 and grid.kinds[used[0], zone.stop] == DATE:
                names[used[0]] = other[used[0]]  # pandas names its index in a row of its own.
            continue
        repeats = Counter(names[column] for column in used if names[column])
        spans = row > header and sum(not names[column] for column in used[1:]) > 0
        if max(repeats.values(), default=0) > 1 or (spans and all(other[j] for j in used[1:])):
            upper, lower = (other, names) if row < header else (names, other)
            # A merged cell holds its text only in its first column.
            spread = list(upper)
            for column in range(1, len(spread)):
                spread[column] = spread[column] or spread[column - 1]
            joined = [
                below if own == below else f"{wide if below else own} {below}".strip()
                for own, wide, below in zip(upper, spread, lower, strict=True)
            ]
            if len({joined[column] for column in used}) > len(repeats):
                names = joined
                rows.append(row)
        elif any(other[j] and not names[j] for j in used) and (row < header or len(used) > 2):
            names = [name or filler for name, filler in zip(names, other, strict=True)]
            rows.append(row)
    return names, sorted(rows)


def unique_names(names: Sequence[str], remarks: Remarks) -> list[str]:
    """Number the unnamed columns, and tell repeated names apart."""
    names = [name[:_LONGEST_NAME] for name in names]
    taken, result = set(names), []
    seen: Counter[str] = Counter()
    for index, given in enumerate(names, start=1):
        name = base = given or f"Column {index}"
        seen[base] += 1
        if seen[base] > 1 or (not given and base in taken):
            while (name := f"{base} ({max(2, seen[base])})") in taken:
                seen[base] += 1
            if seen[base] == 2:
                remarks.notes.append(f"The name {quoted(base)} is repeated, so it was numbered.")
        taken.add(name)
        result.append(name)
    return result
