"""How a table's rows are arranged: in which groups, in what order, and whether in time."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations

import numpy as np

from jbcore.core.arrays import Counts, Floats, Indices
from jbcore.core.models.predictors import crossed
from jbcore.data import DataError, Table
from jbcore.data.values import names
from jbcore.inference.selection import factor_levels

MAX_FACTOR_LEVELS = 12  # A column with more labels names subjects, and not treatments.
_MAX_COLUMNS_SEARCHED = 60
_PROBED_ROWS = 2000
_MAX_SHARE_REPEATED = 0.2  # One series may repeat a few dates, by mistake or by rounding.
_EVEN_STEPS_SHARE = 0.75  # Of the steps between the values of a column that counts time.
_STEP_NAME = re.compile(r"(?:\w+[_ ])?(?:wave|visit|session|step|tick)s?|days|weeks|months", re.I)
_ROW_NUMBER_NAME = re.compile(r"index|rownames|obs(ervation)?|unnamed.*|#", re.I)


@dataclass(frozen=True, eq=False)
class Grouping:
    """A column that puts the rows into groups. `levels` is -1 where a row has no label."""

    levels: Counts
    n_levels: int
    names_subjects: bool
    names_times: bool


class Layout:
    """Facts about one table, each worked out when first needed."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self._numeric = frozenset(table.numeric_columns)
        self._searched = table.columns[:_MAX_COLUMNS_SEARCHED]
        self._levels: dict[str, Counts] = {}
        self._orders: dict[tuple[str | None, tuple[str, ...]], tuple[Indices, Counts]] = {}

    def levels(self, name: str) -> Counts:
        """Each row's level in a column, or -1."""
        if name not in self._levels:
            self._levels[name] = factor_levels(self.table, name)
        return self._levels[name]

    @cached_property
    def groupings(self) -> dict[str, Grouping]:
        """The columns that hold labels or the levels of a design, twice each on average."""
        found = {}
        for name in self._searched:
            if name in self._numeric and not self._holds_levels(name):
                continue
            levels = self.levels(name)
            count = np.unique(levels[levels >= 0]).size
            if 1 < count <= levels.size / 2:
                names_times = name in self.table.date_columns or _names_time(name)
                is_label = name not in self._numeric or not np.any(self._numbers(name) % 1)
                is_like_id = names.names_identifier(name) or (
                    is_label and count > MAX_FACTOR_LEVELS
                )
                found[name] = Grouping(levels, count, is_like_id and not names_times, names_times)
        return found

    @cached_property
    def times(self) -> Floats | None:
        """Each row's date, or else its number in a column such as "week"; None without either."""
        dates, counters = self.table.times(), self.time_counters
        if dates is not None or not counters:
            return dates
        parts = [self.table.values(name) for name in counters]
        for coarse, fine in permutations(parts, 2):  # Such as a month and its days.
            steps, fine_steps = np.diff(coarse), np.diff(fine)
            if np.all((steps > 0) | ((steps == 0) & (fine_steps > 0))):
                return np.arange(coarse.size, dtype=float)
        return parts[0]

    @cached_property
    def time_counters(self) -> list[str]:
        """The numeric columns that count time, by their names and their even steps."""
        named = (name for name in self._searched if name in self._numeric and _names_time(name))
        return [name for name in named if _is_even_grid(self._numbers(name))]

    @cached_property
    def sorting_measurement(self) -> str | None:
        """A measurement by which the rows are sorted, if there is one and nothing dates them."""
        if self.times is not None:
            return None
        for name in self._searched:
            if name in self._numeric and name not in self.groupings:
                values = self._numbers(name)
                steps = np.diff(values)
                is_sorted = steps.any() and (np.all(steps >= 0) or np.all(steps <= 0))
                if is_sorted and not _is_even_grid(values) and not names.names_identifier(name):
                    return name
        return None

    def is_one_series(self, positions: Indices, series: Counts | None = None) -> bool:
        """Whether these rows have times that do not repeat, or not within any of the `series`."""
        if self.times is None:
            return False
        times = np.unique(self.times[positions], return_inverse=True)[1]
        pairs = times if series is None else crossed([series + 1, times])
        return bool(np.unique(pairs).size >= (1 - _MAX_SHARE_REPEATED) * positions.size)

    def stacking_columns(
        self, positions: Indices, subjects: str | None, candidates: Sequence[str]
    ) -> tuple[str, ...]:
        """The columns that tell which of several stacked series each of these rows belongs to.

        The `subjects` always do. A candidate does if times repeat, but not within its groups; or,
        if there are no times to tell, if its groups follow one another in blocks.
        """
        known = () if subjects is None else (subjects,)
        if not positions.size or not candidates:
            return known
        for more in [(), *((name,) for name in candidates), tuple(candidates)]:
            series = self.series_of((*known, *more), positions)
            if series.max() < positions.size / 2 and self.is_one_series(positions, series):
                return *known, *more
        in_file_order = np.sort(positions)
        return known or tuple(
            name for name in candidates if lies_in_blocks(self.levels(name)[in_file_order])
        )

    def series_of(self, columns: Sequence[str], positions: Indices) -> Counts:
        """Number the stacked series that these columns mark, for the rows at these positions."""
        if not columns or not positions.size:
            return np.zeros(positions.size, np.int64)
        return crossed([self.levels(name)[positions] + 1 for name in columns])

    def time_order(self, positions: Indices, series: Counts) -> Indices:
        """The indices that put these rows in order: series by series, each from its oldest."""
        if self.times is None or np.isnan(self.times[positions]).any():
            return np.lexsort((positions, series))
        return np.lexsort((positions, self.times[positions], series))

    def all_rows_in_time(
        self, subjects: str | None, candidates: tuple[str, ...]
    ) -> tuple[Indices, Counts]:
        """The positions of all rows in `time_order`, and the series of each in that order."""
        if (subjects, candidates) not in self._orders:
            positions = np.arange(self.table.n_rows)
            columns = self.stacking_columns(positions, subjects, candidates)
            series = self.series_of(columns, positions)
            order = self.time_order(positions, series)
            self._orders[subjects, candidates] = order, series[order]
        return self._orders[subjects, candidates]

    def has_only_measurements(self, besides: Sequence[str]) -> bool:
        """Whether no other column names or groups the rows, as one would in a survey or trial."""
        return self._descriptive_columns <= set(besides)

    @cached_property
    def _descriptive_columns(self) -> set[str]:
        def is_descriptive(name: str) -> bool:
            if _ROW_NUMBER_NAME.fullmatch(name):
                return False
            if name in self._numeric and name not in self.groupings:
                return names.names_identifier(name) and np.unique(self._numbers(name)).size > 1
            return bool(np.ptp(self.levels(name)))  # A constant label tells no rows apart.

        return set(filter(is_descriptive, self._searched))

    def _numbers(self, name: str) -> Floats:
        """A column's values without its gaps. An infinite one rules it out for any layout."""
        try:
            values = self.table.values(name)
        except DataError:
            return np.empty(0)
        return values[~np.isnan(values)]

    def _holds_levels(self, name: str) -> bool:
        """Whether a numeric column holds codes or the levels of a design, and no measurement."""
        values = self._numbers(name)
        probe = values[:_PROBED_ROWS]
        if np.any(probe % 1) and np.unique(probe).size > probe.size / 2:
            return False
        distinct, counts = np.unique(values, return_counts=True)
        if not 1 < distinct.size <= values.size / 2:
            return False
        is_named_so = names.names_identifier(name) or names.names_calendar_part(name)
        if name in self.table.nominal_columns or (is_named_so and not np.any(distinct % 1)):
            return True
        is_balanced = 2 * counts.min() >= counts.max() or np.median(counts) == counts.max()
        is_numbered = distinct[0] == 1 and np.all(np.diff(distinct) == 1)
        is_numbered_in_blocks = is_numbered and lies_in_blocks(values)
        return bool(distinct.size == 2 or is_balanced or is_numbered_in_blocks)


def lies_in_blocks(levels: Counts | Floats) -> bool:
    """Whether there are several groups, and each is one run of rows."""
    runs = np.count_nonzero(np.diff(levels)) + 1
    return bool(1 < runs == np.unique(levels).size and runs <= levels.size / 2)


def is_unique_within(levels: Counts, subjects: Counts) -> bool:
    """Whether no subject has the same level twice."""
    return int(crossed([subjects + 1, levels + 1]).max()) + 1 == levels.size


def _names_time(name: str) -> bool:
    return (
        names.may_name_dates(name)
        or names.names_calendar_part(name)
        or names.names_time_axis(name)
        or bool(_STEP_NAME.fullmatch(name))
    )


def _is_even_grid(values: Floats) -> bool:
    """Whether values fill equal steps evenly, as those of a counter do and measured ones do not."""
    distinct, counts = np.unique(values, return_counts=True)
    if distinct.size < 2:
        return False
    steps = np.diff(distinct)
    is_even = np.isclose(steps, np.median(steps), rtol=0.05).mean() >= _EVEN_STEPS_SHARE
    return bool(is_even and np.median(counts) >= counts.max() / 2)
