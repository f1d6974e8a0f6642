"""The formats that are read. A new one is a module and an entry here."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from jbcore.data.formats import (
    archives,
    delimited,
    excel,
    feather,
    gretl,
    json_records,
    matlab,
    numpy_files,
    open_document,
    parquet,
    r_objects,
    statistical,
    unsupported,
    web_pages,
)
from jbcore.data.formats.parts import Part
from jbcore.data.formats.signatures import Signature
from jbcore.data.messages import Log
from jbcore.data.options import ReadOptions


@dataclass(frozen=True)
class Format:
    name: str
    signature: Signature
    parts: Callable[[bytes, ReadOptions, Log], list[Part]]
    settings: tuple[str, ...] = ()  # Which of `OPTIONAL_SETTINGS` apply to it.
    part_noun: str = "sheet"
    is_text: bool = False  # Then `parts` is given UTF-8, whatever the file's encoding.
    declared_encoding: Callable[[bytes], str | None] = lambda data: None


OPTIONAL_SETTINGS = ("separator", "encoding", "header_row", "sheet")

_SHEETS = ("header_row", "sheet")
_LINES = ("separator", "encoding", "header_row")

WEB_PAGE = Format(
    "a web page",
    web_pages.SIGNATURE,
    web_pages.parts,
    ("encoding", "header_row"),
    is_text=True,
    declared_encoding=web_pages.declared_encoding,
)
JSON = Format(
    "JSON", json_records.SIGNATURE, json_records.parts, ("encoding", "sheet"), "list", is_text=True
)
FORMATS = (
    Format("an OpenDocument workbook", open_document.SIGNATURE, open_document.parts, _SHEETS),
    Format("an Excel workbook", excel.SIGNATURE, excel.parts, _SHEETS),
    Format("Parquet", parquet.SIGNATURE, parquet.parts),
    Format("Feather", feather.SIGNATURE, feather.parts),
    *(
        Format(kind, signature, partial(statistical.parts, kind), ("encoding",))
        for kind, signature in statistical.SIGNATURES.items()
    ),
    Format("R data", r_objects.SIGNATURE, r_objects.parts, ("encoding", "sheet"), "object"),
    Format("gretl data", gretl.SIGNATURE, gretl.parts),
    Format("NumPy data", numpy_files.SIGNATURE, numpy_files.parts, ("sheet",), "array"),
    Format("MATLAB data", matlab.SIGNATURE, matlab.parts, ("sheet",), "variable"),
    WEB_PAGE,
    JSON,
)


def _is_plain_text(data: bytes) -> bool:
    is_other = any(other.signature(data) for other in FORMATS) or archives.is_archive(data)
    return not (is_other or unsupported.identify(data))


TEXT = Format("text", _is_plain_text, delimited.parts, _LINES, is_text=True)
PASTED_TEXT = Format(
    "pasted text",
    _is_plain_text,
    partial(delimited.parts, pasted=True),
    ("separator", "header_row"),
)


def format_of(data: bytes) -> Format | None:
    """A file's format, or None for an archive. Raises `UnsupportedError` for other known kinds."""
    for candidate in FORMATS:
        if candidate.signature(data):
            return candidate
    if other := unsupported.identify(data):
        other.refuse()
    return None if archives.is_archive(data) else TEXT
