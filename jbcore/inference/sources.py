"""Take observations from a table: down a column, or across a row."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from jbcore.core.arrays import Counts, Floats, Mask
from jbcore.core.autocorrelation import skips
from jbcore.core.formatting import counted, number_text, quoted, quoted_list, rows_phrase
from jbcore.core.statistic import MIN_SIZE
from jbcore.data import DataError, Sample, Table
from jbcore.data.sample import transformed
from jbcore.inference.observations import Observations
from jbcore.inference.request import Request
from jbcore.inference.selection import factor_levels

MAX_COUNTED = 2**53  # Floats count exactly up to here.
_LONGEST_GAP = 12  # Any gap breaks a series, so a longer one would only cost memory.


class ColumnSource:
    """Takes observations down columns. Those that play other parts are read once for all."""

    def __init__(self, table: Table, request: Request) -> None:
        self._table, self._request = table, request
        others = [name for name in (request.minus, request.counts) if name is not None]
        self._numbers = {name: table.values(name) for name in (*others, *request.regressors)}
        self._factors = {name: factor_levels(table, name) for name in request.factors}
        self._others_known = np.ones(table.n_rows, bool)
        for values in self._numbers.values():
            self._others_known &= ~np.isnan(values)
        for levels in self._factors.values():
            self._others_known &= levels >= 0
        self._warnings = [
            f"{quoted(name)}: {text}"
            for name in self._numbers
            for text in table.sample(name).warnings
        ]

    def take(self, column: str, rows: Mask) -> Observations:
        """The observations of one column in these rows."""
        table, request = self._table, self._request
        if self._numbers or self._factors:
            if request.counts is not None:
                rows = rows & (self._numbers[request.counts] != 0)
            complete = rows & self._others_known & ~np.isnan(table.values(column))
            sample = self._sample_of_complete_rows(column, rows, complete)
        else:
            complete = rows
            sample = table.sample(column, request.transform, where=rows, series=request.series)
        if request.minus is not None:
            subtracted = self._other_column(request.minus, request.transform, sample, complete)
            sample = replace(sample, values=_difference(sample.values, subtracted))
        transform = "none" if request.raw_regressors else request.transform
        observations = Observations(
            sample,
            regressors={
                name: self._other_column(name, transform, sample, complete)
                for name in request.regressors
            },
            factors={name: levels[sample.positions] for name, levels in self._factors.items()},
        )
        if request.counts is not None:
            return replace(observations, counts=self._counts(request.counts, sample))
        if request.series:
            return self._with_time(observations, column, rows, complete)
        return observations

    def _sample_of_complete_rows(self, column: str, rows: Mask, complete: Mask) -> Sample:
        """The sample of the rows that have every column used, with a note on the others."""
        table, request = self._table, self._request
        classes = request.counts is not None
        sample = table.sample(
            column, request.transform, where=complete, series=request.series, classes=classes
        )
        own = table.sample(column, where=rows, classes=classes).warnings
        warnings = [f"{quoted(column)}: {text}" for text in own] + self._warnings
        warnings += [text for text in sample.warnings if text not in own]
        notes, incomplete = list(sample.notes), rows & ~complete
        if incomplete.any():
            used = quoted_list([column, *self._numbers, *self._factors], 8)
            notes.append(
                f"{counted(int(incomplete.sum()), 'row')} left out for lack of a value in one of "
                f"{used}: {rows_phrase(table.rows[incomplete])}."
            )
        return replace(
            sample, n_missing=int(incomplete.sum()), notes=tuple(notes), warnings=tuple(warnings)
        )

    def _other_column(self, name: str, transform: str, sample: Sample, complete: Mask) -> Floats:
        """Another column's values, row for row with the sample."""
        if transform == "none":
            return self._numbers[name][sample.positions]
        return self._table.sample(name, transform, where=complete).values

    def _counts(self, name: str, sample: Sample) -> Counts:
        counts = self._numbers[name][sample.positions]
        if len(bad := np.flatnonzero((counts < 0) | (counts % 1 != 0))):
            raise DataError(
                f"Counts must be whole and not negative, but {quoted(name)} is "
                f"{number_text(counts[bad[0]])} in row {sample.rows[bad[0]]}."
            )
        if counts.sum() >= MAX_COUNTED:
            raise DataError(f"The counts in {quoted(name)} sum to more than {MAX_COUNTED:,}.")
        return counts.astype(np.int64)

    def _with_time(
        self, observations: Observations, column: str, rows: Mask, complete: Mask
    ) -> Observations:
        """Number the steps in time. Missing values, skipped dates and filtered rows leave gaps."""
        whole = self._table.sample(column, where=rows, series=True)
        assert whole.gaps is not None
        steps = np.minimum(whole.gaps, _LONGEST_GAP) + 1
        if self._request.where and not whole.dated:  # Only their places show filtered rows.
            steps[1:] += skips(whole.positions.astype(float))
        time = np.cumsum(steps)[complete[whole.positions]]
        if self._request.takes_steps:
            return replace(observations, time=time[1:], spans_gap=np.diff(time) > 1)
        return replace(observations, time=time)


class RowSource:
    """Takes observations across rows: some of the columns, from left to right."""

    def __init__(self, table: Table, request: Request, columns: Sequence[str]) -> None:
        self._table, self._request = table, request
        self._cells = np.column_stack([table.values(name) for name in columns])
        # Down a very short column, only the warnings about cells left out mean anything.
        self._warnings = tuple(
            f"{quoted(name)}: {text}"
            for name, values in zip(columns, self._cells.T, strict=True)
            if np.isnan(values).any() or table.n_rows >= MIN_SIZE
            for text in table.sample(name).warnings
        )

    def take(self, name: str, position: int) -> Observations:
        """The observations of the row at this position, which is called `name`."""
        cells, request = self._cells[position], self._request
        time = np.flatnonzero(~np.isnan(cells))
        rows = np.full(time.size, self._table.rows[position])
        values = transformed(cells[time], rows, request.transform, name)
        sample = Sample(
            column=name,
            transform=request.transform,
            values=values,
            rows=rows[: values.size],
            positions=np.full(values.size, position),
            dated=False,
            n_missing=cells.size - time.size,
            left_out=(),
            notes=(),
            warnings=self._warnings,
        )
        if request.takes_steps:
            return Observations(sample, time=time[1:], spans_gap=np.diff(time) > 1)
        return Observations(sample, time=time)


def _difference(values: Floats, others: Floats) -> Floats:
    """Paired differences. Those that differ only by rounding error are made equal."""
    with np.errstate(over="ignore"):
        differences = values - others
    if differences.size and np.ptp(differences) <= 4 * np.spacing(np.abs([values, others]).max()):
        return np.full(differences.size, differences[0])
    return differences
