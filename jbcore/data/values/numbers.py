"""Turn cells into numbers, once the decimal mark is settled."""

from collections import defaultdict

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from jbcore.core.arrays import Floats
from jbcore.data.values.cells import Cells
from jbcore.data.values.kinds import Kind
from jbcore.data.values.notation import is_infinite, number_form, shape_of

_TO_THE_END = 2**31 - 1
OTHER_MARK = {".": ",", ",": "."}
ZERO_FIRST = r"^\D*0\d*[{}]\d\d\d"  # "0,123" is never a hundred and twenty-three.


def parse_numbers(cells: Cells, decimal: str) -> Floats:
    """Each cell's number, or NaN. Cells written alike are converted together."""
    if cells.typed and cells.stored is not None:
        return cells.stored
    values = np.full(len(cells), np.nan)
    groups: defaultdict[tuple[int, int, bool, int], list[int]] = defaultdict(list)
    forms = cells.forms
    for code, form in forms.items():
        if decimal in form.decimals:
            start, cut = len(form.prefix.encode()), len(form.suffix.encode())
            plain = form.prefix in ("", "-") and form.negative == bool(form.prefix)
            if plain:  # Arrow reads such a sign itself.
                groups[0, cut, False, form.power].append(code)
            else:
                groups[start, cut, form.negative, form.power].append(code)
    for (start, cut, negative, power), codes in groups.items():
        chosen = cells.having(codes)
        if cells.stored is not None:
            chosen &= np.isnan(cells.stored)
        texts = cells.texts if chosen.all() else cells.texts.filter(chosen)
        if start or cut:
            part = pc.binary_slice(texts.view(pa.binary()), start, -cut or _TO_THE_END)
            texts = part.view(pa.string())
        marks = {char for code in codes for char in forms[code].digits + forms[code].exponent[:1]}
        numbers = _convert(texts, marks - set("9eE"), decimal, power)
        values[chosen] = -numbers if negative else numbers
    values[cells.where(Kind.NUMBER, is_infinite)] = np.inf
    return (
        values if cells.stored is None else np.where(np.isnan(cells.stored), values, cells.stored)
    )


def _convert(texts: pa.Array, marks: set[str], decimal: str, power: int) -> Floats:
    if OTHER_MARK[decimal] in marks:
        impossible = pc.match_substring_regex(texts, ZERO_FIRST.format(OTHER_MARK[decimal]))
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
