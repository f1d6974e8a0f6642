"""Parse XML without resolving any entity: one can read a local file, or unpack to gigabytes."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import IO, Any
from xml.parsers import expat

from jbcore.data.options import DataError


class _RootReachedError(Exception):
    pass


def elements(file: IO[bytes], tags: Sequence[str]) -> Iterator[Any]:
    """Each element with one of these tags, once it is complete."""
    from lxml import etree

    refuse_entities(file)
    file.seek(0)
    for _, element in etree.iterparse(file, tag=tags, resolve_entities=False, no_network=True):
        yield element


def refuse_entities(file: IO[bytes]) -> None:
    """Look through the prolog. Even told not to, lxml would resolve entities in attributes."""

    def refuse(*_: object) -> None:
        raise DataError(
            "The file defines XML entities, which are not read. Save it again in the program "
            "that it is for."
        )

    def stop(*_: object) -> None:
        raise _RootReachedError

    parser = expat.ParserCreate()
    parser.EntityDeclHandler, parser.StartElementHandler = refuse, stop
    with suppress(_RootReachedError):
        parser.ParseFile(file)
