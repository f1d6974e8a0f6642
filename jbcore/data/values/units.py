"""A column has one form: which unit its numbers bear, and which cells bear another."""

import re
import unicodedata
from collections import Counter

import numpy as np
import pyarrow.compute as pc

from jbcore.core.arrays import Mask
from jbcore.core.formatting import counted, quoted, quoted_list
from jbcore.data.options import Remarks
from jbcore.data.values.cells import Cells
from jbcore.data.values.notation import NUMBER, TEXT, NumberForm, is_currency, wrapped_form

Forms = dict[int, NumberForm]

_ALSO_FLAGS = {"s", "d"}  # Eurostat's "estimated" and "definition differs".
_AMOUNT = re.compile(
    r"vol|umsatz|\bcap|revenue|sales|salary|income|population|views|followers", re.IGNORECASE
)


def other_units(cells: Cells, forms: Forms, name: str, remarks: Remarks) -> Mask | None:
    """The cells whose unit is not that of most. Having none counts as a unit."""
    codes: dict[str, list[int]] = {}
    for code, form in forms.items():
        codes.setdefault(_spelling(form.unit), []).append(code)
    if not codes.keys() - {""}:
        scaled = [code for code, form in forms.items() if form.power]
        lone = cells.shape_counts[scaled].sum() == 1 < cells.count(NUMBER) and _is_letter(
            forms, name
        )
        return cells.having(scaled) if lone else None
    counts = Counter({unit: int(cells.shape_counts[c].sum()) for unit, c in codes.items()})
    bare = counts.pop("", 0)

    def example(*units: str) -> str:
        return _example(cells, [code for unit in units for code in codes[unit]])

    named = [u for u in counts if u in map(_spelling, re.split(r"[\s_,()\[\]]+", name))]
    unit = counts.most_common(1)[0][0]
    if counts[unit] < bare and counts.keys() <= _ALSO_FLAGS and not named:
        if any(form.flag.isalpha() for form in forms.values()):
            return None
        if counts.total() > 1:
            remarks.alarms.append(
                f"The letter in {example(*counts)} was ignored as a flag. If it is a unit, "
                "convert such cells to the unit of the others."
            )
            return None
    if counts[unit] < bare:  # Accounts show their currency in the first row only.
        unit = named[0] if named else unit if is_currency(unit) else ""
    others = cells.having([c for u in counts.keys() - {unit} for c in codes[u]])
    if unit:
        written = forms[codes[unit][0]].unit
        if "9" in written:
            written, unlike = _with_digits(cells, cells.having(codes[unit]), written)
            others |= unlike
        if not is_currency(unit):  # Among degrees Celsius, "300 K" is no 300,000.
            scaled = [code for code in codes.get("", ()) if forms[code].power]
            others |= cells.having(scaled)
            bare -= int(cells.shape_counts[scaled].sum())
        remarks.notes.append(f"{quoted(written)} was dropped and the numbers kept as written.")
        zeros = int(np.sum(cells.spelled(["0", "0.0", "0.00"]))) if bare else 0
        if bare > zeros and unit not in named:
            remarks.alarms.append(
                f"{quoted(written)} is missing from {counted(bare - zeros, 'number')} in this "
                f"column, such as {example('')}. Check that all are on the same scale."
            )
        if unit == "m" and unit not in named and forms[codes[unit][0]].suffix[:1] == "m":
            remarks.asides.append(
                f"The letter in {example(unit)} was dropped as a unit. If it means million, the "
                "values are in millions; the test is the same."
            )
    return others | cells.where(TEXT, wrapped_form) if unit else others


def _with_digits(cells: Cells, chosen: Mask, unit: str) -> tuple[str, Mask]:
    """A unit as most cells write it, and the cells that differ: "m2" and "m3" share a shape."""
    before, _, after = unit.rpartition("…")
    digits = pc.replace_substring_regex(cells.texts.filter(chosen), "[^0-9]+", "").to_pylist()
    head, tail = before.count("9"), after.count("9")
    own = [text[:head] + text[len(text) - tail :] for text in digits]
    usual = Counter(own).most_common(1)[0][0]
    unlike = np.zeros_like(chosen)
    unlike[chosen] = [text != usual for text in own]
    spelling = iter(usual)
    return re.sub("9", lambda _: next(spelling), unit), unlike


def _is_letter(forms: Forms, name: str) -> bool:
    """Whether a multiplier may be a unit: a second one, a currency or "Volume" says no."""
    endings = {form.suffix.strip() + form.unit for form in forms.values() if form.power}
    return (
        len(endings) == 1
        and bool(re.fullmatch("[A-Za-z]", min(endings)))
        and not _AMOUNT.search(name)
    )


def _spelling(unit: str) -> str:
    """One spelling for "℃" and "°C", or for "day" and "days"."""
    unit = unicodedata.normalize("NFKC", unit).rstrip(".")
    return unit.removesuffix("s") if len(unit) > 2 and unit.isalpha() else unit


def describe_forms(cells: Cells, forms: Forms, name: str, decimal: str, remarks: Remarks) -> None:
    """Say what was made of marks, multipliers, brackets and flags."""
    if decimal == "," and any("," in form.digits for form in forms.values()):
        remarks.notes.append("Numbers were read with a decimal comma.")
    if grouped := [code for code, form in forms.items() if set(form.digits) - {"9", decimal}]:
        remarks.notes.append(f"Thousands marks were removed, as in {_example(cells, grouped)}.")
    if scaled := [code for code, form in forms.items() if form.power]:
        sentence = (
            "Letters for thousands, millions and billions were multiplied out, as in "
            f"{_example(cells, scaled)}."
        )
        if _is_letter(forms, name):
            remarks.alarms.append(f"{sentence} If the letter is a unit, remove it from the file.")
        else:
            remarks.notes.append(sentence)
    if bracketed := [code for code, form in forms.items() if form.negative and "(" in form.prefix]:
        sentence = f"Numbers in brackets were read as negative, as in {_example(cells, bracketed)}."
        if len(bracketed) == len(forms):
            remarks.alarms.append(
                f"{sentence} If the brackets only wrap them, remove the brackets."
            )
        else:
            remarks.notes.append(sentence)
    if flags := [form.flag for form in forms.values() if form.flag]:
        remarks.notes.append(f"Flags after numbers were ignored: {quoted_list(flags)}.")


def _example(cells: Cells, codes: list[int]) -> str:
    return quoted(cells.text(np.argmax(cells.having(codes))))
