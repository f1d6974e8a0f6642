"""Find what separates the fields of a text file."""

import csv
import re
from collections import Counter
from collections.abc import Callable
from functools import cache

from jbcore.core.formatting import quoted
from jbcore.data.options import NO_SEPARATOR, SPACES, Remarks
from jbcore.data.values.date_notation import is_duration
from jbcore.data.values.notation import (
    DATE,
    MISSING,
    NUMBER,
    TEXT,
    commonly_wrapped,
    kind_of,
    shape_of,
)

Kind = Callable[[str], int]

# Earlier marks are less likely to stand inside a field.
_CANDIDATES = ("\t", ";", "|", ",", SPACES)
_PROBE_BYTES = 32_768
_PROBE_LINES = 120


def split_line(line: str, separator: str) -> list[str]:
    if separator == SPACES:
        line = re.sub(r"[ \t]+", " ", line).strip()
    if '"' not in line:
        return line.split(separator)
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return line.split(separator)


def probe_lines(data: bytes) -> list[str]:
    """Lines from the start, the middle and the end; all of them if the file is short."""
    middle = len(data) // 2
    size = max(_PROBE_BYTES, 4 * (data.find(b"\n", middle) - middle))
    if len(data) <= 3 * size:
        lines = _lines(data)
        step = max(1, len(lines) // (2 * _PROBE_LINES))
        return lines[:_PROBE_LINES] + lines[_PROBE_LINES::step]
    whole_lines = (
        _lines(data[:size])[:-1][:_PROBE_LINES]
        + _lines(data[middle : middle + size // 2])[1:-1][:_PROBE_LINES]
        + _lines(data[-size // 2 :])[1:][-_PROBE_LINES:]
    )
    return whole_lines or _lines(data.lstrip()[:size])


def _lines(data: bytes) -> list[str]:
    return [line for line in data.decode(errors="ignore").split("\n") if line.strip()]


def detect_separator(originals: list[str], decimal: str | None, remarks: Remarks) -> str:
    """The separator that gives the most rows of equal length with numbers in them."""
    lines = [shape_of(line) for line in originals]
    kind = _kinds_in(lines)
    fits = {mark: _fitting_lines(lines, mark, kind) for mark in _CANDIDATES}
    best = max(map(len, fits.values()))
    mark = next(mark for mark in _CANDIDATES if len(fits[mark]) >= 0.6 * best)
    if mark == "," and (
        _commas_are_in_numbers(lines, fits[SPACES], kind)
        or all(_is_set_in_columns(lines[i], kind) for i in fits[mark])
    ):
        mark = SPACES
    if mark in (",", SPACES):
        # Numbers inside labels ("Site 1") may outnumber those in the cells, or cells bear units.
        worded = "".join(line for line in lines[:20] if "9" not in line or line is lines[0])
        strong = [m for m in _CANDIDATES[:3] if m in worded or (fits[m] and mark == SPACES)]
        strong += [","] * ("," in worded and not fits[","])
        mark = next((m for m in strong if _in_every_line(lines, m)), mark)
    if mark == "\t" and _mixes_tabs_and_spaces([lines[i] for i in fits[mark]], kind):
        mark = SPACES
    whole = [i for i, line in enumerate(lines) if kind(_unquoted(line)) == NUMBER]
    if not best:
        if whole:
            return NO_SEPARATOR
        return next((mark for mark in _CANDIDATES if mark in "".join(lines)), NO_SEPARATOR)
    if not fits[mark]:
        return mark
    split_only = set(fits[mark]) - set(whole)
    if mark not in (",", SPACES):
        named = mark in lines[0] and len(split_only) > 0.1 * len(whole)
        return mark if named or len(split_only) >= 0.5 * len(whole) else NO_SEPARATOR
    if not whole:
        return mark
    if len(split_only) >= len(whole):
        return mark
    torn = [i for i in whole if len(split_line(lines[i], mark)) > 1]
    above = set(range((torn or whole)[0])) - split_only - set(whole)
    heading = lines[max(above)] if above else ""
    if not torn:
        return mark if len(split_only) > 1 and _names_each(heading, mark) else NO_SEPARATOR
    if mark == "," and _names_each(heading, mark):
        return mark
    unnamed = heading[:1] in ("", "#") and len(torn) > 7
    if (
        mark == ","
        and (mark in heading or unnamed)
        and _counts_up([originals[i] for i in torn[:20]])
    ):
        return mark
    even = len(torn) == len(whole) and len(fits[mark]) >= len(torn)
    if even and any(all(map(_is_digits, split_line(lines[i], mark))) for i in split_only):
        return mark
    if not even or (heading and len(split_line(heading, mark)) == 1):
        return NO_SEPARATOR
    return _settle([originals[i] for i in torn], mark, decimal, remarks)


def _kinds_in(lines: list[str]) -> Kind:
    """Durations count as numbers here, and so do lines that all wrap one number alike."""
    alone = cache(kind_of)
    texts = Counter(line for line in lines if alone(line) == TEXT)
    wrapped = set(commonly_wrapped(texts, len(lines)))
    heading = next((line for line in reversed(lines[:20]) if "9" not in line), "")
    if any(" " in line.strip() for line in wrapped) and re.fullmatch(
        r"\w+(?:\s+\w+)+", heading.strip()
    ):
        wrapped.clear()  # "mass group" over "1.5 control" names two columns.

    @cache
    def kind(shape: str) -> int:
        timed = is_duration(shape) and ("," not in shape or shape in lines)
        return NUMBER if timed or shape in wrapped else alone(shape)

    return kind


def _settle(originals: list[str], mark: str, decimal: str | None, remarks: Remarks) -> str:
    """Every line is both one number and several, and no header says which."""
    example, lines = originals[0], [shape_of(line) for line in originals]
    if mark == SPACES:
        if not all(re.search(r"9\s9", line) for line in lines):
            return NO_SEPARATOR  # The space only sets off a unit or a flag.
        if any(re.search(r",|\d 0\d\d", line) for line in originals):
            return NO_SEPARATOR
        remarks.alarms.append(
            f"A row such as {quoted(example)} was read as several columns. If it is one number, "
            "set the separator to none."
        )
        return SPACES
    if decimal == "." and not all(re.search(r"9,999\b", line) for line in lines):
        return mark
    if decimal != ",":
        remarks.alarms.append(
            f"A row such as {quoted(example)} was read as one number. If it holds two columns, "
            "set the separator to comma."
        )
    return NO_SEPARATOR


def _is_digits(shape: str) -> bool:
    return bool(re.fullmatch(r"\s*[-+]?[9.]+\s*", shape))


def _unquoted(line: str) -> str:
    """A line as one field; no number holds a tab or a run of spaces."""
    if "\t" in line or re.search(r"9  +9", line):
        return "several"
    return line.strip(" ").removeprefix('"').removesuffix('"')


def _in_every_line(lines: list[str], mark: str) -> bool:
    """Whether nearly all lines hold a mark equally often, and not as padding at their ends."""
    count, times = Counter(line.strip().count(mark) for line in lines).most_common(1)[0]
    return count > 0 and times >= 0.8 * len(lines)


def _counts_up(lines: list[str]) -> bool:
    """Whether what stands before the commas is a row number or a year."""
    keys = [line.partition(",")[0].strip() for line in lines]
    start = int(keys[0]) if re.fullmatch(r"0|(?:19|20)\d\d", keys[0]) else 1
    return len(keys) > 3 and keys == [str(start + k) for k in range(len(keys))]


def _mixes_tabs_and_spaces(lines: list[str], kind: Kind) -> bool:
    """Whether many lines have several numbers between two tabs."""
    crowded = sum(
        any(
            kind(field) == TEXT and {kind(part) for part in field.split()} == {NUMBER}
            for field in line.split("\t")
        )
        for line in lines
    )
    return crowded > 0.3 * len(lines) and len({len(line.split()) for line in lines}) == 1


def _names_each(heading: str, mark: str) -> bool:
    """Whether a heading names several columns; "Weight, kg" names one."""
    return len(split_line(heading, mark)) > 1 and not (mark == "," and ", " in heading)


def _fitting_lines(lines: list[str], mark: str, kind: Kind) -> list[int]:
    """The lines that hold a value when split, and have about the usual number of fields."""
    widths = {}
    for index, line in enumerate(lines):
        fields = split_line(line, mark)
        if len(fields) < 2 or (mark != "," and re.search(r"9,\s*\t", line)):
            continue
        kinds = {kind(field) for field in fields}
        if NUMBER in kinds or (mark != SPACES and {DATE, MISSING} <= kinds):
            widths[index] = len(fields)
    if not widths or mark not in (",", SPACES):
        return list(widths)
    usual = Counter(widths.values()).most_common(1)[0][0]
    return [
        index
        for index, width in widths.items()
        if width == usual
        or (mark == "," and kind(_unquoted(lines[index])) != NUMBER)
        or all(kind(field) != TEXT for field in split_line(lines[index], mark))
    ]


def _commas_are_in_numbers(lines: list[str], spaced: list[int], kind: Kind) -> bool:
    """Whether rows such as "1,5 2,5" are split by their spaces."""
    if len(spaced) < 0.5 * len(lines):
        return False
    rows = [split_line(lines[index], SPACES) for index in spaced]
    if any("," in field and kind(field) != NUMBER for row in rows for field in row):
        return False
    if all(sum(kind(field) != TEXT for field in row) > 1 for row in rows):
        return not (spaced[0] and _names_each(lines[spaced[0] - 1], ","))
    return spaced[0] > 0 and "," not in lines[spaced[0] - 1]


def _is_set_in_columns(line: str, kind: Kind) -> bool:
    """Whether runs of spaces set off a number with a comma, as in "Jan 3, 2020   1,234.5"."""
    fields = re.split(r" {2,}", line.strip())
    if len(fields) < 2 or any(field.strip(",") != field for field in fields):
        return False
    with_commas = {kind(field) for field in fields if "," in field}
    return TEXT not in with_commas and any(kind(field) == NUMBER for field in fields)
