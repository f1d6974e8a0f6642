"""Decide each column's role, and which column to show first."""

from collections.abc import Mapping, Sequence
from enum import Enum

import numpy as np

from jbcore.core.arrays import Floats
from jbcore.data.values import names
from jbcore.data.values.column import Column
from jbcore.data.values.dates import is_date_column
from jbcore.data.values.notation import NUMBER, TEXT
from jbcore.data.values.numbers import parse_numbers

_PROBE = 1000
_MOST_CATEGORY_CODES = 7


class Role(Enum):
    """What a column is for."""

    MEASUREMENT = "measurement"
    IDENTIFIER = "identifier"
    DATE = "date"
    CATEGORY = "category"


@np.errstate(over="ignore", invalid="ignore")
def role_of(column: Column, place: int, n_columns: int) -> Role:
    if is_date_column(column, leading=place == 0 and n_columns > 1):
        return Role.DATE
    if column.is_index:
        return Role.IDENTIFIER
    named = names.names_identifier(column.name)
    if column.cells.main_kind != NUMBER:
        distinct = len(column.cells.texts.unique()) == len(column.cells)
        unique = distinct and column.cells.main_kind == TEXT
        return Role.IDENTIFIER if named or unique else Role.CATEGORY
    values = _first_numbers(column)
    whole = not np.any(values % 1)
    steps = np.diff(values)
    counter = len(steps) > 1 and steps[0] != 0 and np.allclose(steps, steps[0], 0.02, 0)
    counter |= whole and len(values) > 2 and np.all(np.diff(np.sort(values)) == 1)
    keyed = whole and (named or names.names_calendar_part(column.name))
    timed = names.names_time_axis(column.name) and np.all(steps >= 0)
    if n_columns > 1 and (counter or keyed or timed):
        return Role.IDENTIFIER
    few = len(np.unique(values)) <= min(_MOST_CATEGORY_CODES, len(values) / 2)
    return Role.CATEGORY if column.nominal or (whole and few) else Role.MEASUREMENT


def _first_numbers(column: Column) -> Floats:
    probe = column.cells.take(np.flatnonzero(column.cells.kinds == NUMBER)[:_PROBE])
    values = parse_numbers(probe, ".")
    values = np.where(np.isnan(values), parse_numbers(probe, ","), values)
    return values[np.isfinite(values)]


def default_column(columns: Sequence[Column], roles: Mapping[str, Role]) -> str:
    """A closing price or the first measurement, rather than an identifier or a category."""

    def drawbacks(column: Column) -> tuple[int, ...]:
        count = column.cells.count(NUMBER)
        return (
            names.outcome_rank(column.name),
            count < 4 or len(np.unique(_first_numbers(column))) == 1,
            roles[column.name] is Role.IDENTIFIER,
            roles[column.name] is Role.CATEGORY,
            2 * count < len(column.cells),
        )

    return min(columns, key=drawbacks).name
