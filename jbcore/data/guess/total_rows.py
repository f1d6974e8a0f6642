"""Rows that sum up other rows and are no observations."""

import re
from collections import Counter

import numpy as np

from jbcore.core.arrays import Floats, Indices, Mask
from jbcore.data.grid import Grid
from jbcore.data.guess.tables import Layout
from jbcore.data.options import Remarks
from jbcore.data.values.notation import DATE, EMPTY, NUMBER, TEXT
from jbcore.data.values.numbers import DecimalJudge, parse_numbers

_TOTAL = (
    r"(?:sub|grand|overall)?[- ]?tota(?:l|ls|le|al|ux)|(?:gesamt|zwischen)?summe|sum|somme|suma"
    r"|(?:ins)?gesamt(?:ergebnis)?|zusammen|ensemble|razem|ogółem|celkem|összesen"
)
_STATISTIC = (
    r"mean|average|avg|median|mode|min(?:imum)?|max(?:imum)?|count|n|range|variance|var|s\.?[de]|all"
    r"|std?\.? ?dev\w*|std|standard (?:deviation|error)|skew\w*|kurt\w*|mittelwert|durchschnitt"
    r"|standardabweichung|moyenne|écart.type|media|promedio|highest|lowest|overall"
)
_SURE = re.compile(
    rf"\W*(?:{_TOTAL}|mean|average|median|mittelwert|durchschnitt|moyenne)\W*(?:\(.*\))?", re.I
)
_MAYBE = re.compile(rf"\W*(?:(?:{_TOTAL})\b.*|.*\b(?:{_TOTAL})|{_STATISTIC})\W*", re.I)
_TOTAL_WORD = re.compile(rf"\b(?:{_TOTAL})\b", re.I)
_SUMMARY_WORD = re.compile(
    rf"\b(?:{_TOTAL}|mean|average|avg|median|st(?:andar)?d\.? ?dev\w*|mittelwert|moyenne)\b", re.I
)
_LONGEST_TAIL = 12
_COLUMNS_CHECKED = 5
_MOST_CHECKED = 20_000


def summary_at_end(values: Floats) -> str | None:
    """ "sum" or "mean", if the last value is that of the others."""
    if len(values) <= 5:
        return None
    last, others = float(values[-1]), values[:-1]
    if _is_sum(last, others):
        return "sum"
    return "mean" if _is_mean(last, others) else None


def _is_mean(value: float, parts: Floats) -> bool:
    """A whole or a repeated number may equal the mean by chance, so neither counts."""
    if not value % 1 or not _is_sum(value * len(parts), parts) or value in parts:
        return False
    return bool(abs(parts.mean() - value) <= 1e-5 * np.ptp(parts))


def _is_sum(total: float, parts: Floats) -> bool:
    with np.errstate(over="ignore", invalid="ignore"):
        added = parts.sum()
        close = abs((np.nansum(parts) if np.isnan(added) else added) - total) <= 1e-6 * abs(total)
    return bool(close and total != 0 and np.isfinite(total) and np.sum(np.abs(parts) > 0) > 1)


def without_totals(grid: Grid, layout: Layout, decimal: str | None, remarks: Remarks) -> Indices:
    """The data rows without totals and summary statistics."""
    body = layout.body
    labelled = _labelled_rows(grid, layout)
    tail = _tail(grid, layout)
    if not labelled and not tail:
        return body
    cells = [
        grid.columns[j].take(body)
        for j in np.flatnonzero(layout.kinds == NUMBER)[-_COLUMNS_CHECKED:]
    ]
    judge = DecimalJudge(cells, decimal, grid.separator)
    columns = [parse_numbers(column, judge.mark(column, Remarks())) for column in cells]
    plain = np.ones(len(body), bool)
    plain[list(labelled)] = False
    closing = int(np.flatnonzero(plain)[-1]) + 1 if plain.any() else len(body)
    spaced = closing < len(body) and body[closing] - body[closing - 1] > 1
    uses = Counter(label for label, _ in labelled.values())
    checked = len(labelled) < _MOST_CHECKED  # Otherwise only some would go.
    dropped, doubtful, previous = [], [], -1
    for index, (label, in_values) in labelled.items():
        total = bool(_TOTAL_WORD.search(label))
        # A person may be called Max and a rating "average": such a label needs company.
        sure = uses[label] == 1 and (bool(_SURE.fullmatch(label)) or len(body) - closing > 1)
        set_off = index >= closing and (sure or (uses[label] == 1 and spaced))
        if (
            in_values
            or set_off
            or (total and checked and _adds_up(columns, index, previous, plain))
        ):
            dropped.append(index)
        elif total:
            doubtful.append(index)
        previous = index
    if kept := [index for index in tail if index not in dropped]:
        labels = (grid.line(row) for row in body[[tail[0] - 1, *tail]])
        usual, *marked = (bool(_SUMMARY_WORD.search(label)) for label in labels)
        worded = marked[0] and not usual and not grid.filled[body[tail[0]] - 1]
        if worded or _summarises(columns, tail, plain):
            dropped = sorted([*dropped, *kept])
            doubtful = [index for index in doubtful if index not in kept]
        elif np.any(layout.kinds >= DATE):
            remarks.alarms.append(
                f"Kept as data, though set apart from the other rows: {grid.cite(body[kept])}. "
                "Remove any summaries from the file before testing."
            )
    if len(dropped) == len(body):
        return body
    if dropped:
        remarks.warnings.append(f"Left out as totals or summaries: {grid.cite(body[dropped])}.")
    if doubtful:
        remarks.alarms.append(
            f"Kept as data, though labelled like a total: {grid.cite(body[doubtful])}. "
            "Remove totals from the file before testing."
        )
    return np.delete(body, dropped)


def _labelled_rows(grid: Grid, layout: Layout) -> dict[int, tuple[str, bool]]:
    """Positions with a total's label, and whether it stands in a column of dates or numbers."""
    found: dict[int, tuple[str, bool]] = {}
    for rank, column in enumerate(np.flatnonzero(layout.kinds != EMPTY)[:3]):
        cells, in_values = grid.columns[column], layout.kinds[column] != TEXT
        if in_values and rank:
            continue
        marked = cells.where(TEXT, _MAYBE.fullmatch)
        for index in np.flatnonzero(marked[layout.body])[-_MOST_CHECKED:].tolist():
            if NUMBER in (own := grid.kinds[:, layout.body[index]]) or DATE in own[1:]:
                found.setdefault(index, (cells.text(layout.body[index]), bool(in_values)))
    return dict(sorted(found.items()))


def _tail(grid: Grid, layout: Layout) -> list[int]:
    """The last few positions, if they follow the only empty row or lack a label."""
    body, lead = layout.body, np.argmax(layout.kinds != EMPTY)
    if len(body) < 4:
        return []
    start = max(3, len(body) - _LONGEST_TAIL, len(body) // 2)
    filled = [index for index in range(start, len(body)) if grid.filled[body[index]]]
    spaced = next((index for index in filled if not grid.filled[body[index] - 1]), None)
    if spaced is not None and grid.filled[body[0] : body[start - 1] + 1].all():
        return [index for index in filled if index >= spaced]
    last = int(np.flatnonzero(grid.kinds[lead, body[-_LONGEST_TAIL:]] != EMPTY).max(initial=-1))
    count = min(len(body), _LONGEST_TAIL) - 1 - last
    # Beside a shorter column of numbers, the rows that go on are data.
    is_key = layout.kinds[lead] != NUMBER or count == 1
    if 0 < count <= 3 and is_key and EMPTY not in grid.kinds[lead, body[:-count]]:
        return list(range(len(body) - count, len(body)))
    return []


def _summarises(columns: list[Floats], tail: list[int], plain: Mask) -> bool:
    """Whether one of the last rows is the sum or the mean of the rows above them."""
    agree = np.zeros(len(tail))
    for values in columns:
        above = values[: tail[0]][plain[: tail[0]]]
        above = above[np.isfinite(above)]
        for place, value in enumerate(values[tail].tolist()):
            agree[place] += _is_sum(value, above) or _is_mean(value, above)
    present = np.sum([~np.isnan(values[tail]) for values in columns], axis=0)
    return bool(np.any((agree > 0) & (2 * agree >= present)))


def _adds_up(columns: list[Floats], index: int, previous: int, plain: Mask) -> bool:
    """Whether a row is the sum of the rows since the last total, or of all the others."""
    agree = []
    for values in columns:
        total = values[index]
        if np.isnan(total):
            continue
        found = _is_sum(total, values[previous + 1 : index])
        if not found and (previous < 0 or index == len(plain) - 1):
            found = _is_sum(total, values[plain])
        agree.append(found)
    return 2 * sum(agree) >= len(agree) > 0
