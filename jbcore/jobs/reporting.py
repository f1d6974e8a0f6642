"""What work can tell whoever waits for it. Outside a job, these calls do nothing."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Literal

Topic = Literal["progress", "size"]
# Takes a report, and answers whether the work is to stop.
Listener = Callable[[Topic, object], bool]

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


class Stopped(KeyboardInterrupt):
    """Ends work that is no longer wanted. Code that lets Ctrl+C through lets this through too."""


def report_progress(progress: object) -> None:
    """Set the job's `progress`. Raises `Stopped` if the job has been stopped."""
    _report("progress", progress)


def report_size(size: int) -> None:
    """Say that there are this many bytes to work through, as when a file has been unpacked."""
    _report("size", size)


@contextmanager
def reporting_to(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def _report(topic: Topic, value: object) -> None:
    listener = _listener.get()
    if listener is not None and listener(topic, value):
        raise Stopped
