"""What a model does to normal errors, which alone decides the null distribution."""

import math
import sys
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from jbcore.core.arrays import Counts, Floats

_ROUNDING = 50 * sys.float_info.epsilon
_NEGLIGIBLE = 1e-11  # What may be left of a column, relative to its spread, and count as nothing.


@dataclass(frozen=True, eq=False)
class Design:
    """Rows that lie in cells of these `sizes`, one cell after another, and further predictors.

    Cells are fitted by their means, so a factor of any size costs no more than one column.
    The rows of `basis` are orthonormal: the intercept, then what each predictor adds to the cells.
    With `standardised`, each cell is also divided by its own spread.
    """

    sizes: Counts
    basis: Floats
    standardised: bool = False

    @classmethod
    def of(
        cls, sizes: Counts, columns: Iterable[Floats], count: int
    ) -> tuple["Design", tuple[int, ...]]:
        """The design with `count` further columns, and the positions of those that add nothing."""
        n = int(sizes.sum())
        basis, rank, redundant = np.full((min(count + 1, n), n), n**-0.5), 1, []
        for position, column in enumerate(columns):
            so_far = cls(sizes, basis[:rank])
            new = so_far.remainder(column) if so_far.rank < n else None
            if new is None:
                redundant.append(position)
            else:
                new /= np.abs(new).max()
                basis[rank] = new / np.linalg.norm(new)
                rank += 1
        return cls(sizes, basis[:rank]), tuple(redundant)

    @property
    def n(self) -> int:
        return int(self.basis.shape[1])

    @property
    def rank(self) -> int:
        """How many means and slopes are fitted."""
        return len(self.basis) + len(self.sizes) - 1

    def leverages(self) -> Floats:
        slopes = np.einsum("ij,ij->j", self.basis[1:], self.basis[1:])
        return np.asarray(np.repeat(1 / self.sizes, self.sizes) + slopes)

    def apply(self, errors: Floats) -> Floats:
        """What the model leaves of values of ordinary scale, along the last axis."""
        if len(self.sizes) > 1:
            errors = errors - self._cell_means(errors)
        if len(self.sizes) == 1 or len(self.basis) > 1:
            errors = errors - (errors @ self.basis.T) @ self.basis
        return errors / np.sqrt(self._cell_means(errors * errors)) if self.standardised else errors

    def remainder(self, column: Floats) -> Floats | None:
        """What the model leaves of any column, or None if that is only rounding error."""
        exponent = math.frexp(np.abs(column).max())[1]
        scaled = np.ldexp(column, -exponent)
        left = scaled - scaled.mean()
        nothing = max(_NEGLIGIBLE * np.linalg.norm(left), _ROUNDING * np.linalg.norm(scaled))
        left = self.apply(self.apply(left))  # The second pass removes the first one's rounding.
        return np.ldexp(left, exponent) if np.linalg.norm(left) > nothing else None

    def _cell_means(self, values: Floats) -> Floats:
        sums = np.add.reduceat(values, self.sizes.cumsum() - self.sizes, axis=-1)
        return np.repeat(sums / self.sizes, self.sizes, axis=-1)
