"""Put normal errors through a linear model, for a batch of replications side by side.

Arrays of errors, coefficients and effects are flat: each row is `BATCH` values, one in each lane.
Every inner loop runs along the lanes, so it compiles to SIMD whatever the design is.

`draw_and_fit` and `sum_residual_powers` each pass over the rows once. They go in short blocks, so
that every step finds its rows in the processor's nearest cache. A step on whole cells takes those
that end in the block, wherever they begin.
"""

from typing import NamedTuple

import numpy as np
from numpy import float32
from numpy.typing import NDArray

from jbcore.kernels.compiler import kernel, scratch
from jbcore.kernels.normals import Singles, Words, box_muller, xoshiro_words
from jbcore.kernels.streams import LANES

Integers = NDArray[np.int64]
Doubles = NDArray[np.float64]

# Fewer lanes are slower, and more need more memory. A change here changes every seeded result.
BATCH = 64
BLOCK_ROWS = 64
TERMS_AT_ONCE = 4  # Of a sum of products, so that fewer partial sums are loaded and stored.
_TINY = float32(1e-30)  # Keeps a cell whose draws are all equal from dividing by 0.


class BlockedDesign(NamedTuple):
    """A design as the kernels take it. Zeros pad the last block, and the number of regressors.

    Attributes
    ----------
    basis
        The regressors' orthonormal basis, indexed by block, regressor and row.
    cell_edges
        The row at which each cell begins, and then the number of rows.
    cells_before
        How many cells have ended before each block, and then the number of cells.
    levels
        The added factors' levels, indexed by factor and row.
    """

    basis: Singles
    cell_edges: Integers
    cells_before: Integers
    levels: Integers


@kernel
def draw_and_fit(
    state: Words, design: BlockedDesign, errors: Singles, slopes: Singles, totals: Singles
) -> None:
    """Draw `errors`. Find their coefficients on the basis, and their centred totals by level."""
    words, means = scratch(2 * LANES, np.uint32), scratch(BATCH, np.float32)
    slopes[:] = 0
    totals[:] = 0
    for block in range(len(design.basis)):
        rows = errors[block * BLOCK_ROWS * BATCH :]
        for start in range(0, BLOCK_ROWS * BATCH, 2 * LANES):
            xoshiro_words(state, words)
            box_muller(words, rows[start:])
        _add_product(design.basis[block], 1, rows, slopes)
        if len(design.levels):
            edges = _edges_of_ending_cells(design, block)
            _centre_cells(errors, edges, means)
            _add_level_totals(errors, edges[0], edges[-1], design.levels, totals)


@kernel
def sum_residual_powers(
    design: BlockedDesign, standardised: bool, errors: Singles, slopes: Singles, effects: Singles
) -> Doubles:
    """Turn `errors` into residuals, and sum their squares, cubes and fourth powers."""
    room, sums = scratch(3 * BATCH, np.float32), scratch(3 * BATCH, np.float64)
    for block in range(len(design.basis)):
        _add_product(design.basis[block].T, -1, slopes, errors[block * BLOCK_ROWS * BATCH :])
        edges = _edges_of_ending_cells(design, block)
        _subtract_effects(errors, edges[0], edges[-1], design.levels, effects)
        _centre_cells(errors, edges, room)
        if standardised:
            _scale_cells(errors, edges, room)
        _add_powers(errors, edges[0], edges[-1], room, sums)
    return sums.reshape(3, BATCH)


@kernel
def _edges_of_ending_cells(design: BlockedDesign, block: int) -> Integers:
    return design.cell_edges[design.cells_before[block] : design.cells_before[block + 1] + 1]


@kernel
def _add_product(matrix: Singles, sign: int, rows: Singles, out: Singles) -> None:
    """out += sign × matrix @ rows. With few regressors, BLAS takes three times as long."""
    for i in range(matrix.shape[0]):
        target = out[i * BATCH :]
        for group in range(matrix.shape[1] // TERMS_AT_ONCE):
            j = group * TERMS_AT_ONCE
            a, b, c, d = matrix[i, j], matrix[i, j + 1], matrix[i, j + 2], matrix[i, j + 3]
            x = rows[j * BATCH :]
            for lane in range(BATCH):
                first = a * x[lane] + b * x[BATCH + lane]
                second = c * x[2 * BATCH + lane] + d * x[3 * BATCH + lane]
                target[lane] += float32(sign) * (first + second)


@kernel
def _centre_cells(errors: Singles, edges: Integers, sums: Singles) -> None:
    """Subtract each cell's mean. `sums` is scratch space."""
    for cell in range(edges.size - 1):
        start, stop = edges[cell], edges[cell + 1]
        for lane in range(BATCH):
            sums[lane] = 0
        for row in range(start, stop):
            x = errors[row * BATCH :]
            for lane in range(BATCH):
                sums[lane] += x[lane]
        share = float32(1) / float32(stop - start)
        for row in range(start, stop):
            x = errors[row * BATCH :]
            for lane in range(BATCH):
                x[lane] -= sums[lane] * share


@kernel
def _scale_cells(errors: Singles, edges: Integers, scales: Singles) -> None:
    """Divide each centred cell by its standard deviation. `scales` is scratch space."""
    for cell in range(edges.size - 1):
        start, stop = edges[cell], edges[cell + 1]
        for lane in range(BATCH):
            scales[lane] = _TINY
        for row in range(start, stop):
            x = errors[row * BATCH :]
            for lane in range(BATCH):
                scales[lane] += x[lane] * x[lane]
        for lane in range(BATCH):
            scales[lane] = np.sqrt(float32(stop - start) / scales[lane])
        for row in range(start, stop):
            x = errors[row * BATCH :]
            for lane in range(BATCH):
                x[lane] *= scales[lane]


@kernel
def _add_level_totals(
    errors: Singles, start: int, stop: int, levels: Integers, totals: Singles
) -> None:
    for factor in range(len(levels)):
        for row in range(start, stop):
            x, total = errors[row * BATCH :], totals[levels[factor, row] * BATCH :]
            for lane in range(BATCH):
                total[lane] += x[lane]


@kernel
def _subtract_effects(
    errors: Singles, start: int, stop: int, levels: Integers, effects: Singles
) -> None:
    for factor in range(len(levels)):
        for row in range(start, stop):
            x, effect = errors[row * BATCH :], effects[levels[factor, row] * BATCH :]
            for lane in range(BATCH):
                x[lane] -= effect[lane]


@kernel
def _add_powers(errors: Singles, start: int, stop: int, partial: Singles, sums: Doubles) -> None:
    """Add the rows' powers to `sums`, by way of short float32 sums in the scratch `partial`."""
    for first in range(start, stop, BLOCK_ROWS):
        for i in range(3 * BATCH):
            partial[i] = 0
        for row in range(first, min(first + BLOCK_ROWS, stop)):
            x = errors[row * BATCH :]
            for lane in range(BATCH):
                square = x[lane] * x[lane]
                cube = square * x[lane]
                partial[lane] += square
                partial[BATCH + lane] += cube
                partial[2 * BATCH + lane] += square * square
        for i in range(3 * BATCH):
            sums[i] += partial[i]
