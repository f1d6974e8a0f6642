"""One column's numbers, with the reason for every cell that gave none."""

from dataclasses import dataclass, field, replace

import numpy as np

from jbcore.core.arrays import Floats, Indices, Mask
from jbcore.data.messages import Log, Message
from jbcore.data.values.cells import Cells
from jbcore.data.values.kinds import Kind, is_label
from jbcore.data.values.notation import is_censored, is_dash, is_error
from jbcore.data.values.numbers import parse_numbers, parse_text
from jbcore.data.values.units import describe_forms, other_units

# Reasons for leaving a cell out. The doubtful ones also raise a warning.
BLANK = "empty"
MARKED = "marked as missing"
CODED = "a missing code"
ERROR = "a spreadsheet error"
DASH = "a dash"
CENSORED = "only a bound"
OTHER_DECIMAL = "written with another decimal mark"
OTHER_UNIT = "in another unit"
MISPLACED = "in a row with the wrong number of fields"
NOT_A_NUMBER = "not a number"
ADVICE = {
    DASH: "A dash was read as missing. If it means zero, replace it (--replace=-=0).",
    CENSORED: "Leaving such values out cuts off a tail of the distribution.",
    OTHER_DECIMAL: "Write all numbers alike, or set the decimal mark.",
    OTHER_UNIT: "Convert them to the unit of the others.",
    NOT_A_NUMBER: "Replace such cells (--replace OLD=NEW), or add them to the missing codes.",
}


@dataclass(frozen=True)
class Column:
    """A column's cells, and what the file declares or the guess says about them."""

    name: str
    cells: Cells
    named: bool = True
    aliases: tuple[str, ...] = ()  # What the other header rows call it.
    declared_missing: Mask | None = None
    value_labels: dict[float, str] = field(default_factory=dict)
    nominal: bool = False  # The file declares it to hold categories.
    is_index: bool = False  # It names the rows, and dates them before any other column does.
    is_label: bool = False  # Its numbers are not offered for a test.
    in_seconds: bool = False  # Its numbers are durations.
    times: Floats | None = None  # Of declared dates, in seconds from the earliest.
    decimal: str = "."
    messages: tuple[Message, ...] = ()  # For whoever tests this column.

    def padded(self, length: int) -> "Column":
        """The column with empty cells below it, up to a length."""
        if not (extra := length - len(self.cells)):
            return self
        declared, times = self.declared_missing, self.times
        return replace(
            self,
            cells=self.cells.padded(extra),
            declared_missing=None
            if declared is None
            else np.append(declared, np.zeros(extra, bool)),
            times=None if times is None else np.append(times, np.full(extra, np.nan)),
        )

    def take(self, positions: Indices) -> "Column":
        declared, times = self.declared_missing, self.times
        return replace(
            self,
            cells=self.cells.take(positions),
            declared_missing=None if declared is None else declared[positions],
            times=None if times is None else times[positions],
        )


@dataclass(frozen=True)
class Parsed:
    values: Floats  # NaN exactly where one of the reasons applies.
    reasons: dict[str, Mask]
    messages: tuple[Message, ...]
    infinite: Indices


def parse_column(column: Column, codes: tuple[str, ...], misplaced: Mask | None) -> Parsed:
    """A column's numbers, without the missing `codes` and the `misplaced` rows."""
    cells, decimal, log = column.cells, column.decimal, Log(column.messages)
    values = parse_numbers(cells, decimal)
    forms = {code: form for code, form in cells.forms.items() if decimal in form.decimals}
    foreign = other_units(cells, forms, column.name, log)
    if foreign is not None:
        kept = np.bincount(cells.codes[~foreign], minlength=len(cells.shapes))
        forms = {code: form for code, form in forms.items() if kept[code]}
    describe_forms(cells, forms, column.name, log)
    excluded = {
        MISPLACED: misplaced,
        CODED: _coded(column, values, codes),
        OTHER_UNIT: foreign,
    }
    for mask in excluded.values():
        if mask is not None:
            values = np.where(mask, np.nan, values)
    unexplained = np.isnan(values)
    reasons = {}
    if unexplained.any():
        for reason, mask in (excluded | _unreadable(cells)).items():
            if mask is not None and np.any(mask & unexplained):
                reasons[reason] = mask & unexplained
                unexplained &= ~mask
    return Parsed(values, reasons, tuple(log), np.flatnonzero(np.isinf(values)))


def _unreadable(cells: Cells) -> dict[str, Mask | None]:
    return {
        BLANK: cells.kinds == Kind.EMPTY,
        DASH: cells.where(Kind.MISSING, is_dash),
        ERROR: cells.where(Kind.MISSING, is_error),
        CENSORED: cells.where(Kind.MISSING, is_censored),
        MARKED: cells.kinds == Kind.MISSING,
        OTHER_DECIMAL: cells.kinds == Kind.NUMBER,
        NOT_A_NUMBER: is_label(cells.kinds),
    }


def _coded(column: Column, values: Floats, codes: tuple[str, ...]) -> Mask | None:
    if not codes:
        return column.declared_missing
    numbers = [parse_text(code, column.decimal) for code in codes]
    found = column.cells.spelled(codes) | np.isin(values, numbers)
    return found if column.declared_missing is None else found | column.declared_missing
