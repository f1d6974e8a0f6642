"""One column's numbers, with the reason for every cell that gave none."""

from dataclasses import dataclass, field

import numpy as np

from jbcore.core.arrays import Floats, Indices, Mask
from jbcore.data.options import Remarks
from jbcore.data.values.cells import Cells
from jbcore.data.values.notation import (
    DASHES,
    EMPTY,
    ERRORS,
    MISSING,
    NUMBER,
    is_censored,
)
from jbcore.data.values.numbers import DecimalJudge, forms_in, parse_numbers, parse_text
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
    DASH: "A dash was read as missing. If it means zero, write 0 in its place.",
    CENSORED: "Leaving such values out cuts off a tail of the distribution.",
    OTHER_DECIMAL: "Write all numbers alike, or set the decimal mark.",
    OTHER_UNIT: "Convert them to the unit of the others.",
    NOT_A_NUMBER: "Correct such cells, or add them to the missing codes.",
}


@dataclass(frozen=True)
class Column:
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
    remarks: Remarks = field(default_factory=Remarks)  # For whoever tests this column.


@dataclass(frozen=True)
class Parsed:
    values: Floats  # NaN exactly where one of the reasons applies.
    reasons: dict[str, Mask]
    remarks: Remarks
    infinite: Indices


def parse_column(
    column: Column, judge: DecimalJudge, codes: tuple[str, ...], misplaced: Mask | None
) -> Parsed:
    cells, remarks = column.cells, Remarks()
    remarks.prepend(column.remarks)
    decimal = judge.mark(cells, remarks)
    values = parse_numbers(cells, decimal)
    forms = {code: form for code, form in forms_in(cells).items() if decimal in form.decimals}
    foreign = other_units(cells, forms, column.name, remarks)
    if foreign is not None:
        kept = np.bincount(cells.codes[~foreign], minlength=len(cells.shapes))
        forms = {code: form for code, form in forms.items() if kept[code]}
    describe_forms(cells, forms, column.name, decimal, remarks)
    excluded = {
        MISPLACED: misplaced,
        CODED: _coded(column, values, codes, decimal),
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
    return Parsed(values, reasons, remarks, np.flatnonzero(np.isinf(values)))


def _unreadable(cells: Cells) -> dict[str, Mask | None]:
    return {
        BLANK: cells.kinds == EMPTY,
        DASH: cells.where(MISSING, lambda shape: "".join(shape.split()).strip("$€£") in DASHES),
        ERROR: cells.where(MISSING, lambda shape: shape.strip().lower() in ERRORS),
        CENSORED: cells.where(MISSING, is_censored),
        MARKED: cells.kinds == MISSING,
        OTHER_DECIMAL: cells.kinds == NUMBER,
        NOT_A_NUMBER: cells.kinds > NUMBER,
    }


def _coded(column: Column, values: Floats, codes: tuple[str, ...], decimal: str) -> Mask | None:
    if not codes:
        return column.declared_missing
    numbers = [parse_text(code, decimal) for code in codes]
    found = column.cells.spelled(codes) | np.isin(values, numbers)
    return found if column.declared_missing is None else found | column.declared_missing
