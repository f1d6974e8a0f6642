"""Bytes in a known encoding -> UTF-8 with plain line ends."""

from jbcore.core.formatting import quoted
from jbcore.data.options import DataError

MIXED = "UTF-8+cp1252"  # A file in UTF-8, to which a Windows program has added text.

_NARROW = str.maketrans("０１２３４５６７８９．－＋％", "0123456789.-+%")


def to_utf8(data: bytes, encoding: str) -> bytes:
    if encoding.lower() == MIXED.lower():
        return _mended(data)
    return _decode(data, encoding).encode("utf-8", "replace")


def plain_lines(data: bytes) -> bytes:
    """Make every line end a line feed, and drop byte-order and end-of-file marks."""
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if not data.isascii():
        for invisible in "\ufeff\u200b\u200e\u200f":
            data = data.replace(invisible.encode(), b"")
        if b"\xef\xbc" in data:  # The full-width forms of East Asian keyboards.
            data = data.decode().translate(_NARROW).encode()
    return data.removesuffix(b"\x1a")


def _mended(data: bytes) -> bytes:
    escapes = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
    return data.decode(errors="surrogateescape").translate(escapes).encode()


def _decode(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        if error.end == len(data) and encoding.upper().startswith("UTF"):
            raise DataError(
                f"The file ends in the middle of a {encoding} character, so it seems cut off."
            ) from None
        row = data.count(b"\n", 0, error.start) + 1
        raise DataError(
            f"Row {row} is not valid text in the encoding {encoding}. Set another encoding."
        ) from None
    except (LookupError, ValueError):
        raise DataError(
            f"The encoding {quoted(encoding)} is not known. Try utf-8, utf-16, cp1252 or cp1250."
        ) from None
