"""A table that has been read, and the samples taken from it."""

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from jbcore.core.arrays import Floats, Indices, Mask
from jbcore.core.autocorrelation import skips
from jbcore.core.formatting import EXAMPLES, counted, listed, quoted, quoted_list, rows_phrase
from jbcore.data.contents import Contents
from jbcore.data.guess.code_pages import encoding_hint
from jbcore.data.guess.missing_codes import suspect_codes
from jbcore.data.guess.roles import Role, default_column, role_of
from jbcore.data.guess.total_rows import summary_at_end
from jbcore.data.options import DataError, Remarks
from jbcore.data.sample import (
    SUCCESSIVE,
    TRANSFORMS,
    LeftOut,
    Sample,
    gaps_before,
    in_date_order,
    transformed,
)
from jbcore.data.values.column import ADVICE, Column, Parsed, parse_column
from jbcore.data.values.dates import iso_dates, time_keys
from jbcore.data.values.durations import holds_durations, in_seconds
from jbcore.data.values.labels import case_warnings, labels_of, tidy
from jbcore.data.values.names import names_dates
from jbcore.data.values.notation import DATE, NUMBER, TEXT

if TYPE_CHECKING:
    import pandas as pd

_NAMES_SHOWN = 40
_PREVIEW_LENGTH = 200
_BYTES_A_TESTED_VALUE = 32  # As parsed, and in a sample with its row and its position.


class Table:
    """The data of one file, sheet or pasted text. Made by `read_table` and `read_text`.

    Attributes
    ----------
    name
        The file's name.
    columns, numeric_columns
        All column names in order, and those that can be tested.
    date_columns
        Those that hold dates or times of day.
    nominal_columns
        Those that the file declares to be categories, whether coded as numbers or not.
    n_rows, rows
        The number of data rows, and the row of the file (from 1) of each.
    sheets, sheet
        A workbook's sheets or an archive's files, and the one read; empty and None for other files.
    tables
        A short description of each table found, for ``ReadOptions.table``.
    description, warnings
        Plain sentences: how the file was read, and what the user should check, gravest first.
    """

    def __init__(self, name: str, contents: Contents) -> None:
        self._contents = contents
        self._columns = {column.name: column for column in contents.columns}
        self._parsed: dict[str, Parsed] = {}
        self._roles = {
            column.name: role_of(column, place, len(contents.columns))
            for place, column in enumerate(contents.columns)
        }
        self._dates = {c.name: c for c in contents.columns if self._roles[c.name] is Role.DATE}
        self.name = name
        self.columns = tuple(self._columns)
        self.numeric_columns = tuple(
            column.name
            for column in contents.columns
            if column.cells.main_kind == NUMBER
            and not (column.name in self._dates or column.is_index or column.is_label)
        )
        self.nominal_columns = tuple(column.name for column in contents.columns if column.nominal)
        self.date_columns = tuple(self._dates)
        self.rows = contents.rows
        self.rows.flags.writeable = False
        self.n_rows = len(self.rows)
        self.sheets, self.sheet = tuple(contents.sheets), contents.sheet
        self.tables = tuple(contents.tables)
        self.description = (*contents.remarks.notes, *self._describe_columns())
        self.warnings = contents.remarks.ranked()

    @property
    def footprint(self) -> int:
        """About how many bytes the table takes, once every numeric column has been tested."""
        held = sum(column.cells.nbytes for column in self._columns.values()) + self.rows.nbytes
        return held + _BYTES_A_TESTED_VALUE * self.n_rows * len(self.numeric_columns)

    def __repr__(self) -> str:
        return f"<Table {self.name!r}: {self.n_rows} rows, {len(self.columns)} columns>"

    @cached_property
    def default_column(self) -> str:
        """The column that someone most likely came to test."""
        return default_column([self._columns[name] for name in self.numeric_columns], self._roles)

    def role(self, column: str) -> Role:
        """Whether a column holds measurements, identifiers, dates or categories."""
        return self._roles[self.resolve(column)]

    def warnings_around(self, others: Iterable[str]) -> list[str]:
        """`warnings`, with those of its samples in their place by weight."""
        remarks = self._contents.remarks
        return [*remarks.alarms, *others, *remarks.warnings, *remarks.asides]

    def preview(self, rows: int = 20) -> "pd.DataFrame":
        """The first rows as read, indexed by file row: numbers as numbers, the rest as text."""
        import pandas as pd

        first = np.arange(min(max(rows, 0), self.n_rows))
        numeric = set(self.numeric_columns)
        shown = {
            name: self._parse(name).values[first]
            if name in numeric and not column.value_labels
            else [text[:_PREVIEW_LENGTH] for text in labels_of(column, first)]
            for name, column in self._columns.items()
        }
        return pd.DataFrame(shown, index=pd.Index(self.rows[first], name="Row"))

    def values(self, column: str) -> Floats:
        """One number for each data row, in file order, with NaN where there is none."""
        return self._finite(column, None).values.copy()

    def labels(self, column: str) -> NDArray[np.object_]:
        """One text for each data row, with value labels in place of codes; "" where empty.

        Labels that are equal by `same_label` all get the spelling of the first.
        """
        return labels_of(self._column(column), np.arange(self.n_rows))

    def dates(self, column: str) -> NDArray[np.object_]:
        """A column's `labels`, with any dates written year first, so that they sort as text."""
        rewritten = iso_dates(self._column(column))
        return self.labels(column) if rewritten is None else rewritten.astype(object)

    def times(self) -> Floats | None:
        """Each row's date as a number that grows with time, or None if nothing dates the rows."""
        time, _ = self._time
        return None if time is None else time[1]

    def time_warnings(self) -> tuple[str, ...]:
        """What to check before relying on the order of the `times`."""
        return tuple(self._time[1])

    def label_warnings(self, column: str) -> tuple[str, ...]:
        """What to check before relying on a column's `labels`."""
        return tuple(case_warnings(self._column(column)))

    def resolve(self, name: str) -> str:
        """The one of `columns` that a name stands for, as `sample` would take it."""
        return self._column(name).name

    def left_out(self, column: str) -> "pd.DataFrame":
        """Every cell of a column that gives no number: its row, its text and the reason."""
        import pandas as pd

        found, reasons = self._column(column), np.full(self.n_rows, "", object)
        for reason, mask in self._parse(found.name).reasons.items():
            reasons[mask] = reason
        at = np.flatnonzero(reasons != "")
        texts = [found.cells.text(index) for index in at]
        return pd.DataFrame(
            {"column": found.name, "row": self.rows[at], "text": texts, "reason": reasons[at]}
        )

    def sample(
        self,
        column: str,
        transform: str = "none",
        *,
        where: ArrayLike | None = None,
        series: bool = False,
        classes: bool = False,
    ) -> Sample:
        """A column's values, ready for a test.

        Parameters
        ----------
        column
            One of `columns`. Another letter case, or the column's text in another header row,
            will do if only one column matches.
        transform
            One of `TRANSFORMS`. Differences and returns run between successive available values.
        where
            True for each data row to use. The transform is applied within those rows.
        series
            Whether the order of the values matters. If so, doubts about it become warnings, and
            the sample has `gaps`, which count skipped dates too.
        classes
            Whether the values are the classes of a frequency table, which may well count upwards.
        """
        if transform not in TRANSFORMS:
            raise DataError(
                f"There is no transform {quoted(transform)}; choose from {', '.join(TRANSFORMS)}."
            )
        mask = np.ones(self.n_rows, bool) if where is None else np.asarray(where)
        if mask.dtype != bool or mask.shape != (self.n_rows,):
            raise DataError(
                f"The selection must be true or false for each of {self.n_rows:,} rows."
            )
        column = self._column(column).name
        chosen = np.flatnonzero(mask)
        parsed = self._finite(column, mask)
        remarks = Remarks()
        remarks.prepend(parsed.remarks)
        left_out = self._left_out(column, parsed, chosen)
        remarks.warnings += [
            f"{o.sentence} {ADVICE[o.reason]}" for o in left_out if o.reason in ADVICE
        ]
        positions = chosen[~np.isnan(parsed.values[chosen])] if left_out else chosen
        values, in_file_order = parsed.values[positions], positions
        if not classes:
            remarks.alarms += self._doubts(self._columns[column], values, positions)
        positions, dated = self._ordered(positions, series or transform in SUCCESSIVE, remarks)
        gaps = None
        if series:
            time, _ = self._time
            gaps = gaps_before(positions, chosen, time[1] if time else None)
            if time and dated and not np.isnan(times := time[1][positions]).any():
                gaps[1:] = np.maximum(gaps[1:], skips(times))
            gaps = gaps[1:] if transform in SUCCESSIVE else gaps
            remarks.notes.append("Apart from gaps, the rows were taken as equally spaced in time.")
        values = values if positions is in_file_order else parsed.values[positions]
        rows = self.rows[positions]
        values = transformed(values, rows, transform, column)
        if transform in SUCCESSIVE:
            positions, rows = positions[1:], rows[1:]
            if left_out:
                remarks.notes.append(
                    "Each step runs from one available value to the next, across gaps."
                )
        return Sample(
            column=column,
            transform=transform,
            values=values,
            rows=rows,
            positions=positions,
            dated=dated,
            n_missing=sum(group.count for group in left_out),
            left_out=left_out,
            notes=tuple(remarks.notes),
            warnings=remarks.ranked(),
            gaps=gaps,
        )

    def _describe_columns(self) -> list[str]:
        sentences = [
            f"The table has {counted(self.n_rows, 'data row')} and "
            f"{counted(len(self.columns), 'column')}, "
            f"{len(self.numeric_columns):,} of them numeric."
        ]
        if self._dates:
            sentences.append(f"Dates or times are in {quoted_list(self._dates)}.")
        mixed = [
            name
            for name, column in self._columns.items()
            if column.cells.main_kind == TEXT and column.cells.count(NUMBER)
        ]
        if mixed:
            sentences.append(f"There is more text than numbers in {quoted_list(mixed)}.")
        return sentences

    def _column(self, name: str) -> Column:
        """The column of this name, or else the only one that the header rows also call so."""
        if (name := str(name)) in self._columns:
            return self._columns[name]
        wanted = tidy(name).casefold()
        found = [
            column
            for column in self._columns.values()
            if wanted
            and wanted in (tidy(text).casefold() for text in (column.name, *column.aliases))
        ]
        if len(found) != 1:
            raise DataError(
                f"There is no column {quoted(name)}. The columns are "
                f"{quoted_list(self.columns, _NAMES_SHOWN)}."
                + encoding_hint(name, self.columns, self._contents.remarks.guessed_encoding)
            )
        return found[0]

    def _parse(self, name: str) -> Parsed:
        if name not in self._parsed:
            contents, column = self._contents, self._column(name)
            if column.cells.main_kind == DATE and holds_durations(column.cells):
                column = in_seconds(column)  # Times of day, asked for by name.
            self._parsed[name] = parse_column(
                column, contents.judge, contents.codes, contents.misplaced
            )
        return self._parsed[name]

    def _finite(self, name: str, chosen: Mask | None) -> Parsed:
        cells = self._column(name).cells
        if cells.main_kind != NUMBER and not (cells.count(NUMBER) or holds_durations(cells)):
            held = {DATE: "dates", TEXT: "text"}.get(cells.main_kind, "only missing values")
            raise DataError(
                f"The column {quoted(name)} holds {held}, not numbers. The numeric columns are "
                f"{quoted_list(self.numeric_columns, _NAMES_SHOWN)}."
            )
        parsed = self._parse(name)
        bad = parsed.infinite if chosen is None else parsed.infinite[chosen[parsed.infinite]]
        if len(bad):
            raise DataError(
                f"The column {quoted(name)} is infinite in {rows_phrase(self.rows[bad])} "
                f"({quoted(cells.text(bad[0]))}). Correct it, or add that text to the missing "
                "codes."
            )
        return parsed

    def _left_out(self, name: str, parsed: Parsed, chosen: Indices) -> tuple[LeftOut, ...]:
        groups = []
        for reason, mask in parsed.reasons.items():
            found = chosen[mask[chosen]]
            if not len(found):
                continue
            rows = tuple(self.rows[found[:EXAMPLES]].tolist())
            texts = tuple(self._columns[name].cells.text(index) for index in found[:EXAMPLES])
            examples = f" ({quoted_list(filter(None, texts))})" if any(texts) else ""
            place = listed([str(row) for row in rows], total=len(found))
            place = (
                f"row {rows[0]}" if self.rows[found[0]] == self.rows[found[-1]] else f"rows {place}"
            )
            sentence = (
                f"{counted(len(found), 'cell')} left out for being {reason}{examples}: {place}."
            )
            groups.append(LeftOut(reason, len(found), rows, texts, sentence))
        return tuple(groups)

    def _doubts(self, column: Column, values: Floats, positions: Indices) -> list[str]:
        doubts = [] if column.nominal else suspect_codes(values)
        if len(values) > 3 and values[0] in (0, 1) and np.all(np.diff(values) == 1):
            doubts.append(
                "The values only count upwards, like row numbers. If they are not your data, "
                "choose another column or set the separator."
            )
        if summary := summary_at_end(values):
            doubts.append(
                f"The last value, in row {self.rows[positions[-1]]}, is the {summary} of those "
                "before it. It was kept; if it is no observation, remove it from the file."
            )
        return doubts

    @cached_property
    def _time(self) -> tuple[tuple[str, Floats] | None, list[str]]:
        remarks = Remarks()
        keys = time_keys(list(self._dates.values()), self._contents.columns, remarks)
        return keys, remarks.alarms

    def _ordered(
        self, positions: Indices, relied_on: bool, remarks: Remarks
    ) -> tuple[Indices, bool]:
        time, unclear = self._time
        doubts, dated = list(unclear), False
        if time is not None:
            positions, dated = in_date_order(positions, *time, self.rows, remarks, doubts)
        if relied_on:
            remarks.alarms += doubts
            if time is None:
                sentence = "No dates were found, so the first row was taken as the oldest."
                if unread := [name for name in self.columns if names_dates(name)]:
                    remarks.alarms.append(f"{sentence} Check the order of {quoted(unread[0])}.")
                else:
                    remarks.notes.append(sentence)
        return positions, dated
