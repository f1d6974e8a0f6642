"""A few records of a text, to guess on. A record is a line, unless a quoted cell breaks it."""

import csv
import re

from jbcore.data.options import SPACES

_PROBE_BYTES = 32_768
_PROBE_RECORDS = 120  # From each of the start, the middle and the end.
_FEWEST_LONG_LINES = 4  # The probe grows until it holds so many.
_QUOTED_CELL = re.compile(r'(?<![^\n,;\t|]) ?"[^"]*+(?:""[^"]*+)*+" *(?![^\n,;\t|])')


def split_record(record: str, separator: str) -> list[str]:
    if separator == SPACES:
        record = re.sub(r"[ \t]+", " ", record).strip()
    if '"' not in record:
        return record.split(separator)
    try:
        return next(csv.reader([record], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return record.split(separator)


def probe_records(data: bytes) -> list[str]:
    """Records from the start, the middle and the end, each on one line; no empty ones."""
    middle = len(data) // 2
    size = max(_PROBE_BYTES, _FEWEST_LONG_LINES * (data.find(b"\n", middle) - middle))
    if len(data) <= 3 * size:  # The three parts would overlap.
        records = _records(data)
        step = max(1, len(records) // (2 * _PROBE_RECORDS))
        return records[:_PROBE_RECORDS] + records[_PROBE_RECORDS::step]
    first = _records(data[:size])[:-1]
    central = _records_from(data, middle, size // 2)[:-1]
    last = _records_from(data, len(data) - size // 2, size)
    whole = first[:_PROBE_RECORDS] + central[:_PROBE_RECORDS] + last[-_PROBE_RECORDS:]
    return whole or _records(data.lstrip()[:size])


def _records_from(data: bytes, start: int, size: int) -> list[str]:
    """The records of a stretch of bytes, without the one in which it starts."""
    stretch = data[start : start + size]
    if b'"' in stretch and data.count(b'"', 0, start) % 2:
        stretch = b'"' + stretch  # It starts inside a quoted cell.
    return _records(stretch)[1:]


def _records(data: bytes) -> list[str]:
    text = data.decode(errors="ignore")
    if '"' in text:
        text = _QUOTED_CELL.sub(lambda cell: cell[0].replace("\n", " "), text)
    return list(filter(str.strip, text.split("\n")))
