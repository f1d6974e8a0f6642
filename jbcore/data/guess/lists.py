"""One sample written along a row, or as a list that wraps over several lines."""

import re
from functools import cache

import numpy as np
import pyarrow as pa

from jbcore.core.formatting import quoted
from jbcore.data.grid import Grid
from jbcore.data.guess.separators import split_line
from jbcore.data.limits import check_rows
from jbcore.data.options import NO_SEPARATOR, ReadOptions, Remarks
from jbcore.data.values.cells import Cells
from jbcore.data.values.notation import DATE, MISSING, NUMBER, TEXT, kind_of, kind_of_text, shape_of

_BRACKETS = re.compile(
    r"\s*(?:[\w.]+\s*(?:<-|=)\s*)?(?:(?:np\.)?array\(\[|c\(|[\[{(])([^\[\]{}()]*)[\]})]{1,2}\s*"
)
_R_INDEX = re.compile(r"^ *\[\d+\] ", re.MULTILINE)
_LABEL = re.compile(r"\s*([^\W\d][^\t;,:=]*)[:=]\s")
_TWO_LINES = re.compile(rb"\S[^\S\n]*+\n\s*+\S")
_LONGEST_WRAPPED = 1_000_000


def read_list(data: bytes, options: ReadOptions, pasted: bool, remarks: Remarks) -> Grid | None:
    """The text as a single column, if it is a list of numbers and not a table."""
    if options.header_row or options.separator == NO_SEPARATOR:
        return None
    if len(data) > _LONGEST_WRAPPED and _TWO_LINES.search(data):
        return None
    text, marked = _unwrapped(data.decode())
    lines = {row: line for row, line in enumerate(text.split("\n"), 1) if line.strip()}
    if not lines or not (marked or pasted or len(lines) == 1):
        return None
    lines[max(lines)] = re.sub(r",? (?:and|und|et) (?=\S+\s*$)", ", ", lines[max(lines)])
    label = _LABEL.match(lines[min(lines)])
    if label:
        lines[min(lines)] = lines[min(lines)][label.end() :]
    separator = options.separator or _separator(" ".join(lines.values()))
    records = [split_line(line.strip(" ").rstrip(",;"), separator) for line in lines.values()]
    if len(lines) > 1 and not (marked or _wraps(list(lines.values()), records, separator)):
        return None
    items = [item for record in records for item in record]
    check_rows(len(items))
    kind = cache(kind_of)
    kinds = [kind(shape_of(item)) for item in items]
    strays = kinds[1:].count(TEXT) + kinds.count(DATE)
    if kinds.count(NUMBER) < 2 or strays > (0 if len(lines) > 1 else 0.4 * len(items)):
        return None
    rows = np.repeat(list(lines), [len(record) for record in records])
    if label:
        items, rows = [label[1], *items], np.append(rows[0], rows)
    remarks.notes.append("The numbers form a list and were read as one column.")
    if separator == "," and options.separator is None and re.search(r",0\d", text):
        remarks.alarms.append(
            f"Every comma in {quoted(text, 30)} was read as a separator. If some are decimal or "
            "thousands marks, put spaces or semicolons between the numbers."
        )
    column = Cells.of(pa.array(items, pa.string()), {})
    return Grid([column], rows, np.ones(len(rows), np.intp), separator)


def _unwrapped(text: str) -> tuple[str, bool]:
    """Without the brackets of R or Python, and whether there were any."""
    if match := _BRACKETS.fullmatch(text):
        return "\n" * text.count("\n", 0, match.start(1)) + match[1], True
    if _R_INDEX.match(text.lstrip("\n")):
        return _R_INDEX.sub("", text), True
    return text, False


def _separator(text: str) -> str:
    for mark in "\t;|":
        if mark in text:
            return mark
    if ", " in text:
        # "1,5, 2,5" has decimal commas, while "1,2,3, 4" is only untidy.
        items = text.rstrip(", ").split(", ", 200)[:200]
        tidy = all("," not in item or kind_of_text(item) in (NUMBER, MISSING) for item in items)
        return ", " if tidy and '"' not in text else ","
    return " " if " " in text.strip() or "," not in text else ","


def _wraps(lines: list[str], records: list[list[str]], separator: str) -> bool:
    """Whether several lines are one list: open at their ends, or of uneven length."""
    if separator not in (",", ", ", " ") or kind_of_text(records[0][0]) == TEXT:
        return False
    if all(kind_of_text(line) != TEXT for line in lines):
        return False
    if lines[0].rstrip().endswith(",") and not lines[-1].rstrip().endswith(","):
        return True
    return len(records[0]) > max(3, len(records[-1])) and all(
        len(record) > 3 and "" not in record for record in records[:-1]
    )
