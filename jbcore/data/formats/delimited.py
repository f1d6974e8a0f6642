"""CSV and other text whose lines are rows."""

import re
from contextlib import suppress

from jbcore.core.formatting import quoted
from jbcore.data.formats.parts import Body, Part, single
from jbcore.data.guess.lists import list_in_text
from jbcore.data.guess.separators import guess_separator
from jbcore.data.guess.tables import find_tables
from jbcore.data.limits import MAX_ROWS, check_rows
from jbcore.data.messages import Log, Severity
from jbcore.data.options import NO_SEPARATOR, DataError, NoNumbersError, ReadOptions
from jbcore.data.rules import rule
from jbcore.data.text.records import probe_records
from jbcore.data.text.splitting import count_lines, split_text
from jbcore.data.values.kinds import Kind
from jbcore.data.values.notation import kind_of_text

_END = 16_384  # Bytes that hold a file's titles, or its footers.
_LAST_LINES, _FEWEST_LAST_LINES = 20, 9  # In which the decimals must be alike.
_LONGEST_NUMBER = 40
_SEP_LINE = re.compile(rb'"?sep=([^\w\n"\x80-\xff])"?[,;\t ]*(?=\n)', re.IGNORECASE)
_WRAPPED = re.compile(r'"(?:[^"]|"")*";*|[^";]*;*')
_WRAPPING = re.compile(rb'^"(.*)";*$|;+$', re.MULTILINE)


def parts(data: bytes, options: ReadOptions, log: Log, *, pasted: bool = False) -> list[Part]:
    if len(data) > MAX_ROWS and (n_lines := count_lines(data)) > MAX_ROWS:
        check_rows(n_lines - _count_spare_lines(data, options))
    return single(_cells(data, options, pasted, log))


def _cells(data: bytes, options: ReadOptions, pasted: bool, log: Log) -> Body:
    separator = options.separator
    if declared := _SEP_LINE.match(data):  # Excel's way. The line stays, empty, to be counted.
        separator, data = separator or declared[1].decode(), data[declared.end() :]
    if not data[:_END].decode(errors="ignore").strip() and not data.decode().strip():
        raise NoNumbersError("There is nothing to read: the text is empty.")
    if column := list_in_text(data, options, pasted, log):
        return column
    records = probe_records(data)
    if separator != NO_SEPARATOR and _whole_lines_are_wrapped(records):
        log.note(
            "lines-unwrapped", "Quotation marks or semicolons around whole lines were removed."
        )
        data = _WRAPPING.sub(lambda match: (match[1] or b"").replace(b'""', b'"'), data)
        records = probe_records(data)
    if not pasted and (last := _last_number_is_cut_off(data)):
        log.add(
            Severity.MISREAD,
            "cut-off",
            f"The last row, {quoted(last)}, ends with fewer decimals than those before it and "
            "without a line break. It was kept, but the file may be cut off.",
            [count_lines(data)],
        )
    separator = separator or guess_separator(records, options.decimal, log)
    return [split_text(data, separator, log)]


@rule
def _whole_lines_are_wrapped(records: list[str]) -> bool:
    """A spreadsheet that opened a CSV file as one column saves each line in quotes, or with ";"."""
    n_wrapped = sum(record[0] == '"' or record[-1] == ";" for record in records)
    if n_wrapped <= len(records) / 2 or not all(map(_WRAPPED.fullmatch, records)):
        return False
    lines = [record.rstrip(";").strip('"') for record in records]
    return all("," in line and kind_of_text(line) == Kind.TEXT for line in lines)


@rule
def _last_number_is_cut_off(data: bytes) -> str | None:
    """A download that stops inside its last number leaves fewer decimals. Gives that line."""
    *before, last = data[-_END:].decode(errors="ignore").split("\n")[-_LAST_LINES:]
    usual = {_count_decimals(line) for line in before[1:]}
    is_usual = len(before) >= _FEWEST_LAST_LINES and len(usual) == 1
    ends_in_number = last[-1:].isdigit() or last.endswith(".")
    return last if is_usual and ends_in_number and _count_decimals(last) < min(usual) else None


def _count_decimals(line: str) -> int:
    match = re.search(r"\.(\d+)$", line[-_LONGEST_NUMBER:])
    return len(match[1]) if match else 0


def _count_spare_lines(data: bytes, options: ReadOptions) -> int:
    """How many lines at the two ends of a long text are no data, without splitting the rest."""
    ends = data[: data.find(b"\n", _END) + 1] + data[data.rfind(b"\n", 0, -_END) + 1 :]
    with suppress(DataError):
        cells = _cells(ends, options, pasted=False, log=Log())
        if isinstance(cells, list) and (tables := find_tables(cells[0], options.header_row)):
            return count_lines(ends) - len(tables[0].body)
    return 0
