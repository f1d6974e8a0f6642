"""Bytes in any common encoding -> UTF-8 with plain line ends."""

import codecs
import re

from jbcore.core.formatting import quoted
from jbcore.data.formats.unsupported import READABLE, UnsupportedError
from jbcore.data.guess.code_pages import EAST_ASIAN, likeliest_of_all, readings, words_in
from jbcore.data.options import DataError, Remarks

_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
    (codecs.BOM_UTF8, "UTF-8"),
)
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1e]")
_NARROW = str.maketrans("０１２３４５６７８９．－＋％", "0123456789.-+%")
_PROBE = 65_536
_ENOUGH_WORDS = 30


def to_utf8(data: bytes, encoding: str | None, remarks: Remarks) -> bytes:
    """Decode a text file, or refuse it if it is not text."""
    known = named = encoding or _marked_encoding(data)
    plain = named is None and data.isascii()
    if known is None:
        _refuse_binary(data)
        if plain or _is_utf8(data):
            known = "UTF-8"
        elif _is_mostly_utf8(data) and EAST_ASIAN.isdisjoint(readings(words_in(data))):
            known, data = "UTF-8", _mended(data)
            remarks.notes.append("Some bytes are not UTF-8 and were read in the code page cp1252.")
        else:
            known = _guess_code_page(data, remarks)
    if not plain:
        data = _decode(data, known).encode("utf-8", "replace")
    if named:
        _refuse_binary(data)
    remarks.notes.append(f"Read as text in the encoding {known}.")
    return plain_lines(data)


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


def _marked_encoding(data: bytes) -> str | None:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    head = data[:_PROBE]
    if b"\x1b$B" in head:
        return "ISO-2022-JP"
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > 0.3 * len(head) and min(even, odd) < 0.02 * len(head):
        return "UTF-16-LE" if odd > even else "UTF-16-BE"
    return None


def _refuse_binary(data: bytes) -> None:
    head = data[:_PROBE]
    if len(_CONTROL.findall(head)) > max(1, 0.01 * len(head)):
        raise UnsupportedError(
            "The file holds binary data of an unknown format, or text in another encoding. "
            f"{READABLE} files can be read."
        )
    if (place := data.find(b"\0")) >= 0:
        row = data.count(b"\n", 0, place) + 1
        raise DataError(
            f"Row {row} holds a zero byte, which is no text. The file is damaged or cut off there."
        )


def _is_utf8(data: bytes) -> bool:
    try:
        # Not final, so that a file cut off inside a character is reported as cut off.
        return not codecs.getincrementaldecoder("utf-8")().decode(data).isascii()
    except UnicodeDecodeError:
        return False


def _is_mostly_utf8(data: bytes) -> bool:
    """Whether text in a code page was added to a file in UTF-8."""
    text = data.decode(errors="replace")
    bad = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - bad >= bad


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


def _guess_code_page(data: bytes, remarks: Remarks) -> str:
    words = words_in(data)
    found = {page: text for page, text in readings(words).items() if _decodes(data, page)}
    page = next(iter(found), None) or likeliest_of_all(words)
    page = remarks.guessed_encoding = page if found or _decodes(data, page) else "latin-1"
    rivals = [
        (rival, word.decode(page, "replace"), word.decode(rival, "replace"))
        for rival in list(found)[1:]
        for word in words[:_ENOUGH_WORDS]
        if word.decode(page, "replace") != word.decode(rival, "replace")
    ]
    example = quoted(words[0].decode(page, "replace"))
    if rivals and len(words) < _ENOUGH_WORDS:
        rival, ours, theirs = rivals[0]
        remarks.asides.append(
            f"A few characters cannot settle the file's encoding. {page} was taken, which gives "
            f"{quoted(ours)}. If it should be {quoted(theirs)}, set the encoding to {rival}."
        )
    elif found:
        remarks.notes.append(
            f"The file does not name its encoding. If {example} looks wrong, set the encoding."
        )
    else:
        remarks.asides.append(
            f"The file's encoding could only be guessed, as {page}. If {example} looks wrong, "
            "set the encoding."
        )
    return page


def _decodes(data: bytes, page: str) -> bool:
    try:
        data.decode(page)
    except UnicodeDecodeError:
        return False
    return True
