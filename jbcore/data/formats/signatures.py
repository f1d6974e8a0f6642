"""Ways to tell a format by its bytes. A signature stands at a fixed place, never in a cell."""

import re
from collections.abc import Callable

Signature = Callable[[bytes], bool]

XML_PROLOG = rb"(?:\s*(?:<\?xml[^>]*>|<!--.*?-->))*+\s*"

_HEAD = 8192
_ZIP_SLACK = 100  # Bytes between a large archive's directory and its end record.


def starts_with(pattern: bytes) -> Signature:
    return lambda data: bool(re.match(pattern, data[:_HEAD], re.DOTALL))


def text_starts_with(pattern: bytes) -> Signature:
    """As `starts_with`, but in any letter case and any Unicode encoding, and after any blanks."""

    def matches(data: bytes) -> bool:
        opening = data[:_HEAD].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
        return bool(re.match(pattern, opening, re.DOTALL | re.IGNORECASE))

    return matches


def zip_lists(*patterns: bytes) -> Signature:
    """A zip archive whose own directory, at its end, lists a name that starts as each pattern."""

    def matches(data: bytes) -> bool:
        if not data.startswith(b"PK") or (end := data.rfind(b"PK\x05\x06")) < 0:
            return False
        length = int.from_bytes(data[end + 12 : end + 16], "little")
        directory = data[max(0, end - length - _ZIP_SLACK) : end]
        entries = (rb"PK\x01\x02.{42}(?:" + pattern + rb")" for pattern in patterns)
        return all(re.search(entry, directory, re.DOTALL | re.IGNORECASE) for entry in entries)

    return matches


def either(*signatures: Signature) -> Signature:
    return lambda data: any(matches(data) for matches in signatures)
