"""What a model does to normal errors, which alone decides the null distribution."""

import math
import sys
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from jbcore.core.arrays import Counts, Floats
from jbcore.core.models.added_factors import AddedFactors

# What is left of a column counts as nothing below this share of its size, or of its spread.
_ROUNDING_OF_SIZE = 50 * sys.float_info.epsilon
_ROUNDING_OF_SPREAD = 1e-11


@dataclass(frozen=True, eq=False)
class Design:
    """A linear model's predictors, for rows that lie one cell after another.

    Attributes
    ----------
    sizes
        The number of rows in each cell. Cells are fitted by their means, so a factor of any size
        costs no more than one column.
    basis
        Orthonormal rows: the intercept, then what each regressor adds to all before it.
    added
        Further factors, whose effects add to the cells' means.
    standardised
        Whether each cell is also divided by its own spread.
    """

    sizes: Counts
    basis: Floats
    added: AddedFactors | None = None
    standardised: bool = False

    @classmethod
    def of(
        cls, sizes: Counts, regressors: Sequence[Floats] = (), factors: Sequence[Counts] = ()
    ) -> tuple["Design", tuple[int, ...]]:
        """Build a design. Also return the positions of the regressors that add nothing to it."""
        n = int(sizes.sum())
        added = AddedFactors.of(sizes, factors) if factors else None
        basis = np.full((min(len(regressors) + 1, n), n), n**-0.5)
        used = 1
        redundant = []
        for position, regressor in enumerate(regressors):
            so_far = cls(sizes, basis[:used], added)
            new = so_far.remainder(regressor) if so_far.rank < n else None
            if new is None:
                redundant.append(position)
            else:
                new /= np.abs(new).max()
                basis[used] = new / np.linalg.norm(new)
                used += 1
        return cls(sizes, basis[:used], added), tuple(redundant)

    @property
    def n(self) -> int:
        return int(self.basis.shape[1])

    @property
    def slopes(self) -> Floats:
        """The rows of the basis that belong to regressors."""
        return self.basis[1:]

    @property
    def rank(self) -> int:
        """How many means, effects and slopes are fitted."""
        effects = self.added.rank if self.added else 0
        return len(self.sizes) + effects + len(self.slopes)

    def leverages(self) -> Floats:
        """The diagonal of the hat matrix."""
        leverages: Floats = np.repeat(1 / self.sizes, self.sizes)
        leverages += np.einsum("ij,ij->j", self.slopes, self.slopes)
        if self.added:
            leverages += self.added.leverages
        return leverages

    def apply(self, errors: Floats) -> Floats:
        """What the model leaves of values of ordinary scale, along the last axis."""
        has_cells = len(self.sizes) > 1
        if has_cells:
            errors = errors - self.cell_means(errors)
        if self.added:
            effects = self.added.effects(errors)
            errors = errors - (effects - self.cell_means(effects))
        if len(self.slopes) or not has_cells:
            errors = errors - (errors @ self.basis.T) @ self.basis
        if self.standardised:
            errors = errors / np.sqrt(self.cell_means(errors * errors))
        return errors

    def remainder(self, column: Floats) -> Floats | None:
        """What the model leaves of any column, or None if that is only rounding error."""
        exponent = math.frexp(np.abs(column).max())[1]
        scaled = np.ldexp(column, -exponent)
        centred = scaled - scaled.mean()
        rounding = max(
            _ROUNDING_OF_SPREAD * np.linalg.norm(centred),
            _ROUNDING_OF_SIZE * np.linalg.norm(scaled),
        )
        left = self.apply(self.apply(centred))  # The second pass removes the first one's rounding.
        return np.ldexp(left, exponent) if np.linalg.norm(left) > rounding else None

    def cell_means(self, values: Floats) -> Floats:
        """The mean of each value's cell, along the last axis."""
        sums = np.add.reduceat(values, self.sizes.cumsum() - self.sizes, axis=-1)
        return np.repeat(sums / self.sizes, self.sizes, axis=-1)
