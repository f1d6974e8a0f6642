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

from jbcore.core.formatting import rows_phrase
from jbcore.data.grid import Grid
from jbcore.data.limits import check_size
from jbcore.data.messages import Log, Severity
from jbcore.data.options import NO_SEPARATOR, SPACES, DataError
from jbcore.data.rules import rule
from jbcore.data.text.records import probe_records, split_record
from jbcore.data.values.cells import Cells
from jbcore.data.values.kinds import Kind
from jbcore.data.values.notation import kind_of_text

_UNUSED = "\0"  # Text never holds it, so it splits nothing.
_MOST_ODD_ROWS = 1_000_000  # With more, the careful way needs less memory.
_MANY_CELLS = 1_000_000
_LEAST_SHARE_NUMERIC = 1 / 3  # A row with fewer numbers among its fields is a sentence.
_PIECE = 1 << 18
_LEAST_BLOCK, _BLOCK_PER_COLUMN = 1 << 20, 2000  # Bytes. A row must fit in one of Arrow's blocks.


def split_text(data: bytes, separator: str, log: Log) -> Grid:
    """Split UTF-8 text whose lines end in line feeds."""
    written = data
    n_lines = count_lines(data)
    if separator == SPACES:
        data = _single_spaces(data)
    mark = _UNUSED if separator == NO_SEPARATOR else separator
    padded_quotes = b'"' in data and f'{mark} "'.encode() in data
    grid = None if padded_quotes else _split_by_line(data, n_lines, mark, separator)
    return replace(grid or Grid.of(_records(data, mark, log), separator), text=written)


def count_lines(data: bytes) -> int:
    view = np.frombuffer(data, np.uint8)
    pieces = (view[start : start + _PIECE] for start in range(0, len(view), _PIECE))
    n_ends = sum(int(np.count_nonzero(piece == ord("\n"))) for piece in pieces)
    return n_ends if data.endswith(b"\n") else n_ends + 1


def _single_spaces(data: bytes) -> bytes:
    data = data.replace(b"\t", b" ")
    while b"  " in data:
        data = data.replace(b"  ", b" ")
    return data.replace(b"\n ", b"\n").replace(b" \n", b"\n").strip(b" ")


def _split_by_line(data: bytes, n_lines: int, mark: str, separator: str) -> Grid | None:
    """The fast way, for text in which every line is one row. None if it is not so."""
    lines = probe_records(data) or [""]
    width = Counter(len(split_record(line, mark)) for line in lines).most_common(1)[0][0]
    check_size(n_lines, width)
    odd: dict[int, list[str]] = {}

    def set_aside(row: arrow_csv.InvalidRow) -> str:
        odd[row.number - 1] = split_record(row.text, mark)
        return "skip" if len(odd) < _MOST_ODD_ROWS else "error"

    block = max(_LEAST_BLOCK, _BLOCK_PER_COLUMN * width)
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
    known: dict[str, Kind] = {}
    columns = [Cells.of(column, known) for column in texts]
    return Grid(columns, np.arange(1, n_lines + 1), widths, separator)


def _merge(columns: list[pa.Array], odd: dict[int, list[str]], n_lines: int) -> list[pa.Array]:
    """Put the rows of unusual length back among the others."""
    records, n_usual = list(odd.values()), n_lines - len(odd)
    width = max(len(columns), *map(len, records))
    if n_lines * width > _MANY_CELLS:
        # A sentence above a long table must not add a column for each of its words.
        numeric = (len(r) for r in records if not _is_sentence(r))
        last = max(len(columns), max(numeric, default=0))
        records = [[*r[:last], " ".join(r[last:])] for r in records]
        width = min(width, last + 1)
    check_size(n_lines, width)
    order = np.empty(n_lines, np.intp)
    usual = np.ones(n_lines, bool)
    usual[list(odd)] = False
    order[usual], order[~usual] = np.arange(n_usual), np.arange(n_usual, n_lines)
    columns = columns + [pa.repeat("", n_usual)] * (width - len(columns))
    merged = []
    for index, column in enumerate(columns):
        fields = pa.array([record[index] if index < len(record) else "" for record in records])
        merged.append(pa.concat_arrays([column, fields]).take(order))
    return merged


def _is_sentence(record: list[str]) -> bool:
    return sum(field[-1:].isdigit() for field in record) <= _LEAST_SHARE_NUMERIC * len(record)


def _records(data: bytes, mark: str, log: Log) -> Iterator[tuple[int, list[str]]]:
    """The careful way, for quoted fields that hold line breaks or follow a space."""
    text = re.sub(rf'" +(?={re.escape(mark)}|$)', '"', data.decode(), flags=re.MULTILINE)
    lines = [f"{line}\n" for line in text.removesuffix("\n").split("\n")]
    del text
    row, joined, stray = 1, [], []
    while True:
        for record, n_lines in _sound_records(lines, row - 1, mark):
            if n_lines > 1 and _cell_swallowed_rows(record, mark):
                joined.append(row)
            yield row, record
            row += n_lines
        if row > len(lines):
            break
        stray.append(row)
        yield row, _split_despite_quotes(lines, row, mark)
        row += 1
    if stray:
        text = f"Stray quotation marks in {rows_phrase(stray)} end with their line."
        log.note("stray-quotes", text, stray)
    if joined:
        log.add(
            Severity.MISREAD,
            "rows-in-quotes",
            f"Quoted text that starts in {rows_phrase(joined)} runs over several lines and was "
            "read as one cell. If those lines are data, remove the stray quotation marks.",
            joined,
        )


def _sound_records(lines: list[str], start: int, mark: str) -> Iterator[tuple[list[str], int]]:
    """Each record with its number of lines, up to the first whose quotation marks are amiss."""
    rest = map(lines.__getitem__, range(start, len(lines)))
    reader = csv.reader(rest, delimiter=mark, skipinitialspace=True, strict=True)
    done = 0
    with suppress(csv.Error):
        for record in reader:
            n_lines, done = reader.line_num - done, reader.line_num
            if n_lines > 1 and mark == SPACES:  # Among words, that is a quotation in prose.
                return
            yield record, n_lines


def _split_despite_quotes(lines: list[str], row: int, mark: str) -> list[str]:
    line = lines[row - 1].removesuffix("\n")
    if line.count('"') % 2 == 0:
        return split_record(line, mark)
    if row == len(lines):
        raise DataError(
            f"A quotation mark in the last row, {row}, is not closed. The file seems cut off."
        )
    return line.split(mark)


@rule
def _cell_swallowed_rows(record: list[str], mark: str) -> bool:
    """Unlike an address, two stray quotation marks enclose a row's separators and numbers."""
    cells = (field for field in record if field.count(mark) >= len(record) - 1)
    lines = (line for cell in cells for line in cell.split("\n")[1:])
    return any(Kind.NUMBER in map(kind_of_text, line.split(mark)) for line in lines)
