"""Read Stata, SPSS and SAS files, with the labels, missing codes and dates that they declare."""

import codecs
import io
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from jbcore.core.arrays import Floats, Mask
from jbcore.core.formatting import quoted
from jbcore.data.formats.parts import Part, parsing, single
from jbcore.data.formats.signatures import (
    starts_with,
)
from jbcore.data.formats.typed import period_column, typed_column
from jbcore.data.grid import ColumnSet
from jbcore.data.limits import check_rows, check_size
from jbcore.data.messages import Log, Severity
from jbcore.data.options import DataError, ReadOptions
from jbcore.data.values.cells import Cells
from jbcore.data.values.column import Column

SIGNATURES = {
    "Stata": starts_with(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01"),
    "SPSS": starts_with(rb"\$FL[23]"),
    "SPSS portable": starts_with(rb".{456,470}SPSSPORT"),
    "SAS": starts_with(rb"\0{12}\xc2\xea\x81\x60"),
    "SAS transport": starts_with(rb"HEADER RECORD\*{7}LIB"),
}

_READERS = {
    "Stata": "read_dta",
    "SPSS": "read_sav",
    "SPSS portable": "read_por",
    "SAS": "read_sas7bdat",
    "SAS transport": "read_xport",
}
_DAY = 86_400
_TRANSPORT_RECORD = 80  # Bytes.
_MOST_SECONDS = 9e12  # That a count of microseconds holds.
_YEAR_IN_MICROSECONDS = 365e6 * _DAY
_STATA_FIRST_YEAR = 1960
# What a number counts, by its display format: a point in time, a time of day or span, or a span
# only; and in units of how many seconds.
_TIME_FORMATS = {
    "Stata": (
        (r"%-?tc[^dnyc]*(?:h|mm|ss)[^dnyc]*", "time", 0.001),
        (r"%-?tc.*", "date", 0.001),
        (r"%-?t?d.*", "date", _DAY),
    ),
    "SPSS": (
        ("[aejs]?date|datetime|ymdhms|qyr|moyr|wkyr", "date", 1),
        ("time", "time", 1),
        ("[dm]time", "span", 1),
    ),
    # Whole names, since users call formats of their own DAYFMT or TIMEPT.
    "SAS": (
        (
            r"datetime|dateampm|mdyampm|dt(?:date|monyy|wkdatx|year|yyqc)|nldatm\w*|\w{3}dfdt"
            r"|(?:[be]|is)8601(?:d[ntxz]|lx)",
            "date",
            1,
        ),
        (r"time(?:ampm)?|tod|nltim\w*|(?:[be]|is)8601(?:t[mxz]|lz)", "time", 1),
        ("hhmm|mmss|hour", "span", 1),
        (
            r"date|day|(?:ddmmyy|mmddyy|yymmdd|mmyy|yymm|yyqr?)[bcdnps]?|monyy|yymon|month|monname"
            r"|year|qtrr?|week(?:dat[ex]|day|[uvw])|worddat[ex]|jul(?:ian|day)|downame|nldate\w*"
            r"|\w{3}df(?:d[den]|dwn|m[ny]|wdx|wkx)|minguo|nengo|(?:[be]|is)8601da",
            "date",
            _DAY,
        ),
    ),
}
_ORIGINS = {"Stata": "1960-01-01", "SAS": "1960-01-01", "SPSS": "1582-10-14"}
_STATA_PERIOD = re.compile(r"%-?t([wmqhyb])")
_PERIODS_A_YEAR = {"w": 52, "m": 12, "q": 4, "h": 2}


def parts(kind: str, data: bytes, options: ReadOptions, log: Log) -> list[Part]:
    with parsing(f"{kind} file"):
        values, meta = _in_some_encoding(data, kind, options.encoding, log)
        columns = [_column(name, values.pop(name), meta, kind) for name in meta.column_names]
    return single(ColumnSet.of(columns))


def _in_some_encoding(data: bytes, kind: str, encoding: str | None, log: Log) -> Any:
    """Parse a file. Latin-1, which takes any byte, tells a wrong encoding from damage."""
    try:
        return _parse(data, kind, encoding)
    except (DataError, MemoryError):
        raise
    except Exception:
        parsed = _parse(data, kind, "latin1")
    if encoding:
        raise DataError(
            f"The {kind} file is sound, but its text cannot be read in the encoding "
            f"{quoted(encoding)}. Set another encoding, or none."
        )
    log.add(
        Severity.MINOR,
        "encoding-not-as-declared",
        "The file's text is not in the encoding that it declares, and was read as Latin-1. "
        "If names or labels look wrong, set the encoding.",
    )
    return parsed


def _parse(data: bytes, kind: str, encoding: str | None) -> Any:
    import pyreadstat

    read = getattr(pyreadstat, _READERS[kind])
    settings: dict[str, object] = {"output_format": "dict", "disable_datetime_conversion": True}
    if kind != "SPSS portable" and encoding:
        with suppress(LookupError, ValueError):  # The parser knows fewer spellings than Python.
            encoding = (
                codecs.lookup(encoding).name.replace("iso8859", "iso-8859").removesuffix("-sig")
            )
        settings["encoding"] = encoding.replace("mac-roman", "macintosh").replace("euc_", "euc-")
    if kind in ("Stata", "SPSS", "SAS"):
        settings["user_missing"] = True
    if kind == "SAS transport" and len(data) % _TRANSPORT_RECORD:  # It does not count its rows.
        raise EOFError
    _, meta = read(io.BytesIO(data), metadataonly=True, **settings)
    if None in meta.column_names:
        raise UnicodeError
    check_rows(meta.number_rows or 0)
    check_size(meta.number_rows or 0, meta.number_columns)
    return read(io.BytesIO(data), **settings)


def _column(name: str, values: list[Any], meta: Any, kind: str) -> Column:
    labels = meta.variable_value_labels.get(name, {})
    tags = set(meta.missing_user_values.get(name, ()))  # Such as Stata's .a, as letters.
    tagged = {row: value for row, value in enumerate(values) if value in tags} if tags else {}
    for row in tagged:
        values[row] = None
    column = typed_column(name, pa.array(values, from_pandas=True))
    cells = column.cells
    declared = _in_ranges(cells, meta.missing_ranges.get(name, ()))
    declared[list(tagged)] = True
    if cells.stored is not None:
        form = (meta.original_variable_types.get(name) or "").lower()
        if timed := _timed(name, np.where(declared, np.nan, cells.stored), form, kind.split()[0]):
            return timed
    if tagged:
        texts = cells.texts.to_pylist()
        marked = [f".{tagged[row]}" if row in tagged else text for row, text in enumerate(texts)]
        cells = replace(cells, written=pa.array(marked, pa.string()))
    elif cells.stored is None and labels:
        cells = Cells.of(pa.array([labels.get(value, value) for value in values]), {})
    return replace(
        column,
        cells=cells,
        declared_missing=declared if declared.any() else None,
        value_labels={float(k): text for k, text in labels.items() if not isinstance(k, str)},
        nominal=bool(labels)
        and _is_nominal(values, declared, labels, meta.variable_measure.get(name)),
        aliases=(meta.column_names_to_labels.get(name) or "",),
    )


def _in_ranges(cells: Cells, ranges: Iterable[dict[str, Any]]) -> Mask:
    found = np.zeros(len(cells), bool)
    for span in ranges:
        if isinstance(span["lo"], str):
            found |= cells.spelled([span["lo"]])
        elif cells.stored is not None:
            found |= (cells.stored >= span["lo"]) & (cells.stored <= span["hi"])
    return found


def _is_nominal(values: list[Any], declared: Mask, labels: dict[Any, str], measure: str) -> bool:
    """Whether a column holds categories: by its level of measurement, or as all have labels."""
    present = {values[row] for row in np.flatnonzero(~declared).tolist()} - {None, ""}
    labelled = [value in labels for value in present if value == value]
    if measure in ("nominal", "ordinal", "scale"):
        return measure != "scale" and any(labelled)
    return any(labelled) and all(labelled)


def _timed(name: str, counts: Floats, form: str, program: str) -> Column | None:
    """The dates or durations that numbers stand for, if their display format says so."""
    if program == "Stata" and (period := _STATA_PERIOD.match(form)):
        whole = pa.array(np.floor(counts), from_pandas=True).cast(pa.int64(), safe=False)
        texts = [_period(count, period[1]) for count in whole.to_pylist()]
        return period_column(name, pa.array(texts, pa.string()), whole)
    for pattern, meaning, seconds in _TIME_FORMATS[program]:
        if not re.fullmatch(rf"(?:{pattern})[\d.]*", form):
            continue
        micros = np.where(np.abs(counts) < _MOST_SECONDS / seconds, counts, np.nan) * (
            seconds * 1e6
        )
        origin = np.datetime64(_ORIGINS[program], "us").astype(np.int64)
        array = pa.array(np.round(micros), from_pandas=True).cast(pa.int64(), safe=False)
        within_day = not np.any((micros < 0) | (micros >= _DAY * 1e6))
        if meaning == "time" and within_day:
            return typed_column(name, array.view(pa.time64("us")))
        # Stata may show only the time of a full date.
        if meaning == "date" or (
            program == "Stata" and np.any(np.abs(micros) > _YEAR_IN_MICROSECONDS)
        ):
            return typed_column(name, pc.add(array, origin).view(pa.timestamp("us")))
        return typed_column(name, array.view(pa.duration("us")))
    return None


def _period(count: int | None, letter: str) -> str:
    """Stata counts weeks, months, quarters and half-years from 1960.

    Years, and the days of a business calendar that the file does not hold, stay as they are.
    """
    if count is None or letter not in _PERIODS_A_YEAR:
        return "" if count is None else str(count)
    years, part = divmod(count, _PERIODS_A_YEAR[letter])
    return f"{_STATA_FIRST_YEAR + years}{letter}{part + 1}"
