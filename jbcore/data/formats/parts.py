"""What a format's module hands over: the parts of a file, such as its sheets or objects."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from jbcore.data.grid import ColumnSet, Grid
from jbcore.data.messages import Log
from jbcore.data.options import DataError

Body = list[Grid] | ColumnSet  # A web page has a grid for each of its tables.


@dataclass(frozen=True)
class Part:
    """A part is loaded only if it is wanted, or to see whether it holds numbers."""

    name: str
    load: Callable[[Log], Body]
    is_minor: bool = False  # As a hidden sheet is: it is read only if no other part has data.


def single(body: Body) -> list[Part]:
    return [Part("", lambda _: body)]


@contextmanager
def parsing(what: str) -> Iterator[None]:
    """Whatever a library raises over a file's bytes says that the file is damaged."""
    try:
        yield
    except (DataError, MemoryError, ImportError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # A panic in Rust is no Exception.
        raise DataError(f"The {what} cannot be opened: it is damaged or cut off.") from None
