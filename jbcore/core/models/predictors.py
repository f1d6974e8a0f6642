"""Turn what a caller passes as regressors into slopes and factors, row for row with y."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from jbcore.core.arrays import Counts, Floats
from jbcore.core.observations import float_values, is_missing

_MOST_CODES = 12
_NUMERAL = re.compile(r"\s*([-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?|nan)\s*", re.I)


@dataclass(frozen=True, eq=False)
class Predictors:
    """Columns by their position. A slope is NaN where missing, and a factor's level -1."""

    slopes: dict[int, Floats]
    factors: dict[int, Counts]

    def take(self, rows: Any) -> "Predictors":
        return Predictors(
            *({at: column[rows] for at, column in kind.items()} for kind in vars(self).values())
        )


def predictors_for(y: Any, n: int, regressors: Any) -> Predictors:
    """Text and categorical columns are factors; true and false count as 1 and 0."""
    columns = _columns(_aligned(y, regressors), n)
    slopes, factors = {}, {}
    for position, column in enumerate(columns):
        if str(column.dtype) == "category":
            factors[position] = np.asarray(getattr(column, "cat", column).codes, np.int64)
        elif (cells := _cells(column)).dtype.kind in "iufb":
            slopes[position] = cells.astype(np.float64)
        elif all(isinstance(cell, str | bytes) or is_missing(cell) for cell in cells):
            factors[position] = _levels(cells, position)
        else:
            numbers = [int(c) if isinstance(c, bool | np.bool_) else c for c in cells]
            slopes[position] = float_values(numbers)
    return Predictors(slopes, factors)


def crossed(factors: list[Counts]) -> Counts:
    """A level from 0 for each combination that occurs."""
    cells = np.zeros_like(factors[0])
    for levels in factors:
        cells = np.unique(cells * (levels.max() + 1) + levels, return_inverse=True)[1]
    return cells


def _aligned(y: Any, regressors: Any) -> Any:
    if not (hasattr(y, "iloc") and hasattr(regressors, "iloc")) or y.index.equals(regressors.index):
        return regressors
    unique = y.index.is_unique and regressors.index.is_unique
    if unique and len(y) == len(regressors) and y.index.isin(regressors.index).all():
        return regressors.reindex(y.index)
    cause = "hold different labels" if unique else "differ and repeat labels"
    raise ValueError(
        f"The indexes of y and the regressors {cause}, so their rows cannot be paired. "
        "Align them first, or pass arrays to pair them by position."
    )


def _columns(regressors: Any, n: int) -> list[Any]:
    if not hasattr(regressors, "shape") or not hasattr(regressors, "ndim"):
        regressors = np.asarray(regressors, None if hasattr(regressors, "__array__") else object)
    if regressors.ndim not in (1, 2) or regressors.shape[0] != n:
        raise ValueError(
            f"The regressors need a row for each of the {n:,} values of y, "
            f"but their shape is {regressors.shape}."
        )
    if regressors.ndim == 1:
        return [regressors]
    cells = regressors.iloc if hasattr(regressors, "iloc") else np.asanyarray(regressors)
    return [cells[:, position] for position in range(regressors.shape[1])]


def _cells(column: Any) -> NDArray[Any]:
    if isinstance(column, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(column), np.array(None), column.data.astype(object))
    return np.asarray(column).ravel()


def _levels(cells: NDArray[Any], position: int) -> Counts:
    seen: dict[Any, int] = {}
    levels = [-1 if is_missing(cell) else seen.setdefault(cell, len(seen)) for cell in cells]
    labels = [label.decode("latin-1") if isinstance(label, bytes) else label for label in seen]
    codes = all(map(str.isdigit, labels)) and len(labels) <= _MOST_CODES
    if labels and all(map(_NUMERAL.fullmatch, labels)) and not codes:
        raise ValueError(
            f"Regressor {position + 1} holds numbers written as text, such as {labels[0]:.20}. "
            "Convert it to numbers for a slope, or to a categorical for a factor."
        )
    return np.array(levels, np.int64)
