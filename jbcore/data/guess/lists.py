"""Recognise one sample written along a row, or as a list that wraps over several lines."""

import re
from functools import cache

import numpy as np
import pyarrow as pa

from jbcore.core.formatting import quoted
from jbcore.data.grid import ColumnSet
from jbcore.data.limits import check_rows
from jbcore.data.messages import Log, Severity
from jbcore.data.options import NO_SEPARATOR, SPACES, ReadOptions
from jbcore.data.rules import rule
from jbcore.data.text.records import split_record
from jbcore.data.values.cells import Cells
from jbcore.data.values.column import Column
from jbcore.data.values.kinds import Kind
from jbcore.data.values.notation import kind_of, kind_of_text, shape_of

_BRACKETS = re.compile(
    r"\s*(?:[\w.]+\s*(?:<-|=)\s*)?(?:(?:np\.)?array\(\[|c\(|[\[{(])([^\[\]{}()]*)[\]})]{1,2}\s*"
)
_R_INDEX = re.compile(r"^ *\[\d+\] ", re.MULTILINE)
_LABEL = re.compile(r"\s*([^\W\d][^\t;,:=]*)[:=]\s")
_CONJUNCTION = re.compile(r",? (?:and|und|et) (?=\S+\s*$)")
_TWO_LINES = re.compile(rb"\S[^\S\n]*+\n\s*+\S")
_LONGEST_WRAPPED = 1_000_000  # Bytes. Nobody wraps a longer list, and the test is slow.
_MOST_SHARE_STRAY = 0.4  # Of words in a single line; with more it is a sentence.
_FEWEST_A_WRAPPED_LINE = 4  # Shorter lines are the rows of a table.
_PROBE = 200
_EXAMPLE_LENGTH = 30


def list_in_text(data: bytes, options: ReadOptions, pasted: bool, log: Log) -> ColumnSet | None:
    """The text as a single column, if it is a list of numbers and not a table."""
    told_otherwise = options.header_row or options.separator == NO_SEPARATOR
    if told_otherwise or (len(data) > _LONGEST_WRAPPED and _TWO_LINES.search(data)):
        return None
    bracketed = _is_written_as_code(data.decode())
    text = bracketed or data.decode()
    lines = {row: line for row, line in enumerate(text.split("\n"), 1) if line.strip()}
    if not lines or not (bracketed or pasted or len(lines) == 1):
        return None
    lines[max(lines)] = _CONJUNCTION.sub(", ", lines[max(lines)])
    if label := _LABEL.match(lines[min(lines)]):
        lines[min(lines)] = lines[min(lines)][label.end() :]
    separator = options.separator or _separator(" ".join(lines.values()))
    records = [split_record(line.strip(" ").rstrip(",;"), separator) for line in lines.values()]
    is_one_list = (
        bracketed or len(lines) == 1 or _lines_wrap(list(lines.values()), records, separator)
    )
    if not (is_one_list and _are_numbers(records)):
        return None
    if options.separator is None and separator == "," and _commas_may_be_decimal(text):
        log.add(
            Severity.MISREAD,
            "separator-unsure",
            f"Every comma in {quoted(text, _EXAMPLE_LENGTH)} was read as a separator. If some are "
            "decimal or thousands marks, put spaces or semicolons between the numbers.",
        )
    log.note("list", "The numbers form a list and were read as one column.")
    return _as_column(label[1] if label else "", list(lines), records)


def list_in_sheet(records: list[list[object]], options: ReadOptions, log: Log) -> ColumnSet | None:
    """A sheet's numbers as a single column, if they stand in its only row."""
    filled = [row for row, record in enumerate(records) if record.count("") < len(record)]
    if len(filled) != 1 or options.header_row:
        return None
    cells = Cells.of_values(records[filled[0]])
    if not cells.count(Kind.NUMBER):
        return None
    words = np.flatnonzero(cells.kinds[: np.argmax(cells.kinds == Kind.NUMBER)] == Kind.TEXT)
    used = np.flatnonzero(cells.kinds != Kind.EMPTY)
    name, start = (cells.text(words[-1]), words[-1] + 1) if len(words) else ("", 0)
    items = np.arange(used[used >= start][0], used[-1] + 1)
    log.note("list", "The numbers stand in one row and were read as one column.")
    return ColumnSet([Column(name, cells.take(items))], np.full(len(items), filled[0] + 1))


def _as_column(name: str, lines: list[int], records: list[list[str]]) -> ColumnSet:
    items = [item for record in records for item in record]
    rows = np.repeat(lines, [len(record) for record in records])
    if not name and kind_of_text(items[0]) == Kind.TEXT:
        name, items, rows = items[0], items[1:], rows[1:]
    cells = Cells.of(pa.array(items, pa.string()), {})
    return ColumnSet([Column(name.strip(), cells)], rows)


@rule
def _is_written_as_code(text: str) -> str | None:
    """R's c(...) and [1], and Python's brackets, mark a list. Gives the text without them."""
    if match := _BRACKETS.fullmatch(text):
        return "\n" * text.count("\n", 0, match.start(1)) + match[1]
    return _R_INDEX.sub("", text) if _R_INDEX.match(text.lstrip("\n")) else None


def _separator(text: str) -> str:
    for mark in "\t;|":
        if mark in text:
            return mark
    if ", " in text:
        return ", " if _bare_commas_are_decimal(text) else ","
    return SPACES if " " in text.strip() or "," not in text else ","


@rule
def _bare_commas_are_decimal(text: str) -> bool:
    """In "1,5, 2,5" a space follows each separator, while "1,2,3, 4" is only untidy."""
    items = text.rstrip(", ").split(", ", _PROBE)[:_PROBE]
    kinds = {kind_of_text(item) for item in items if "," in item}
    return kinds <= {Kind.NUMBER, Kind.MISSING} and '"' not in text


@rule
def _commas_may_be_decimal(text: str) -> bool:
    """No number starts with a needless zero, as the second in "1,05" would."""
    return bool(re.search(r",0\d", text))


@rule
def _lines_wrap(lines: list[str], records: list[list[str]], separator: str) -> bool:
    """Lines that are open at their ends, or long but for a shorter last, are no table's rows."""
    if separator not in (",", ", ", SPACES) or kind_of_text(records[0][0]) == Kind.TEXT:
        return False
    if all(kind_of_text(line) != Kind.TEXT for line in lines):
        return False  # Each is one number.
    if lines[0].rstrip().endswith(",") and not lines[-1].rstrip().endswith(","):
        return True
    *full, last = records
    are_long = all(len(record) >= _FEWEST_A_WRAPPED_LINE and "" not in record for record in full)
    return are_long and len(last) < len(full[0])


def _are_numbers(records: list[list[str]]) -> bool:
    """Whether the items are numbers, but for a name before them and slips in a single line."""
    check_rows(sum(map(len, records)))
    kind = cache(kind_of)
    kinds = [kind(shape_of(item)) for record in records for item in record]
    n_stray = kinds[1:].count(Kind.TEXT) + kinds.count(Kind.DATE)
    allowed = _MOST_SHARE_STRAY * len(kinds) if len(records) == 1 else 0
    return kinds.count(Kind.NUMBER) > 1 and n_stray <= allowed
