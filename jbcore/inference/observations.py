"""Draw the numbers to test from a table: a column, paired differences, counted values, a row."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from jbcore.core.arrays import Counts, Floats, Indices, Mask
from jbcore.core.autocorrelation import skips
from jbcore.core.formatting import counted, number_text, quoted, quoted_list, rows_phrase
from jbcore.core.models.predictors import Predictors
from jbcore.data import DataError, Sample, Table
from jbcore.data.sample import SUCCESSIVE, transformed
from jbcore.inference.description import Subject
from jbcore.inference.selection import levels

MOST_COUNTED = 2**53  # Floats count exactly up to here.
MOST_WRITTEN_OUT = 1_000_000
_LONGEST_GAP = 12  # Any gap breaks a series, so a longer one would only cost memory.


@dataclass(frozen=True, eq=False)
class Draw:
    """A sample, with each value's `predictors` and `counts`, and its place in `time`.

    `unbroken` is false for a difference or return that spans a gap.
    """

    subject: Subject
    sample: Sample
    predictors: Predictors = field(default_factory=lambda: Predictors({}, {}))
    counts: Counts | None = None
    time: Indices | None = None
    unbroken: Mask | None = None

    def take(self, picks: Indices) -> "Draw":
        sample = self.sample
        kept = {name: getattr(sample, name)[picks] for name in ("values", "rows", "positions")}
        counts = None if self.counts is None else self.counts[picks]
        return Draw(self.subject, replace(sample, **kept), self.predictors.take(picks), counts)

    def written_out(self) -> "Draw":
        """With a row for each counted value, as a model or pooling needs."""
        if self.counts is None:
            return self
        if (total := int(self.counts.sum())) > MOST_WRITTEN_OUT:
            raise DataError(
                f"The counts sum to {total:,}. With a model or pooling the limit is "
                f"{MOST_WRITTEN_OUT:,}; test each group by itself instead."
            )
        return replace(self.take(np.repeat(np.arange(self.counts.size), self.counts)), counts=None)


class Columns:
    """Draws from a table's columns. The columns that play other parts are read once for all."""

    def __init__(self, table: Table, model: Subject, series: bool) -> None:
        self._table, self._series = table, series
        others = [name for name in (model.minus, model.counts) if name is not None]
        self._numbers = {name: table.values(name) for name in (*others, *model.regressors)}
        self._levels = {name: _factor(table, name) for name in model.factors}
        self._known = np.ones(table.n_rows, bool)
        for values in self._numbers.values():
            self._known &= ~np.isnan(values)
        for codes in self._levels.values():
            self._known &= codes >= 0
        self._warnings = [
            f"{quoted(name)}: {text}"
            for name in self._numbers
            for text in table.sample(name).warnings
        ]

    def draw(self, subject: Subject, rows: Mask) -> Draw:
        table = self._table
        if not self._numbers and not self._levels:
            complete = rows
            sample = table.sample(
                subject.column, subject.transform, where=rows, series=self._series
            )
        else:
            complete = rows & self._known & ~np.isnan(table.values(subject.column))
            if subject.counts is not None:
                rows = rows & (self._numbers[subject.counts] != 0)
                complete &= rows
            sample = self._complete_sample(subject, rows, complete)
        draw = Draw(subject, sample, self._predictors(subject, sample, complete))
        if subject.counts is not None:
            return replace(draw, counts=self._counts(subject.counts, sample))
        return self._timed(draw, rows, complete) if self._series else draw

    def _complete_sample(self, subject: Subject, rows: Mask, complete: Mask) -> Sample:
        table, column = self._table, subject.column
        take = partial(table.sample, column, classes=subject.counts is not None)
        sample = take(subject.transform, where=complete, series=self._series)
        own = take(where=rows).warnings
        warnings = [f"{quoted(column)}: {text}" for text in own] + self._warnings
        warnings += [text for text in sample.warnings if text not in own]
        notes, incomplete = list(sample.notes), rows & ~complete
        if incomplete.any():
            used = quoted_list([column, *self._numbers, *self._levels], 8)
            notes.append(
                f"{counted(int(incomplete.sum()), 'row')} left out for lack of a value in one of "
                f"{used}: {rows_phrase(table.rows[incomplete])}."
            )
        values = sample.values
        if subject.minus is not None:
            values = _difference(values, self._alike(subject.minus, subject, sample, complete))
        return replace(
            sample,
            values=values,
            n_missing=int(incomplete.sum()),
            notes=tuple(notes),
            warnings=tuple(warnings),
        )

    def _alike(self, name: str, subject: Subject, sample: Sample, complete: Mask) -> Floats:
        """Another column in the sample's rows, transformed in the same way."""
        if subject.transform == "none":
            return self._numbers[name][sample.positions]
        return self._table.sample(name, subject.transform, where=complete).values

    def _predictors(self, subject: Subject, sample: Sample, complete: Mask) -> Predictors:
        how = replace(subject, transform="none") if subject.raw_regressors else subject
        slopes = [self._alike(name, how, sample, complete) for name in subject.regressors]
        factors = [codes[sample.positions] for codes in self._levels.values()]
        return Predictors(dict(enumerate(slopes)), dict(enumerate(factors, len(slopes))))

    def _counts(self, name: str, sample: Sample) -> Counts:
        counts = self._numbers[name][sample.positions]
        if len(bad := np.flatnonzero((counts < 0) | (counts % 1 != 0))):
            raise DataError(
                f"Counts must be whole and not negative, but {quoted(name)} is "
                f"{number_text(counts[bad[0]])} in row {sample.rows[bad[0]]}."
            )
        if counts.sum() >= MOST_COUNTED:
            raise DataError(f"The counts in {quoted(name)} sum to more than {MOST_COUNTED:,}.")
        return counts.astype(np.int64)

    def _timed(self, draw: Draw, rows: Mask, complete: Mask) -> Draw:
        whole = self._table.sample(draw.subject.column, where=rows, series=True)
        assert whole.gaps is not None
        steps = np.minimum(whole.gaps, _LONGEST_GAP) + 1
        if draw.subject.where and not whole.dated:  # Only their places show the rows filtered out.
            steps[1:] += skips(whole.positions.astype(float))
        time = np.cumsum(steps)[complete[whole.positions]]
        if draw.subject.transform in SUCCESSIVE:
            return replace(draw, time=time[1:], unbroken=np.diff(time) == 1)
        return replace(draw, time=time)


class RowSamples:
    """Draws from a table's rows, across some of its columns from left to right."""

    def __init__(self, table: Table, columns: Sequence[str]) -> None:
        self._table = table
        self._cells = np.column_stack([table.values(name) for name in columns])
        self._warnings = tuple(
            f"{quoted(name)}: {text}"
            for name, values in zip(columns, self._cells.T, strict=True)
            if np.isnan(values).any() or table.n_rows > 3
            for text in table.sample(name).warnings
        )

    def draw(self, subject: Subject, position: int) -> Draw:
        cells = self._cells[position]
        time = np.flatnonzero(~np.isnan(cells))
        rows = np.full(time.size, self._table.rows[position])
        values = transformed(cells[time], rows, subject.transform, subject.column)
        lost = time.size - values.size
        sample = Sample(
            column=subject.column,
            transform=subject.transform,
            values=values,
            rows=rows[lost:],
            positions=np.full(values.size, position),
            dated=False,
            n_missing=cells.size - time.size,
            left_out=(),
            notes=(),
            warnings=self._warnings,
        )
        return Draw(
            subject, sample, time=time[lost:], unbroken=np.diff(time) == 1 if lost else None
        )


def _factor(table: Table, name: str) -> Counts:
    codes, labels = levels(table, name)
    return np.where(codes == labels.index(""), -1, codes) if "" in labels else codes


def _difference(values: Floats, others: Floats) -> Floats:
    """Pairs that all differ by the same amount must not be tested by their rounding errors."""
    with np.errstate(over="ignore"):
        found = values - others
    if found.size and np.ptp(found) <= 4 * np.spacing(np.abs([values, others]).max()):
        return np.full(found.size, found[0])
    return found
