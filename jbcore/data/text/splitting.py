"""Split text into a grid of cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.csv as arrow_csv

from jbcore.core.formatting import quoted, rows_phrase
from jbcore.data.grid import Grid
from jbcore.data.guess.lists import read_list
from jbcore.data.guess.separators import detect_separator, probe_lines, split_line
from jbcore.data.limits import check_size
from jbcore.data.options import (
    NO_SEPARATOR,
    SEPARATOR_NAMES,
    SPACES,
    DataError,
    NoNumbersError,
    ReadOptions,
    Remarks,
)
from jbcore.data.values.cells import Cells
from jbcore.data.values.notation import NUMBER, TEXT, kind_of_text

_TAIL = 16_384
_SEP_LINE = re.compile(rb'"?sep=([^\w\n"])"?[,;\t ]*\n', re.IGNORECASE)
_UNUSED = "\0"  # Text never holds it, so it splits nothing.
_LARGE = 1_000_000
_PIECE = 1 << 18
_WRAPPED = re.compile(r'"(?:[^"]|"")*";*|[^";]*;*')
_WRAPPING = re.compile(rb'^"(.*)";*$|;+$', re.MULTILINE)


def text_grid(data: bytes, options: ReadOptions, remarks: Remarks, *, pasted: bool) -> Grid:
    """Read UTF-8 text whose lines end in line feeds."""
    declared, data = _declared_separator(data)
    if not re.search(r"\S", data[:4096].decode(errors="ignore")) and not data.decode().strip():
        raise NoNumbersError("There is nothing to read: the text is empty.")
    if grid := read_list(data, options, pasted, remarks):
        return grid
    separator = options.separator or declared
    if separator is None:
        data = _without_wrapping(data, remarks)
        separator = detect_separator(probe_lines(data), options.decimal, remarks)
    remarks.notes.append(
        "Each line is one field."
        if separator == NO_SEPARATOR
        else f"The separator is {SEPARATOR_NAMES.get(separator, quoted(separator))}."
    )
    if not pasted:
        _doubt_end(data, remarks)
    return replace(_split_text(data, separator, remarks), text=data)


def _doubt_end(data: bytes, remarks: Remarks) -> None:
    """A download that stops inside its last number leaves a number all the same."""
    *before, last = data[-_TAIL:].decode(errors="ignore").split("\n")[-20:]
    decimals = {_decimals(line) for line in before[1:]}
    unfinished = last[-1:].isdigit() or last[-1:] == "."
    if unfinished and len(before) > 8 and len(decimals) == 1 and _decimals(last) < min(decimals):
        remarks.alarms.append(
            f"The last row, {quoted(last)}, ends with fewer decimals than those before it and "
            "without a line break. It was kept, but the file may be cut off."
        )


def _decimals(line: str) -> int:
    match = re.search(r"\.(\d+)$", line[-40:])
    return len(match[1]) if match else 0


def _declared_separator(data: bytes) -> tuple[str | None, bytes]:
    """The separator of Excel's "sep=" line, and the text with that line emptied."""
    match = _SEP_LINE.match(data)
    if match is None or not match[1].isascii():
        return None, data
    return match[1].decode(), data[match.end() - 1 :]


def _without_wrapping(data: bytes, remarks: Remarks) -> bytes:
    """Undo what a spreadsheet does to a CSV file that it opened as a single column."""
    lines = probe_lines(data)
    wrapped = sum(line[0] == '"' or line[-1] == ";" for line in lines)
    if 2 * wrapped <= len(lines) or not all(map(_WRAPPED.fullmatch, lines)):
        return data
    inner = [line.rstrip(";").strip('"') for line in lines]
    if not all("," in line and kind_of_text(line) == TEXT for line in inner):
        return data
    remarks.notes.append("Quotation marks or semicolons around whole lines were removed.")
    return _WRAPPING.sub(lambda match: (match[1] or b"").replace(b'""', b'"'), data)


def _split_text(data: bytes, separator: str, remarks: Remarks) -> Grid:
    n_lines = count_lines(data)
    if separator == SPACES:
        data = _single_spaces(data)
    mark = _UNUSED if separator == NO_SEPARATOR else separator
    padded_quotes = b'"' in data and f'{mark} "'.encode() in data
    grid = None if padded_quotes else _split_by_line(data, n_lines, mark, separator)
    return grid or Grid.of(_records(data, mark, separator, remarks), separator)


def count_lines(data: bytes) -> int:
    view = np.frombuffer(data, np.uint8)
    pieces = (view[start : start + _PIECE] for start in range(0, len(view), _PIECE))
    return sum(int(np.count_nonzero(piece == 10)) for piece in pieces) + (data[-1:] != b"\n")


def both_ends(data: bytes) -> bytes:
    """The first and the last lines of a long text."""
    return data[: data.find(b"\n", _TAIL) + 1] + data[data.rfind(b"\n", 0, -_TAIL) + 1 :]


def _single_spaces(data: bytes) -> bytes:
    data = data.replace(b"\t", b" ")
    while b"  " in data:
        data = data.replace(b"  ", b" ")
    return data.replace(b"\n ", b"\n").replace(b" \n", b"\n").strip(b" ")


def _split_by_line(data: bytes, n_lines: int, mark: str, separator: str) -> Grid | None:
    """The fast way, for text in which every line is one row. None if it is not so."""
    lines = probe_lines(data) or [""]
    width = Counter(len(split_line(line, mark)) for line in lines).most_common(1)[0][0]
    check_size(n_lines, width)
    odd: dict[int, list[str]] = {}

    def set_aside(row: arrow_csv.InvalidRow) -> str:
        odd[row.number - 1] = split_line(row.text, mark)
        return "skip" if len(odd) < _LARGE else "error"  # The careful way needs less memory.

    block = max(1 << 20, 2000 * width)
    names = [str(index) for index in range(width)]
    try:
        table = arrow_csv.read_csv(
            pa.BufferReader(data if data.endswith(b"\n") else data + b"\n"),
            arrow_csv.ReadOptions(column_names=names, use_threads=False, block_size=block),
            arrow_csv.ParseOptions(
                delimiter=mark.replace(_UNUSED, "\x01"),
                ignore_empty_lines=False,
                invalid_row_handler=set_aside,
            ),
            arrow_csv.ConvertOptions(
                column_types=dict.fromkeys(names, pa.string()), check_utf8=False
            ),
        )
    except pa.ArrowInvalid:
        return None
    if table.num_rows + len(odd) != n_lines or lines[-1].count('"') % 2:
        return None
    texts = [column.combine_chunks() for column in table.columns]
    widths = np.full(n_lines, width)
    if odd:
        widths[list(odd)] = [len(record) for record in odd.values()]
        texts = _merge(texts, odd, n_lines)
    known: dict[str, int] = {}
    columns = [Cells.of(column, known) for column in texts]
    return Grid(columns, np.arange(1, n_lines + 1), widths, separator)


def _merge(columns: list[pa.Array], odd: dict[int, list[str]], n_lines: int) -> list[pa.Array]:
    """Put the rows of unusual length back among the others."""
    records, n_usual = list(odd.values()), n_lines - len(odd)
    width = max(len(columns), *map(len, records))
    if n_lines * width > _LARGE:
        # A sentence above a long table must not add a column for each of its words.
        numeric = (len(r) for r in records if 3 * sum(f[-1:].isdigit() for f in r) > len(r))
        last = max(len(columns), max(numeric, default=0))
        records = [[*r[:last], " ".join(r[last:])] for r in records]
        width = min(width, last + 1)
    check_size(n_lines, width)
    order = np.empty(n_lines, np.intp)
    usual = np.ones(n_lines, bool)
    usual[list(odd)] = False
    order[usual], order[~usual] = np.arange(n_usual), np.arange(n_usual, n_lines)
    columns = columns + [pa.repeat("", n_usual)] * (width - len(columns))
    return [
        pa.concat_arrays([column, pa.array([r[j] if j < len(r) else "" for r in records])]).take(
            order
        )
        for j, column in enumerate(columns)
    ]


def _records(
    data: bytes, mark: str, separator: str, remarks: Remarks
) -> Iterator[tuple[int, list[str]]]:
    """The careful way, for quoted fields that hold line breaks or follow a space."""
    text = re.sub(rf'" +(?={re.escape(mark)}|$)', '"', data.decode(), flags=re.MULTILINE)
    lines = [f"{line}\n" for line in text.removesuffix("\n").split("\n")]
    del text
    row, joined, stray = 1, [], []
    while (done := row - 1) < len(lines):
        rest = map(lines.__getitem__, range(done, len(lines)))
        reader = csv.reader(rest, delimiter=mark, skipinitialspace=True, strict=True)
        with suppress(csv.Error):
            for record in reader:
                if done + reader.line_num > row:
                    if separator == SPACES:
                        break
                    if _holds_rows(record, mark):
                        joined.append(row)
                yield row, record
                row = done + reader.line_num + 1
            else:
                break
        if row == len(lines) and lines[-1].count('"') % 2:
            raise DataError(
                f"A quotation mark in the last row, {row}, is not closed. The file seems cut off."
            )
        stray.append(row)
        line = lines[row - 1][:-1]
        yield row, line.split(mark) if line.count('"') % 2 else split_line(line, mark)
        row += 1
    if stray:
        remarks.notes.append(f"Stray quotation marks in {rows_phrase(stray)} end with their line.")
    if joined:
        remarks.alarms.append(
            f"Quoted text that starts in {rows_phrase(joined)} runs over several lines and was "
            "read as one cell. If those lines are data, remove the stray quotation marks."
        )


def _holds_rows(record: list[str], mark: str) -> bool:
    """Whether a cell of several lines has swallowed what look like rows of data."""
    inner = (line for field in record for line in field.split("\n")[1:])
    return any(NUMBER in map(kind_of_text, line.split(mark)) for line in inner)
