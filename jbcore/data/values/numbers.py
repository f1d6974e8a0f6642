"""Turn cells into numbers, once the decimal mark is settled."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from jbcore.core.arrays import Floats
from jbcore.core.formatting import number_text, quoted
from jbcore.data.options import DECIMAL_NAMES, Remarks
from jbcore.data.values.cells import Cells
from jbcore.data.values.notation import (
    NUMBER,
    NumberForm,
    is_infinite,
    number_form,
    shape_of,
    wrapped_form,
)

_OTHER = {".": ",", ",": "."}
_ZERO_FIRST = r"^\D*0\d*[{}]\d\d\d"  # "0,123" is never a hundred and twenty-three.
_PROBE = 5000


def forms_in(cells: Cells) -> dict[int, NumberForm]:
    """How the numbers in these cells are written, by shape code."""
    forms = {
        code: number_form(shape) or wrapped_form(shape)
        for code, shape in cells.shapes_of(NUMBER).items()
    }
    found = {code: form for code, form in forms.items() if form}
    if any(form.power for form in found.values()):  # Beside "900k", "1.2m" is no length.
        for code, form in found.items():
            if form.unit == "m" and not (form.exponent or form.power):
                found[code] = replace(form, unit="", power=6)
    return found


class DecimalJudge:
    """Decides each column's decimal mark from its own cells, then from the whole table."""

    def __init__(self, columns: Sequence[Cells], given: str | None, separator: str | None) -> None:
        self._columns, self._given, self._separator = columns, given, separator

    @cached_property
    def _evidence(self) -> Counter[str]:
        numeric = (cells for cells in self._columns if cells.main_kind == NUMBER)
        return sum(map(_evidence, numeric), Counter())

    def mark(self, cells: Cells, remarks: Remarks) -> str:
        if self._given:
            return self._given
        own = _evidence(cells)
        forms = forms_in(cells)
        unclear = [code for code, form in forms.items() if _is_unclear(form)]
        if not unclear or len(own) == 1:
            return own.most_common(1)[0][0] if own else "."
        evidence = own or self._evidence
        written = "," if any("," in forms[code].digits for code in unclear) else "."
        # Decimals of fixed length would not stand beside bare whole numbers.
        beside_whole = any(form.digits in ("9", "99", "999") for form in forms.values())
        if evidence:
            mark = evidence.most_common(1)[0][0]
            if len(evidence) == 1:
                return mark
        elif written == ".":
            if self._separator == ",":
                return "."
            mark = "," if beside_whole and self._separator == ";" else "."
        else:
            mark = (
                ","
                if self._separator == ";" or not (beside_whole or self._separator == ",")
                else "."
            )
        example = cells.text(np.argmax(cells.having(unclear)))
        remarks.alarms.append(
            f"{quoted(example)} can be read in two ways and was taken as "
            f"{number_text(parse_text(example, mark))}, with a decimal {DECIMAL_NAMES[mark]}. "
            f"If that is wrong, set the decimal mark to {DECIMAL_NAMES[_OTHER[mark]]}."
        )
        return mark


def _is_unclear(form: NumberForm) -> bool:
    return len(form.decimals) == 2 and any(mark in form.digits for mark in ".,")


def _evidence(cells: Cells) -> Counter[str]:
    """How many cells make sense with only one decimal mark."""
    votes: Counter[str] = Counter()
    unclear = []
    for code, form in forms_in(cells).items():
        if len(form.decimals) == 1:
            votes[form.decimals] += int(cells.shape_counts[code])
        elif _is_unclear(form):
            unclear.append(code)
    if unclear and not votes:
        texts = cells.texts.take(np.flatnonzero(cells.having(unclear))[:_PROBE])
        for mark in ".,":
            pattern = _ZERO_FIRST.format(mark) + rf"|[{mark}]\d+[eE]"
            votes[mark] += pc.sum(pc.match_substring_regex(texts, pattern)).as_py()
    return +votes


def parse_numbers(cells: Cells, decimal: str) -> Floats:
    """Each cell's number, or NaN. Cells written alike are converted together."""
    if cells.typed and cells.stored is not None:
        return cells.stored
    values = np.full(len(cells), np.nan)
    groups: defaultdict[tuple[int, int, bool, int], list[int]] = defaultdict(list)
    forms = forms_in(cells)
    for code, form in forms.items():
        if decimal in form.decimals:
            start, cut = len(form.prefix.encode()), len(form.suffix.encode())
            plain = form.prefix in ("", "-") and form.negative == bool(form.prefix)
            groups[
                (0, cut, False, form.power) if plain else (start, cut, form.negative, form.power)
            ].append(code)
    for (start, cut, negative, power), codes in groups.items():
        chosen = cells.having(codes)
        if cells.stored is not None:
            chosen &= np.isnan(cells.stored)
        texts = cells.texts if chosen.all() else cells.texts.filter(chosen)
        if start or cut:
            part = pc.binary_slice(texts.view(pa.binary()), start, -cut or 2**31 - 1)
            texts = part.view(pa.string())
        marks = {char for code in codes for char in forms[code].digits + forms[code].exponent[:1]}
        numbers = _convert(texts, marks - set("9eE"), decimal, power)
        values[chosen] = -numbers if negative else numbers
    values[cells.where(NUMBER, is_infinite)] = np.inf
    return (
        values if cells.stored is None else np.where(np.isnan(cells.stored), values, cells.stored)
    )


def _convert(texts: pa.Array, marks: set[str], decimal: str, power: int) -> Floats:
    if _OTHER[decimal] in marks:
        impossible = pc.match_substring_regex(texts, _ZERO_FIRST.format(_OTHER[decimal]))
        texts = pc.if_else(impossible, "nan", texts)
    for mark in marks - {decimal}:
        texts = pc.replace_substring(texts, mark, "e" if mark in "dD" else "")
    if decimal == ",":
        texts = pc.replace_substring(texts, ",", ".")
    if power:  # As an exponent, so that 1.1M is exactly 1100000.
        texts = pc.replace_substring_regex(texts, r"([\d.])$", rf"\1e{power}")
    return np.asarray(texts.cast(pa.float64()), dtype=np.float64)


def parse_text(text: str, decimal: str) -> float:
    """One text as a number, with the other decimal mark if this one makes no sense of it."""
    form = number_form(shape_of(text))
    if form is None:
        return float("nan")
    mark = decimal if decimal in form.decimals else form.decimals
    return float(parse_numbers(Cells.of(pa.array([text]), {}), mark)[0])
