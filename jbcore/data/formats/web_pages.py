"""The tables of a web page, as a browser shows them. Nothing is fetched and no script runs."""

import codecs
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from jbcore.data.formats.parts import Part, parsing, single
from jbcore.data.formats.signatures import (
    XML_PROLOG,
    text_starts_with,
)
from jbcore.data.grid import Grid, Span
from jbcore.data.limits import MAX_SHEET_CELLS, LimitError, check_size
from jbcore.data.messages import Log, Severity
from jbcore.data.options import ReadOptions, UnsupportedError

_TAGS = rb"!doctype\s+html|html|head|body|meta|table|div|style|script|link|h[1-6]|center|p>|br"
# Not "<table>,<x>", which is a header row.
SIGNATURE = text_starts_with(
    XML_PROLOG + rb"<(?:" + _TAGS + rb")(?:[\s/]|>(?![,;\t]<)|(?<=>)(?![,;\t]<))"
)

_HEAD = 4096  # Bytes in which a page names its encoding.
_WIDEST_SPAN, _TALLEST_SPAN = 1000, 65_534  # As the HTML standard says.
_CHARSET = re.compile(rb"""<(?:meta[^>]+charset|\?xml[^>]+encoding)\s*=\s*["']?([\w-]+)""", re.I)
# Browsers read these names as the larger code pages of Windows.
_WIDER = {"iso8859-1": "cp1252", "ascii": "cp1252", "shift_jis": "cp932", "gb2312": "gb18030"}
_HIDDEN = re.compile(r"display\s*:\s*none", re.IGNORECASE)
_FOOTNOTE = re.compile(r"(\d[.,]\d+)\^(\d\d?)\s*$")  # A table holds no power of 53.4.
_BREAKS = {"br", "p", "div", "li", "hr"}
_BREAK = "\x1e"


def declared_encoding(data: bytes) -> str | None:
    """The encoding that a page names, unless a program has since saved it as Unicode."""
    if (match := _CHARSET.search(data[:_HEAD])) and not data.startswith(codecs.BOM_UTF8):
        with suppress(LookupError, UnicodeError):
            name = codecs.lookup(match[1].decode()).name
            data.decode(name := _WIDER.get(name, name))
            with suppress(UnicodeError):
                data.decode()
                return None
            return None if name.startswith("utf") else name
    return None


def parts(text: bytes, options: ReadOptions, log: Log) -> list[Part]:
    """One part, with a grid for each table. Rows are counted within their table."""
    from lxml import etree

    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True)
    with parsing("web page"):
        root = etree.fromstring(text, parser)
    if any(error.level_name == "FATAL" for error in parser.error_log):  # It would stop there.
        raise LimitError("The web page is past the limit of 256 nested tags, or of 10 MB in one.")
    tables = [] if root is None else list(root.iter("table"))
    if not tables:
        raise UnsupportedError(
            "This web page holds no table. If it should be a data file, download that again."
        )
    if len(re.findall(rb"(?i)</table", text)) < len(tables):
        log.add(
            Severity.MISREAD,
            "cut-off",
            "A table of the web page has no end. The file may be cut off.",
        )
    grids, cells = [], 0
    for table in tables:
        grids.append(grid := _grid(table))
        cells += len(grid.rows) * len(grid.columns)
        check_size(cells, 1, MAX_SHEET_CELLS, exact=table is tables[-1])
    return single(grids)


def _grid(table: Any) -> Grid:
    rows = [row for row in table.iter("tr") if next(row.iterancestors("table")) is table]
    rows.sort(key=lambda row: row.getparent().tag == "tfoot")  # It may be written first.
    records: list[list[object]] = []
    spans: list[Span] = []
    covered: dict[int, int] = {}  # The last row that a cell from above takes, by column.
    header, heading = None, True
    for number, row in enumerate(rows):
        record: list[object] = []
        cells = [cell for cell in row if cell.tag in ("td", "th")]
        for cell in cells:
            while covered.get(len(record), -1) >= number:
                record.append("")
            across, down = (
                _span(cell, "colspan", _WIDEST_SPAN) or 1,
                _span(cell, "rowspan", _TALLEST_SPAN),
            )
            if down != 1:
                last = min(number + (down or len(rows)), len(rows)) - 1
                spans.append(Span(number, last, len(record)))
                covered.update(dict.fromkeys(range(len(record), len(record) + across), last))
            record += [_text(cell), *[""] * (across - 1)]
            check_size(len(rows), len(record), MAX_SHEET_CELLS, exact=False)
        records.append(record)
        heading &= row.getparent().tag == "thead" or all(cell.tag == "th" for cell in cells)
        header = number if heading and cells else header
    grid = Grid.of_values(records, spans)
    caption = table.find("caption")
    return replace(grid, header=header, title="" if caption is None else _text(caption))


def _span(cell: Any, name: str, most: int) -> int:
    digits = re.match(r"\s*(\d{1,9})", cell.get(name) or "")
    return min(int(digits[1]), most) if digits else 1


def _text(cell: Any) -> str:
    text = "".join(_pieces(cell)) if len(cell) else cell.text or ""
    if _BREAK in text:  # Numbers on two lines are not one number with a space in it.
        text = re.sub(rf"(?<=\d) *{_BREAK}\s*(?=\d)", "; ", text)
    return " ".join(_FOOTNOTE.sub(r"\1[\2]", text).split())


def _pieces(element: Any) -> Iterator[str]:
    yield element.text or ""
    for child in element:
        if child.tag == "sup":
            yield _superscript(child)
        elif child.tag not in ("table", "script", "style") and not _is_hidden(child):
            edge = _BREAK if child.tag in _BREAKS else ""
            yield from (edge, *_pieces(child), edge)
        yield child.tail or ""


def _superscript(element: Any) -> str:
    """A power as "^2", the "th" of an ordinal as it is, and a footnote's mark as nothing."""
    mark = "".join(element.itertext()).strip()
    if re.fullmatch(r"[-−]?\d+", mark) and element.find("a") is None:
        return f"^{mark}"
    return mark if len(mark) > 1 and not len(element) else ""


def _is_hidden(element: Any) -> bool:
    return element.get("hidden") is not None or bool(_HIDDEN.search(element.get("style") or ""))
