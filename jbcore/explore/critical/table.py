"""Tables of critical values, and how the published ones compare."""

import math
from collections.abc import Iterable

import pandas as pd

from jbcore.core.null.critical import CriticalValue, critical_values
from jbcore.core.null.distribution import pjb
from jbcore.core.statistic import Method, checked_method
from jbcore.explore.published import PAPER_LEVELS, PAPER_REPLICATIONS, PAPER_SIZES, PAPER_VALUES

_COLUMNS = ["method", "n", "level", "critical_value", "error", "published", "published_z"]


def critical_table(
    sizes: Iterable[float] = PAPER_SIZES, levels: Iterable[float] = PAPER_LEVELS, method: str = "LM"
) -> pd.DataFrame:
    """Critical values, a row for each size and level; by default Würtz and Katzgraber's.

    `error` is about two standard errors of `critical_value`. `published` is the paper's value, and
    `published_z` how far it lies above ours in its own Monte Carlo standard errors. Both are NaN
    where there is no published value.
    """
    checked, levels = checked_method(method), tuple(levels)
    rows = [
        _row(checked, n, level, ours)
        for n in sizes
        for level, ours in zip(levels, critical_values(levels, n, checked), strict=True)
    ]
    return pd.DataFrame(rows, columns=_COLUMNS)


def _row(method: Method, n: float, level: float, ours: CriticalValue) -> tuple[object, ...]:
    published = z = math.nan
    if n in PAPER_SIZES and level in PAPER_LEVELS:
        published = PAPER_VALUES[method][int(n)][PAPER_LEVELS.index(level)]
        # Their noise is binomial in p, so that is the scale to compare on.
        standard_error = math.sqrt(level * (1 - level) / PAPER_REPLICATIONS)
        z = (level - pjb(published, n, method, lower_tail=False)) / standard_error
    return method, n, level, ours.value, ours.error, published, z
