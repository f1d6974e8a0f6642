"""One column's numbers, with the reason for every cell that gave none."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from jbcore.core.arrays import Floats, Indices, Mask
from jbcore.core.formatting import counted, quoted, quoted_list
from jbcore.data.options import Remarks
from jbcore.data.values.cells import Cells
from jbcore.data.values.notation import (
    DASHES,
    EMPTY,
    ERRORS,
    MISSING,
    NUMBER,
    NumberForm,
    is_censored,
)
from jbcore.data.values.numbers import DecimalJudge, forms_in, parse_numbers, parse_text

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
    decimal = judge.mark(cells, remarks)
    values = parse_numbers(cells, decimal)
    forms = {code: form for code, form in forms_in(cells).items() if decimal in form.decimals}
    _describe_forms(cells, forms, decimal, remarks)
    excluded = {
        MISPLACED: misplaced,
        CODED: _coded(column, values, codes, decimal),
        OTHER_UNIT: _other_units(cells, forms, remarks),
    }
    for mask in excluded.values():
        if mask is not None:
            values[mask] = np.nan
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


def _other_units(cells: Cells, forms: dict[int, NumberForm], remarks: Remarks) -> Mask | None:
    counts: Counter[str] = Counter()
    for code, form in forms.items():
        counts[form.unit] += int(cells.shape_counts[code])
    bare = counts.pop("", 0)
    if not counts:
        return None
    unit = counts.most_common(1)[0][0]
    remarks.notes.append(f"The sign {quoted(unit)} was dropped and the numbers kept as written.")
    if bare and unit in ("%", "‰", "m"):
        remarks.warnings.append(
            f"The sign {quoted(unit)} is missing from {counted(bare, 'number')} in this column. "
            "Check that all are on the same scale."
        )
    return cells.having([code for code, form in forms.items() if form.unit not in ("", unit)])


def _describe_forms(
    cells: Cells, forms: dict[int, NumberForm], decimal: str, remarks: Remarks
) -> None:
    def example(codes: list[int]) -> str:
        return quoted(cells.text(np.argmax(cells.having(codes))))

    if decimal == "," and any("," in form.digits for form in forms.values()):
        remarks.notes.append("Numbers were read with a decimal comma.")
    if grouped := [code for code, form in forms.items() if set(form.digits) - {"9", decimal}]:
        remarks.notes.append(f"Thousands marks were removed, as in {example(grouped)}.")
    if scaled := [code for code, form in forms.items() if form.power]:
        sentence = (
            "Letters for thousands, millions and billions were multiplied out, as in "
            f"{example(scaled)}."
        )
        if {form.suffix.rstrip() for form in forms.values()} in ({" K"}, {" M"}, {" T"}):
            remarks.warnings.append(f"{sentence} If the letter is a unit, remove it from the file.")
        else:
            remarks.notes.append(sentence)
    if bracketed := [code for code, form in forms.items() if "(" in form.prefix]:
        remarks.notes.append(
            f"Numbers in brackets were read as negative, as in {example(bracketed)}."
        )
    if flags := [form.flag for form in forms.values() if form.flag]:
        remarks.notes.append(f"Flags after numbers were ignored: {quoted_list(flags)}.")
