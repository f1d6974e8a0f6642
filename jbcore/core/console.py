"""Text that any console can print, and that no terminal obeys."""

import codecs
import re
import sys
import unicodedata

READABLE = "jbcore.readable"  # The name of the error handler, for `str.encode` and for streams.

_SPELLED = {
    **{"−": "-", "–": "-", "—": "-", "…": "...", "“": '"', "”": '"', "‘": "'", "’": "'"},
    **{"≈": "~", "≤": "<=", "≥": ">=", "≠": "!=", "±": "+/-", "×": "x", "∞": "inf", "·": "*"},
    **{"χ": "chi", "²": "^2", "σ": "sigma", "√": "sqrt", "█": "#"},
}
# Control codes, line separators, and the marks that change the direction of writing.
_OBEYED = re.compile("[\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]")


def harmless(line: str) -> str:
    return _OBEYED.sub(" ", line)


def printable(text: str) -> str:
    """The text itself if standard output can take it, or else with the rest spelled out."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    try:
        text.encode(encoding, getattr(sys.stdout, "errors", None) or "strict")
    except UnicodeEncodeError:
        return text.encode(encoding, READABLE).decode(encoding)
    return text


class Sentence(str):
    """A `str` that is exact in a file or a page, and still prints on any console."""

    __slots__ = ()

    def __str__(self) -> str:
        return printable(super().__str__())


def _spelled(character: str) -> str:
    if character in _SPELLED:
        return _SPELLED[character]
    bare = unicodedata.normalize("NFKD", character).encode("ascii", "ignore")
    return (bare or character.encode("ascii", "backslashreplace")).decode()


def _readable(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_spelled, error.object[error.start : error.end])), error.end


codecs.register_error(READABLE, _readable)
