"""Keep linear algebra on one thread.

Our matrices are thin, so threads gain little. On a busy machine they wait for one another in a
loop, which multiplies the cost. Their number would also change the last digits of a result.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock
from typing import Any


class _SharedLimit:
    """BLAS has one setting for the whole process, so the last thread to leave restores it."""

    def __init__(self) -> None:
        self._lock = Lock()
        self._holders = 0
        self._usual_threads: dict[Any, int] = {}

    def acquire(self) -> None:
        from threadpoolctl import get_cached_controller  # Late, so that `jb_test` never loads it.

        with self._lock:
            for library in get_cached_controller().select(user_api="blas").lib_controllers:
                if (threads := library.get_num_threads() or 1) > 1:
                    self._usual_threads[library] = threads
                    _set_threads(library, 1)
            self._holders += 1

    def release(self) -> None:
        with self._lock:
            self._holders -= 1
            if not self._holders:
                for library, threads in self._usual_threads.items():
                    _set_threads(library, threads)
                self._usual_threads.clear()


def _set_threads(library: Any, threads: int) -> None:
    from threadpoolctl import OpenBLASController

    library.set_num_threads(threads)
    OpenBLASController.clear_controlling_thread()  # Or no other thread could set it again.


_LIMIT = _SharedLimit()


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Limit BLAS to one thread within a `with` block, or a function that this decorates.

    Only libraries that are already loaded are limited. SciPy brings its own, so import it first.
    """
    _LIMIT.acquire()
    try:
        yield
    finally:
        _LIMIT.release()
