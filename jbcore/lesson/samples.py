"""Simulated normal samples that a whole class shares."""

import numpy as np

from jbcore.core.arrays import Floats
from jbcore.core.caching import computed_once
from jbcore.simulation.alternatives import Alternative
from jbcore.simulation.plain import PlainChunk, plain_chunks

SIZES = (10, 12, 15, 17, 20, 25, 30, 40, 50, 70, 100, 140, 200, 300, 400, 500)
REPLICATIONS = 40_000
SEED = 1


@computed_once
def _shapes_at_every_size() -> Floats:
    chunks = plain_chunks(Alternative.of("normal"), SIZES, REPLICATIONS, SEED)
    shapes = np.concatenate(list(map(PlainChunk.shapes, chunks)), axis=-1)
    shapes.flags.writeable = False
    return shapes


def normal_shapes(n: int) -> tuple[Floats, Floats]:
    """Skewness and raw kurtosis of `REPLICATIONS` normal samples of one of the `SIZES`.

    A larger size lengthens the same samples, so their dots drift as the slider moves.
    """
    skewness, kurtosis = _shapes_at_every_size()[:, SIZES.index(n)]
    return skewness, kurtosis
