"""The kinds of cell."""

from enum import Enum

import numpy as np

from jbcore.core.arrays import Kinds, Mask


class Kind(np.int8, Enum):
    """What a cell holds. The numbers only let an array hold kinds: their order means nothing.

    With an `IntEnum`, NumPy would widen the array for each comparison, and take ten times as long.
    """

    EMPTY = 0
    MISSING = 1  # A mark that stands where a number would, such as "NA".
    NUMBER = 2
    DATE = 3  # Or a time.
    TEXT = 4


def is_value(kinds: Kinds) -> Mask:
    """Numbers and dates."""
    return np.asarray((kinds == Kind.NUMBER) | (kinds == Kind.DATE))


def is_label(kinds: Kinds) -> Mask:
    """Texts and dates."""
    return np.asarray((kinds == Kind.TEXT) | (kinds == Kind.DATE))


def is_blank(kinds: Kinds) -> Mask:
    """Empty cells and marks for missing values."""
    return np.asarray((kinds == Kind.EMPTY) | (kinds == Kind.MISSING))
