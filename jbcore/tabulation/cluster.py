"""Send a build's chunks to a Dask cluster."""

import operator
import pickle
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from jbcore.simulation.chunks import Cluster, checked_workers


@contextmanager
def dask_cluster(address: str, workers: int | None = None) -> Iterator[Cluster]:
    """Its threads are counted afresh for every chunk, unless `workers` fixes their number."""
    try:
        from distributed import Client
    except ImportError:
        raise ValueError('--scheduler needs Dask: install jbcore with its "dask" extra.') from None
    fixed = None if workers is None else checked_workers(workers)
    with Client(address, set_as_default=False) as client:

        def submit(work: Any, chunk: Any) -> Any:
            # As bytes, which only a worker opens, so that the scheduler has no need of jbcore.
            call = client.submit(pickle.loads, pickle.dumps(partial(work, chunk)), pure=False)
            # Not `get_executor`: it raises if a worker dies just after handing over a result.
            return client.submit(operator.call, call, pure=False)

        try:
            yield Cluster(submit, lambda: fixed or max(sum(client.nthreads().values()), 2))
        except ImportError as error:
            raise ValueError(
                f"A Dask worker cannot run the build: {error}. Install this version of jbcore on "
                "every worker."
            ) from None
