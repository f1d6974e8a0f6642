"""Simulated normal samples that a whole class shares."""

import threading
from collections.abc import Callable
from functools import lru_cache, wraps
from typing import ParamSpec, TypeVar, cast

import numpy as np

from jbcore.core.arrays import Floats
from jbcore.simulation.alternatives import Alternative
from jbcore.simulation.plain import PlainChunk, plain_chunks

SIZES = (10, 15, 20, 30, 50, 100, 200, 500)
REPLICATIONS = 40_000
SEED = 1

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def computed_once(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """A small cache. When a class arrives together, one visitor computes and the rest wait."""
    cached = cast(Callable[Arguments, Result], lru_cache(maxsize=len(SIZES))(function))
    lock = threading.Lock()

    @wraps(function)
    def shared(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        with lock:
            return cached(*args, **kwargs)

    return shared


@computed_once
def normal_shapes(n: int) -> tuple[Floats, Floats]:
    """Skewness and raw kurtosis of `REPLICATIONS` normal samples of size n."""
    chunks = plain_chunks(Alternative.of("normal"), (n,), REPLICATIONS, SEED)
    shapes = np.concatenate(list(map(PlainChunk.shapes, chunks)), axis=-1)[:, 0]
    shapes.flags.writeable = False
    return shapes[0], shapes[1]
