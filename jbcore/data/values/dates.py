"""Read a column of dates as numbers that measure time."""

import re
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from jbcore.core.arrays import Floats
from jbcore.core.formatting import quoted
from jbcore.data.options import Remarks
from jbcore.data.values.cells import Cells
from jbcore.data.values.column import Column
from jbcore.data.values.date_notation import MONTHS, date_form
from jbcore.data.values.names import may_name_dates, names_dates
from jbcore.data.values.notation import DATE, NUMBER, TEXT
from jbcore.data.values.numbers import parse_numbers

_PARTS_OF_YEAR = (
    r"month|mon?|mm|monat|mois|mes|quarter|qtr|quartal|period|week|doy",
    r"day|dy|dd|tag|jour",
)
_FIELDS = ("year", "month", "day", "part", "first", "next", "hour", "minute", "second", "fraction")
_ISO = re.compile(r"9999-99-99(?:[ T]99:99(?::99)?)?")
_DAY = 86_400.0
_PROBE = 2000


def is_date_column(column: Column, leading: bool) -> bool:
    """Dates as such, or years and 202401-style numbers where a name or place says so."""
    cells = column.cells
    if cells.main_kind != NUMBER or column.in_seconds:
        return cells.main_kind == DATE
    dated, unnamed = names_dates(column.name), leading and not column.named
    if not (unnamed or may_name_dates(column.name)):
        return False
    values = _date_numbers(_opening(cells))
    values = values[np.isfinite(values)]
    if not len(values):
        return False
    if dated:
        return bool(values.min() >= 1000)
    steps = np.diff(values)
    if np.any(values % 1) or not np.any(steps) or not (np.all(steps >= 0) or np.all(steps <= 0)):
        return False
    for scale, months in ((1, None), (100, values % 100), (10_000, values // 100 % 100)):
        if values.min() >= 1600 * scale and values.max() < 2200 * scale:
            if months is None:
                strides = set(np.abs(steps[steps != 0]))
                return len(strides) == 1 and max(strides) <= 10
            return bool(np.all((months >= 1) & (months <= 12)))
    # Seconds since 1970, or their thousandths or millionths.
    return any(5e8 * unit < values.min() and values.max() < 4e9 * unit for unit in (1, 1e3, 1e6))


def time_keys(
    dates: Sequence[Column], columns: Sequence[Column], remarks: Remarks
) -> tuple[str, Floats] | None:
    """The name of the column that dates the rows, and each row's time (NaN if none)."""
    clocks = [column for column in dates if _is_clock(column.cells)]
    days = [column for column in dates if not _is_clock(column.cells)]
    if not days:
        return _without_days(clocks, columns, remarks)
    # A "last update" column repeats one date; the dates of the observations differ.
    column = max(days, key=lambda day: (day.is_index, len(_opening(day.cells).texts.unique())))
    if column.times is not None:
        keys = column.times
    elif column.cells.main_kind == DATE:
        keys = _date_keys(column.cells, remarks)
    else:
        keys = _date_numbers(column.cells)
        if np.all(np.nan_to_num(keys) < 3000):
            keys = _within_years(keys, column, columns)
        else:
            keys = _unpacked(keys)
        keys = keys * _DAY
    if clocks:
        keys = keys + np.nan_to_num(_date_keys(clocks[0].cells, remarks)) % _DAY
    return column.name, keys


def _without_days(
    clocks: Sequence[Column], columns: Sequence[Column], remarks: Remarks
) -> tuple[str, Floats] | None:
    """An index of elapsed times, or times of day that step back from each row to the next."""
    for column in columns:
        if column.is_index and column.in_seconds:
            return column.name, parse_numbers(column.cells, ".")
    for column in clocks[:1]:
        keys = _date_keys(column.cells, remarks)
        known = ~np.isnan(keys)
        keys[known] = np.unwrap(keys[known], period=_DAY)
        steps = np.diff(keys[known])
        if np.all(steps <= 0) and np.count_nonzero(steps) > 2 and np.median(steps) > -_DAY / 6:
            remarks.alarms.append(
                f"The times in {quoted(column.name)} fall, so the first row was taken as the "
                "newest. If they count down, remove that column."
            )
            return column.name, keys
    return None


def iso_dates(column: Column) -> NDArray[np.str_] | None:
    """Dates that a text file spells its own way, as 2020-12-31T23:59:59; "" where there is none."""
    if column.times is not None or column.cells.main_kind != DATE or _is_clock(column.cells):
        return None
    seconds = _date_keys(column.cells, Remarks())
    texts = np.datetime_as_string(np.nan_to_num(seconds).astype("datetime64[s]"))
    return np.where(np.isnan(seconds), "", texts)


def _days(years: Floats, months: Floats, days: Floats | float) -> Floats:
    count = (years - 1970) * 12 + months - 1
    firsts = np.nan_to_num(count).astype("datetime64[M]").astype("datetime64[D]").astype(np.float64)
    return np.where(np.isnan(count), np.nan, firsts + days - 1)


def _unpacked(numbers: Floats) -> Floats:
    """Days for numbers such as 202403 and 20240331, whose steps are uneven; others as they are."""
    known = numbers[~np.isnan(numbers)]
    for scale in (1, 100):
        years, months = np.divmod(known // scale, 100)
        plausible = (years >= 1000) & (years < 2200) & (months >= 1) & (months <= 12)
        if np.all(plausible & (known % 1 == 0) & (known % scale <= 31)):
            return _days(*np.divmod(numbers // scale, 100), numbers % scale)
    return numbers


def _opening(cells: Cells) -> Cells:
    return cells.take(np.arange(min(len(cells), _PROBE)))


def _date_numbers(cells: Cells) -> Floats:
    """The numbers of a column that may hold dates, with "03.2024" turned into 202403."""
    values = parse_numbers(cells, ".")
    if list(cells.shapes_of(NUMBER).values()) == ["99.9999"]:
        months, years = np.divmod(np.round(values * 10_000), 10_000)
        if not np.any((months < 1) | (months > 12) | (years < 1900) | (years > 2100)):
            return np.asarray(years * 100 + months)
    return values


def _within_years(years: Floats, column: Column, columns: Sequence[Column]) -> Floats:
    """Days, from years and the columns that hold the month or quarter, and the day."""
    parts = []
    others = [other for other in columns if other is not column]
    unnamed = [other for other in others[:1] if not other.named and other.cells.main_kind == TEXT]
    for pattern in _PARTS_OF_YEAR:
        named = [other for other in others if re.fullmatch(pattern, other.name, re.IGNORECASE)]
        for part in (named or unnamed)[:1]:
            within = _part_of_year(part.cells)
            known = within[np.isfinite(within)]
            if len(known) and np.all((known % 1 == 0) & (known >= 1) & (known <= 366)):
                parts.append(within)
        unnamed = []
    if len(parts) == 2 and np.nanmax(parts[0]) <= 12 and np.nanmax(parts[1]) <= 31:
        return _days(years, parts[0], parts[1])
    days, span = years * 366, 366.0
    for within in parts:
        span /= np.nanmax(within)
        days = days + (within - 1) * span
    return days


def _is_clock(cells: Cells) -> bool:
    forms = [date_form(" ".join(shape.split())) for shape in cells.shapes_of(DATE).values()]
    return cells.main_kind == DATE and all(
        form and "year" not in form.groupdict() for form in forms
    )


def _part_of_year(cells: Cells) -> Floats:
    if cells.main_kind != TEXT:
        return parse_numbers(cells, ".")
    encoded = cells.texts.dictionary_encode()
    words = [text.strip(" .").lower() for text in encoded.dictionary.to_pylist()]
    parts = [
        int(word[1:]) if re.fullmatch(r"[mqw][0-9]{1,2}", word) else MONTHS.get(word, np.nan)
        for word in words
    ]
    return np.asarray(np.array(parts, np.float64)[encoded.indices.to_numpy()])


def _date_keys(cells: Cells, remarks: Remarks) -> Floats:
    shapes = cells.shapes_of(DATE).values()
    if all(map(_ISO.fullmatch, shapes)) and cells.count(DATE) == len(cells):
        try:
            return np.asarray(cells.texts.cast(pa.timestamp("s")).view(pa.int64()), np.float64)
        except pa.ArrowInvalid:
            pass  # An impossible date; the general way below finds which.
    parts = _parts(cells)
    year, first, second = parts["year"], parts["first"], parts["next"]
    clock = parts["hour"] * 3600 + parts["minute"] * 60 + parts["second"] + parts["fraction"]

    def keys(year: Floats, month: Floats, day: Floats) -> Floats:
        month, day = parts["month"] + month, parts["day"] + day
        valid = (cells.kinds == DATE) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)
        days = _days(_full_years(year), month, day) + parts["part"]
        return np.where(valid, days * _DAY + clock, np.nan)

    if not first.any():
        return keys(year, first, second)
    readings = {"day first": keys(year, second, first), "month first": keys(year, first, second)}
    if year.max() < 100:
        readings["year first"] = keys(first, second, year)
    return _likeliest(readings, cells.text(np.argmax(first > 0)), remarks)


def _parts(cells: Cells) -> defaultdict[str, Floats]:
    """The year, month and so on of each date; 0 where its form lacks that part."""
    parts: defaultdict[str, Floats] = defaultdict(lambda: np.zeros(len(cells)))
    order = np.argsort(cells.codes, kind="stable")
    ends = np.cumsum(cells.shape_counts)
    for code, shape in cells.shapes_of(DATE).items():
        rows = order[ends[code] - cells.shape_counts[code] : ends[code]]
        texts = cells.texts.take(rows)
        if (tidy := " ".join(shape.split())) != shape:
            texts = pc.utf8_trim_whitespace(
                pc.replace_substring_regex(texts, r"[\s\pZ\x0b\x1c-\x1f\x{85}]+", " ")
            )
        form = date_form(tidy)
        if form is None:
            continue
        found = {name: text for name, text in form.groupdict().items() if text}
        for name in found.keys() & {*_FIELDS, "zone"}:
            start, end = (len(tidy[:edge].encode()) for edge in form.span(name))
            digits = pc.binary_slice(texts.view(pa.binary()), start, end).view(pa.string())
            scale = 10.0 ** len(found[name]) if name == "fraction" else 1
            parts[name][rows] = np.asarray(digits.cast(pa.float64())) / scale
        if "first" not in found:
            parts["day"][rows] += "day" not in found
            if "month" not in found:
                parts["month"][rows] = MONTHS.get(found.get("name", "").lower(), 1)
        if "half" in found:
            parts["hour"][rows] = parts["hour"][rows] % 12 + 12 * (found["half"].lower() == "pm")
        if "zone" in found:
            parts["hour"][rows] -= parts["zone"][rows]
    return parts


def _full_years(years: Floats) -> Floats:
    """Put the turn of the century where it keeps two-digit years closest together."""
    short = years < 100
    if not short.any():
        return years
    seen = np.unique(years[short])
    earliest = seen[np.argmax(np.diff(seen, prepend=seen[-1] - 100))]
    century = np.where(years >= earliest, 1900, 2000) + 100 * (
        earliest < 50 and earliest == seen[0]
    )
    return np.where(short, years + century, years)


def _likeliest(readings: dict[str, Floats], example: str, remarks: Remarks) -> Floats:
    """The reading of 01/02/2024 that gives valid dates in the steadiest order."""

    def disorder(name: str) -> tuple[int, int]:
        keys = readings[name]
        steps = np.diff(keys[~np.isnan(keys)])
        return int(np.isnan(keys).sum()), int(min(np.sum(steps < 0), np.sum(steps > 0)))

    best, runner_up = sorted(readings, key=disorder)[:2]
    invalid, turns = disorder(best)
    if turns and disorder(runner_up)[0] == invalid and "." not in example:
        remarks.alarms.append(
            f"Dates such as {quoted(example)} can be read in two ways and were taken {best}. "
            "Write them as year-month-day to be sure of the order."
        )
    return readings[best]
