"""Decide each column's role, and which column to show first. No other module does either."""

from collections.abc import Mapping, Sequence

import numpy as np
import pyarrow.compute as pc

from jbcore.core.arrays import Floats
from jbcore.data.contents import FEWEST_TO_TEST
from jbcore.data.description import Role
from jbcore.data.rules import rule
from jbcore.data.values import names
from jbcore.data.values.column import Column
from jbcore.data.values.date_notation import is_plain_clock
from jbcore.data.values.dates import DAY, FIRST_YEAR, LAST_YEAR, are_months, date_numbers
from jbcore.data.values.durations import holds_durations, seconds_in
from jbcore.data.values.kinds import Kind
from jbcore.data.values.numbers import parse_numbers

_PROBE = 2000  # Cells.
_MOST_CATEGORY_CODES = 7  # As on the longest usual rating scale.
_FEWEST_IN_A_COUNTER = 3
_STEP_TOLERANCE = 0.02  # For rounded steps, as of months in decimal years.
_LEAST_SHARE_REGULAR = 0.8
_SMALLEST_DATE_NUMBER = 1000
_LONGEST_STRIDE_OF_YEARS = 10  # A census.
_UNIX_SECONDS = 5e8, 4e9  # From 1985 to 2096.
_UNIX_UNITS = (1, 1e3, 1e6)
_MINUTES_AN_HOUR, _LAST_CLOCK_READING = 60, 2400
_FEWEST_CLOCK_READINGS = 10  # So many other numbers all end below 60 once in 165 times.


def duration_columns(columns: Sequence[Column]) -> list[bool]:
    """Which columns are durations, to be tested in seconds. Times of day look just like them."""
    timed = [holds_durations(column.cells) for column in columns]
    others = {c.cells.main_kind for c, is_timed in zip(columns, timed, strict=True) if not is_timed}
    if Kind.NUMBER not in others:  # There is nothing else to test.
        return timed
    return [
        is_timed and not _says_when(column, beside_dates=Kind.DATE in others, leads=place == 0)
        for place, (column, is_timed) in enumerate(zip(columns, timed, strict=True))
    ]


def _says_when(column: Column, beside_dates: bool, leads: bool) -> bool:
    seconds = seconds_in(column.cells.first(_PROBE), hours_first=True)
    seconds = seconds[~np.isnan(seconds)]
    return _times_go_in_regular_steps(seconds) or _times_are_of_the_day(
        column, seconds, beside_dates, leads
    )


@rule
def _times_go_in_regular_steps(seconds: Floats) -> bool:
    """Such times say when the other columns were observed."""
    steps = np.diff(seconds)
    if len(steps) < _FEWEST_IN_A_COUNTER:
        return False
    return bool(np.mean(steps == np.median(steps)) > _LEAST_SHARE_REGULAR)


@rule
def _times_are_of_the_day(column: Column, seconds: Floats, beside_dates: bool, leads: bool) -> bool:
    """A "time" beside dates is a clock's, as is a first column that turns back only at midnight."""
    shapes = column.cells.shapes_of(Kind.DATE).values()
    if not all(map(is_plain_clock, shapes)) or np.any(seconds >= DAY):
        return False
    steps = np.diff(seconds)
    is_ordered = min(int(np.sum(steps < 0)), int(np.sum(steps > 0))) <= 1
    is_named_so = not column.named or names.names_time_of_day(column.name)
    return is_named_so and (beside_dates or (leads and is_ordered))


def role_of(column: Column, place: int, n_columns: int) -> Role:
    """The role of a column that holds no durations."""
    leads = place == 0 and n_columns > 1
    if column.cells.main_kind == Kind.DATE or _numbers_are_dates(column, leads):
        return Role.DATE
    if column.is_index:
        return Role.IDENTIFIER
    if column.cells.main_kind != Kind.NUMBER:
        return Role.IDENTIFIER if _words_identify(column) else Role.CATEGORY
    values = _first_numbers(column)
    if n_columns > 1 and _numbers_identify(column, values):
        return Role.IDENTIFIER
    is_coded = column.nominal or _whole_numbers_are_codes(column, values)
    return Role.CATEGORY if is_coded else Role.MEASUREMENT


def _numbers_are_dates(column: Column, leads: bool) -> bool:
    """Whether numbers are dates, which they can be only where a name or place says so."""
    may_be = names.may_name_dates(column.name) or (leads and not column.named)
    if not may_be or column.cells.main_kind != Kind.NUMBER or column.in_seconds:
        return False
    values = date_numbers(column.cells.first(_PROBE))
    values = values[np.isfinite(values)]
    if not len(values):
        return False
    if names.names_dates(column.name):
        return _large_numbers_have_a_date_name(values)
    steps = np.diff(values)
    is_ordered = np.any(steps) and (np.all(steps >= 0) or np.all(steps <= 0))
    if not is_ordered or np.any(values % 1):
        return False
    return _are_regular_years(values) or _are_packed_dates(values) or _are_unix_times(values)


@rule
def _large_numbers_have_a_date_name(values: Floats) -> bool:
    """Under "Date" or "Year", 2024, 202403 and 45000 are dates, while 3 is a year of study."""
    return bool(values.min() >= _SMALLEST_DATE_NUMBER)


@rule
def _are_regular_years(values: Floats) -> bool:
    """Years go in equal steps. Sorted measurements of their size do not."""
    strides = set(np.abs(np.diff(values)).tolist()) - {0}
    return _are_years(values) and len(strides) == 1 and max(strides) <= _LONGEST_STRIDE_OF_YEARS


@rule
def _are_packed_dates(values: Floats) -> bool:
    """202403 and 20240331 are a year, a month and perhaps a day."""
    readings = (np.divmod(months, 100) for months in (values, values // 100))
    return any(_are_years(years) and are_months(months).all() for years, months in readings)


@rule
def _are_unix_times(values: Floats) -> bool:
    """Exchanges count seconds since 1970, or their thousandths or millionths."""
    first, last = _UNIX_SECONDS
    return any(first * unit < values.min() and values.max() < last * unit for unit in _UNIX_UNITS)


def _are_years(values: Floats) -> bool:
    return bool(values.min() >= FIRST_YEAR and values.max() <= LAST_YEAR)


@rule
def _words_identify(column: Column) -> bool:
    """Words that never repeat, or stand under "patient" or the like, say who was observed."""
    cells = column.cells.first(_PROBE)
    never_repeat = cells.main_kind == Kind.TEXT and len(cells.texts.unique()) == len(cells)
    return never_repeat or names.names_identifier(column.name)


@np.errstate(over="ignore", invalid="ignore")
def _numbers_identify(column: Column, values: Floats) -> bool:
    if _numbers_go_in_equal_steps(values) or _time_only_passes(column, values):
        return True
    return not np.any(values % 1) and (
        _whole_numbers_have_a_key_name(column)
        or _each_number_occurs_once(values)
        or _numbers_keep_a_leading_zero(column)
        or _numbers_are_clock_readings(column, values)
    )


@rule
def _numbers_go_in_equal_steps(values: Floats) -> bool:
    """A counter or an axis is set, not measured."""
    if len(values) < _FEWEST_IN_A_COUNTER or values[1] == values[0]:
        return False
    step = values[1] - values[0]
    return bool(np.all(np.abs(np.diff(values) - step) <= _STEP_TOLERANCE * abs(step)))


@rule
def _time_only_passes(column: Column, values: Floats) -> bool:
    """A "time" that never falls is an axis. One that goes up and down was measured."""
    return names.names_time_axis(column.name) and bool(np.all(np.diff(values) >= 0))


@rule
def _whole_numbers_have_a_key_name(column: Column) -> bool:
    """Patient, telephone and sample numbers, months and hours are known only by their names."""
    return names.names_identifier(column.name) or names.names_calendar_part(column.name)


@rule
def _each_number_occurs_once(values: Floats) -> bool:
    """Row numbers stay row numbers after the table has been sorted by something else."""
    return len(values) >= _FEWEST_IN_A_COUNTER and bool(np.all(np.diff(np.sort(values)) == 1))


@rule
def _numbers_keep_a_leading_zero(column: Column) -> bool:
    """Only a code or a clock is written as 0171 or 0930."""
    if column.cells.typed:
        return False
    texts = column.cells.first(_PROBE).texts
    return bool(pc.any(pc.match_substring_regex(texts, r"^\s*0\d+\s*$")).as_py())


@rule
def _numbers_are_clock_readings(column: Column, values: Floats) -> bool:
    """Under "time", numbers such as 930 and 1415 that never end in 60 to 99 are a clock's."""
    if len(values) < _FEWEST_CLOCK_READINGS or not names.names_time_of_day(column.name):
        return False
    hours, minutes = np.divmod(values, 100)
    fits = (values >= 0) & (values <= _LAST_CLOCK_READING) & (minutes < _MINUTES_AN_HOUR)
    return bool(fits.all() and np.ptp(hours) > 1)


@rule
def _whole_numbers_are_codes(column: Column, values: Floats) -> bool:
    """Whole numbers that recur stand for groups or answers, if they are few or named so."""
    if np.any(values % 1):
        return False
    n_distinct = len(np.unique(values))
    may_be = n_distinct <= _MOST_CATEGORY_CODES or names.names_category(column.name)
    return may_be and n_distinct <= len(values) / 2


def _first_numbers(column: Column) -> Floats:
    cells = column.cells.first(_PROBE)
    if not cells.count(Kind.NUMBER):  # It starts late, as a young firm's prices do.
        cells = column.cells.take(np.flatnonzero(column.cells.kinds == Kind.NUMBER)[:_PROBE])
    values = parse_numbers(cells, column.decimal)
    return values[np.isfinite(values)]


def default_column(columns: Sequence[Column], roles: Mapping[str, Role]) -> str:
    """A closing price or the first measurement, rather than an identifier or a category."""

    def drawbacks(column: Column) -> tuple[bool, ...]:
        count = column.cells.count(Kind.NUMBER)
        cannot_be_tested = count < FEWEST_TO_TEST or len(np.unique(_first_numbers(column))) <= 1
        role, is_sparse = roles[column.name], count < len(column.cells) / 2
        return cannot_be_tested, role is Role.IDENTIFIER, role is Role.CATEGORY, is_sparse

    rank = min(names.outcome_rank(column.name) for column in columns)
    likeliest = [column for column in columns if names.outcome_rank(column.name) == rank]
    flawless = next((column for column in likeliest if not any(drawbacks(column))), None)
    return (flawless or min(likeliest, key=drawbacks)).name
