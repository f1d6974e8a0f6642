"""Holm's (1979) adjustment, which keeps the chance of any false rejection within the level."""

import math
from collections.abc import Sequence
from dataclasses import replace

from jbcore.core.null.pvalue import PValue


def holm_adjusted(p_values: Sequence[PValue]) -> list[PValue]:
    """The adjusted p-values, in their given order. Logarithms keep the far tail from underflow."""
    adjusted, largest = list(p_values), None
    ascending = sorted(range(len(p_values)), key=lambda index: p_values[index].log)
    for rank, index in enumerate(ascending):
        own, remaining = p_values[index], len(p_values) - rank
        scaled = replace(own, log=min(own.log + math.log(remaining), 0.0))
        if largest is None or scaled.log > largest.log:
            largest = scaled
        adjusted[index] = largest
    return adjusted
