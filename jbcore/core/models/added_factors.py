"""Factors whose effects are added to the means of cells, such as the dates of a panel.

They are fitted from their cross-products within cells (Frisch, Waugh and Lovell), so the memory
does not grow with rows × levels.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from jbcore.core.arrays import Counts, Floats

# Scaled eigenvalues below this are 0. Rounding leaves about 1e-14, and levels that hang together
# by a chain of single rows still give about 1 / (rows × levels).
_ZERO_EIGENVALUE = 1e-12
_BLOCK_VALUES = 2**20  # Cells × levels in memory at a time.


@dataclass(frozen=True, eq=False)
class AddedFactors:
    """Added factors, for rows that lie one cell after another.

    Attributes
    ----------
    levels
        Each factor's level in each row. The levels of all factors are numbered in one run.
    inverse
        A generalised inverse of the cross-products of the levels' dummies, centred within cells.
        It turns the levels' totals of centred values into their effects.
    rank
        How many effects the cells leave to be fitted.
    leverages
        What these effects add to each row's leverage.
    """

    levels: Counts
    inverse: Floats
    rank: int
    leverages: Floats

    @classmethod
    def of(cls, sizes: Counts, factors: Sequence[Counts]) -> "AddedFactors":
        """Prepare factors that have every level from 0 up, beside cells of these `sizes`."""
        first_levels = np.cumsum([0, *(factor.max() + 1 for factor in factors[:-1])])
        levels = np.array(factors) + first_levels[:, None]
        cells = np.repeat(np.arange(sizes.size), sizes)
        dummies, cell_counts = _counts(np.arange(cells.size), levels), _counts(cells, levels)
        products = _centred_cross_products(dummies, cell_counts, sizes)
        inverse, rank = _generalised_inverse(products, np.bincount(levels.ravel()))
        return cls(levels, inverse, rank, _leverages(levels, inverse, cell_counts, sizes))

    def effects(self, centred: Floats) -> Floats:
        """Each row's fitted effect, for values that are centred within cells on the last axis."""
        samples, count = np.atleast_2d(centred), len(self.inverse)
        offsets = count * np.arange(len(samples))[:, None]  # Each sample has its own totals.
        totals = np.zeros(len(samples) * count)
        for levels in self.levels:
            totals += np.bincount((levels + offsets).ravel(), samples.ravel(), totals.size)
        by_level = totals.reshape(-1, count) @ self.inverse
        by_row = np.zeros_like(samples)
        for levels in self.levels:
            by_row += by_level.take(levels, axis=1)
        return by_row.reshape(centred.shape)


def _counts(groups: Counts, levels: Counts) -> Any:
    """A sparse table of how many rows of each group have each level."""
    from scipy.sparse import csr_array  # Late, so that other models need NumPy alone.

    return csr_array((np.ones(levels.size), (np.tile(groups, len(levels)), levels.ravel())))


def _centred_cross_products(dummies: Any, cell_counts: Any, sizes: Counts) -> Floats:
    """The cross-products of the dummies, after each has lost its mean within cells."""
    products: Floats = (dummies.T @ dummies).toarray()
    # Cells of one size are summed as whole numbers, so that rounding cannot pile up.
    for size in np.unique(sizes):
        counts = cell_counts[sizes == size]
        summed = (counts.T @ counts).tocoo()
        products[summed.row, summed.col] -= summed.data / size
    return products


def _generalised_inverse(products: Floats, level_sizes: Counts) -> tuple[Floats, int]:
    """The inverse and the rank. Scaling first lets rare and common levels share one threshold."""
    scale = np.outer(level_sizes**-0.5, level_sizes**-0.5)
    eigenvalues, vectors = np.linalg.eigh(products * scale)
    kept = eigenvalues > _ZERO_EIGENVALUE
    root = vectors[:, kept] / np.sqrt(eigenvalues[kept])
    return (root @ root.T) * scale, int(kept.sum())


def _leverages(levels: Counts, inverse: Floats, cell_counts: Any, sizes: Counts) -> Floats:
    """(d − m)ᵀ G (d − m) for each row's dummies d, their cell's mean m and the inverse G."""
    edges = np.concatenate([[0], sizes.cumsum()])
    own = np.zeros(edges[-1])  # dᵀ G d
    for first in levels:
        for second in levels:
            own += inverse[first, second]
    mixed = np.empty(edges[-1])  # mᵀ G d
    step = max(_BLOCK_VALUES // len(inverse), 1)
    for start in range(0, sizes.size, step):
        stop = min(start + step, sizes.size)
        rows, block_sizes = slice(edges[start], edges[stop]), sizes[start:stop]
        by_cell = (cell_counts[start:stop] @ inverse) / block_sizes[:, None]
        cells = np.repeat(np.arange(stop - start), block_sizes)
        mixed[rows] = by_cell[cells, levels[:, rows]].sum(axis=0)
    of_means = np.repeat(np.add.reduceat(mixed, edges[:-1]) / sizes, sizes)  # mᵀ G m
    return np.asarray(own - 2 * mixed + of_means)
