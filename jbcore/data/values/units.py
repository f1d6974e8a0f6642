"""A column has one form: which unit its numbers bear, and which cells bear another."""

import re
import unicodedata
from collections import Counter

import numpy as np
import pyarrow.compute as pc

from jbcore.core.arrays import Mask
from jbcore.core.formatting import counted, quoted, quoted_list
from jbcore.data.messages import Log, Severity
from jbcore.data.rules import rule
from jbcore.data.values.cells import Cells
from jbcore.data.values.kinds import Kind
from jbcore.data.values.names import names_amount
from jbcore.data.values.notation import NumberForm, is_currency, wrapped_form

Forms = dict[int, NumberForm]

_ALSO_FLAGS = {"s", "d"}  # Eurostat's "estimated" and "definition differs".
_LONGEST_SYMBOL = 2  # "ms" is no plural.


class _Units:
    """The units in a column, by their spelling. Bare numbers have the unit ""."""

    def __init__(self, cells: Cells, forms: Forms, name: str) -> None:
        self.cells, self.forms = cells, forms
        self.codes: dict[str, list[int]] = {}
        for code, form in forms.items():
            self.codes.setdefault(_spelling(form.unit), []).append(code)
        self.counts = Counter({unit: self.count(codes) for unit, codes in self.codes.items()})
        self.n_bare = self.counts.pop("", 0)
        words = set(map(_spelling, re.split(r"[\s_,()\[\]]+", name)))
        self.in_name = [unit for unit in self.counts if unit in words]

    def count(self, codes: list[int]) -> int:
        return int(self.cells.shape_counts[codes].sum())

    def example(self, *units: str) -> str:
        return quoted(self.cells.example([code for unit in units for code in self.codes[unit]]))

    @property
    def mostly_bare(self) -> bool:
        return max(self.counts.values()) < self.n_bare

    @property
    def usual(self) -> str:
        """The column's unit. Accounts show their currency in the first row only."""
        commonest = self.counts.most_common(1)[0][0]
        if not self.mostly_bare:
            return commonest
        if self.in_name:
            return self.in_name[0]
        return commonest if is_currency(commonest) else ""


def other_units(cells: Cells, forms: Forms, name: str, log: Log) -> Mask | None:
    """The cells whose unit is not that of most. Having none counts as a unit."""
    units = _Units(cells, forms, name)
    if not units.counts:
        scaled = [code for code, form in forms.items() if form.power]
        return cells.having(scaled) if _lone_multiplier_is_a_unit(units, scaled, name) else None
    if _letters_are_flags(units):
        if not _has_letter_flags(forms):
            log.add(
                Severity.MISREAD,
                "unit-taken-as-flag",
                f"The letter in {units.example(*units.counts)} was ignored as a flag. If it is a "
                "unit, convert such cells to the unit of the others.",
            )
        return None
    usual = units.usual
    others = cells.having(
        [code for unit in units.counts if unit != usual for code in units.codes[unit]]
    )
    return others | _drop_unit(units, usual, log) if usual else others


@rule
def _lone_multiplier_is_a_unit(units: _Units, scaled: list[int], name: str) -> bool:
    """One "298K" among bare numbers is a temperature sooner than a number 1000 times the rest."""
    return units.count(scaled) == 1 and _multiplier_may_be_a_unit(units.forms, name)


@rule
def _letters_are_flags(units: _Units) -> bool:
    """Eurostat's flags "s" and "d" look like units, but recur or stand beside other flags."""
    may_be = units.mostly_bare and units.counts.keys() <= _ALSO_FLAGS and not units.in_name
    return may_be and (_has_letter_flags(units.forms) or units.counts.total() > 1)


def _has_letter_flags(forms: Forms) -> bool:
    return any(form.flag.isalpha() for form in forms.values())


def _drop_unit(units: _Units, unit: str, log: Log) -> Mask:
    """Say that the column's unit is dropped. Returns the further cells that do not share it."""
    cells, form = units.cells, units.forms[units.codes[unit][0]]
    written, n_bare = form.unit, units.n_bare
    unlike = cells.where(Kind.TEXT, wrapped_form)
    if "9" in written:
        written, other_digits = _with_digits(cells, cells.having(units.codes[unit]), written)
        unlike |= other_digits
    if not is_currency(unit):  # Among degrees Celsius, "300 K" is no 300,000.
        scaled = [code for code in units.codes.get("", ()) if units.forms[code].power]
        unlike |= cells.having(scaled)
        n_bare -= units.count(scaled)
    log.note("unit-dropped", f"{quoted(written)} was dropped and the numbers kept as written.")
    if unit in units.in_name:
        return unlike
    n_zeros = int(np.sum(cells.spelled(["0", "0.0", "0.00"]))) if n_bare else 0
    if n_bare > n_zeros:
        log.add(
            Severity.MISREAD,
            "unit-missing",
            f"{quoted(written)} is missing from {counted(n_bare - n_zeros, 'number')} in this "
            f"column, such as {units.example('')}. Check that all are on the same scale.",
        )
    if unit == "m" and form.suffix[:1] == "m":
        log.add(
            Severity.MINOR,
            "metres-or-millions",
            f"The letter in {units.example(unit)} was dropped as a unit. If it means million, the "
            "values are in millions; the test is the same.",
        )
    return unlike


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


@rule
def _multiplier_may_be_a_unit(forms: Forms, name: str) -> bool:
    """A K may be kelvins, unless a second multiplier, a currency or "Volume" says otherwise."""
    endings = {form.suffix.strip() + form.unit for form in forms.values() if form.power}
    return (
        len(endings) == 1
        and bool(re.fullmatch("[A-Za-z]", min(endings)))
        and not names_amount(name)
    )


def _spelling(unit: str) -> str:
    """One spelling for "℃" and "°C", or for "day" and "days"."""
    unit = unicodedata.normalize("NFKC", unit).rstrip(".")
    return unit.removesuffix("s") if len(unit) > _LONGEST_SYMBOL and unit.isalpha() else unit


def describe_forms(cells: Cells, forms: Forms, name: str, log: Log) -> None:
    """Say what was made of multipliers, brackets and flags."""
    if scaled := [code for code, form in forms.items() if form.power]:
        text = (
            "Letters for thousands, millions and billions were multiplied out, as in "
            f"{quoted(cells.example(scaled))}."
        )
        if _multiplier_may_be_a_unit(forms, name):
            advice = "If the letter is a unit, remove it from the file."
            log.add(Severity.MISREAD, "multiplier-or-unit", f"{text} {advice}")
        else:
            log.note("multipliers", text)
    if bracketed := [code for code, form in forms.items() if form.negative and "(" in form.prefix]:
        example = quoted(cells.example(bracketed))
        text = f"Numbers in brackets were read as negative, as in {example}."
        if len(bracketed) == len(forms):
            advice = "If the brackets only wrap them, remove the brackets."
            log.add(Severity.MISREAD, "all-in-brackets", f"{text} {advice}")
        else:
            log.note("brackets", text)
    if flags := [form.flag for form in forms.values() if form.flag]:
        log.note("flags", f"Flags after numbers were ignored: {quoted_list(flags)}.")
