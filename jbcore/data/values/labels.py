"""Cells as labels: those that look the same are the same."""

import re
import unicodedata
from collections import defaultdict

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from jbcore.core.arrays import Indices
from jbcore.core.formatting import listed, quoted_list
from jbcore.data.values.column import Column

_INVISIBLE = re.compile("[\xad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]")
# Three digits may be a group of thousands, so "1,000" is not 1.
_WITH_DECIMALS = re.compile(r"(?![-+]?[1-9]\d{0,2}[.,]\d{3}$)([-+]?\d+)[.,](\d*?)0*")
_LONGEST_NUMBER = 40
_CLASHES_SHOWN = 3
_MAY_CHANGE = r"[^ -~]|  |^ | $|^[-+]?\d+(\.|\.\d*0|,\d*)$"


def tidy(text: str) -> str:
    """Text as it looks: with single spaces, composed accents and nothing invisible."""
    return unicodedata.normalize("NFC", " ".join(_INVISIBLE.sub("", text).split()))


def same_label(text: str) -> str:
    """One spelling for all labels that look the same. Compare two labels by it.

    Spaces, no-break spaces, composed accents and zeros after a decimal mark make no difference.
    Letter case does.
    """
    text = tidy(text)
    number = _WITH_DECIMALS.fullmatch(text) if len(text) < _LONGEST_NUMBER else None
    return f"{number[1]}.{number[2]}".removesuffix(".") if number else text


def labels_of(column: Column, positions: Indices) -> NDArray[np.object_]:
    """Each cell's label, in the first spelling that occurs; "" where there is none."""
    texts, codes = _encoded(column, positions)
    return np.asarray(np.array(_unified(texts), object)[codes])


def case_warnings(column: Column) -> list[str]:
    """Warn of labels that differ only in letter case: slips, or else "AA" and "Aa"."""
    alike = defaultdict(list)
    for label in dict.fromkeys(_unified(_encoded(column, np.arange(len(column.cells)))[0])):
        alike[label.casefold()].append(label)
    clashes = [quoted_list(labels) for labels in alike.values() if len(labels) > 1]
    if not clashes:
        return []
    return [
        f"In {quoted_list([column.name])}, labels that differ only in letter case were kept apart: "
        f"{listed([f'({c})' for c in clashes], _CLASHES_SHOWN) if clashes[1:] else clashes[0]}. "
        "If they mean the same, spell them alike."
    ]


def _encoded(column: Column, positions: Indices) -> tuple[pa.Array, Indices]:
    """The distinct texts, with value labels in place of codes, and which each cell has."""
    cells = column.cells.take(positions)
    encoded = cells.texts.dictionary_encode()
    texts, codes = encoded.dictionary, encoded.indices.to_numpy().astype(np.intp)
    if column.value_labels and cells.stored is not None:
        values = np.full(len(texts), np.nan)
        values[codes] = cells.stored
        named = pa.array(map(column.value_labels.get, values.tolist()), pa.string())
        texts = pc.coalesce(named, texts)
    if column.declared_missing is not None:
        codes[column.declared_missing[positions]] = len(texts)
        texts = pa.concat_arrays([texts, pa.array([""])])
    return texts, codes


def _unified(texts: pa.Array) -> list[str]:
    labels: list[str] = texts.to_pylist()
    # Only a few of a million names need a closer look.
    odd = np.flatnonzero(np.asarray(pc.match_substring_regex(texts, _MAY_CHANGE)))
    if not len(odd):
        return labels
    keys, first = labels.copy(), dict[str, str]()
    for index in odd.tolist():
        keys[index], labels[index] = same_label(labels[index]), tidy(labels[index])
    return list(map(first.setdefault, keys, labels))
