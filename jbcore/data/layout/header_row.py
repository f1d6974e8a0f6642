"""Choose the header among the rows above a table, and name the columns from it."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from jbcore.core.arrays import Indices, Kinds
from jbcore.core.formatting import counted, quoted
from jbcore.data.formats.grid import Grid
from jbcore.data.layout.row_blocks import holds_value, years_in
from jbcore.data.options import ALIGNED, NO_SEPARATOR, SPACES, Remarks
from jbcore.data.values.date_notation import may_name_dates
from jbcore.data.values.notation import DATE, EMPTY, MISSING, NUMBER, TEXT, is_near_number

_UNIT = re.compile(
    r"[(\[].*[)\]]|<\w+>|[Uu]nits?:?|[kmµMGn]?(?:m|s|g|N|V|A|W|Pa|Hz)|sec|min|%|°[CF]?|\w+/\w+"
)
_RULE = re.compile(r"[-=_+:|*\s]{2,}")
_LEAD_IN = re.compile(r"[#%]+|//|\w+:")
_HIGHEST_HEADER = 60
_TORN = "If a comma in the rows is a decimal mark, save the file with another separator."
_MOST_ALIASES = 12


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
    if np.all(own[values] <= MISSING) and grid.separator != SPACES:
        return None  # A data row without values.
    given = [names[column] for column in used if names[column]]
    if len(given) == 1 and _is_title(grid, names, body, used):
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


def _span(body: Indices) -> Indices:
    """The first rows of a table, with those between them that hold no value."""
    return np.arange(body[0], min(body[-1] + 1, body[0] + 200))


def _is_title(grid: Grid, names: list[str], body: Indices, used: Indices) -> bool:
    """Whether a single text stands over several columns. Remarks at the side are no columns."""
    full = used[np.mean(grid.kinds[:, _span(body)][used] != EMPTY, axis=1) > 0.5]
    if len(used) == 1 or (len(full) == 1 and names[full[0]]):
        return False
    short_by_one = len(used) == 2 and grid.separator == SPACES
    return bool(names[used[0]] or len(used) > 2) and not short_by_one


def name_columns(
    grid: Grid, header: int, top: int, body: Indices, width: int, remarks: Remarks
) -> tuple[list[str], list[int]]:
    """A name or "" for each column of the grid, and the rows the names came from."""
    names = names_in(grid, header, width)
    given = max((index + 1 for index, name in enumerate(names) if name), default=0)
    sample = grid.kinds[:, body[:1000]]
    if given == grid.widths[header] == width - 1 and np.any(sample[width - 1] != EMPTY):
        if _are_row_names(grid, body) and not may_name_dates(names[0]):
            remarks.notes.append("The header is one field short: the first column holds row names.")
            if _may_be_torn(grid, body, width):
                remarks.warnings.append(f"The rows have one field more than the header. {_TORN}")
            return ["", *names[:-1]], [header]
        advice = _TORN if _may_be_torn(grid, body, width) else "Check the preview."
        remarks.warnings.append(
            f"The header has {counted(given, 'name')} but the rows have {width} fields. The names "
            f"were given to the first columns. {advice}"
        )
    elif grid.separator == SPACES and given != width:
        remarks.warnings.append(
            f"The heading {quoted(grid.line(header))} cannot be matched to the "
            f"{counted(width, 'column')} below it, so they are numbered."
        )
        return [""] * len(names), [header]
    used = np.flatnonzero((sample != EMPTY).any(axis=1))
    return _with_other_rows(grid, names, header, range(top, int(body[0])), used)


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
                f"{wide if below else own} {below}".strip()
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
