"""Read whole cells as others, as the user asks."""

import re
from collections.abc import Mapping

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from jbcore.core.arrays import Mask
from jbcore.data.values.cells import Cells
from jbcore.data.values.labels import same_label

_PLAIN_NUMBER = re.compile(r"[-+]?[0-9]+(?:\.[0-9]+)?")


def cells_reading(cells: Cells, text: str) -> Mask:
    """The cells that hold a text. As with labels, 9 is also 9.0."""
    spellings, label = [text], same_label(text)
    if _PLAIN_NUMBER.fullmatch(label):
        whole, _, decimals = label.partition(".")
        pattern = rf"^\s*{re.escape(whole)}([.,]{decimals}0*)?\s*$"
        near = cells.texts.filter(pc.match_substring_regex(cells.texts, pattern)).unique()
        spellings += [other.strip() for other in near.to_pylist() if same_label(other) == label]
    return cells.spelled(spellings)


def replaced(cells: Cells, replacements: Mapping[str, str], where: Mask | None = None) -> Cells:
    """The cells with the new texts in place of the old; the same object if none matches."""
    found = {old: cells_reading(cells, old) for old in replacements}
    if where is not None:
        found = {old: mask & where for old, mask in found.items()}
    if not any(mask.any() for mask in found.values()):
        return cells
    texts = cells.texts
    stored = np.full(len(cells), np.nan) if cells.stored is None else cells.stored.copy()
    for old, mask in found.items():
        new = replacements[old]
        texts = pc.if_else(pa.array(mask), new, texts)
        # Stored as a number, 0.5 is a half whatever the column's decimal mark.
        stored[mask] = float(new) if _PLAIN_NUMBER.fullmatch(new) else np.nan
    return Cells.of(texts, {}, stored)
