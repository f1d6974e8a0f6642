"""Read delimited text."""

import re

from jbcore.core.formatting import quoted
from jbcore.data.aligned import realign
from jbcore.data.assembly import assemble, locate
from jbcore.data.contents import Contents
from jbcore.data.delimited import declared_separator, split_text, without_wrapping
from jbcore.data.lists import read_list
from jbcore.data.options import (
    NO_SEPARATOR,
    SEPARATOR_NAMES,
    SPACES,
    DataError,
    ReadOptions,
    Remarks,
)
from jbcore.data.separators import detect_separator, probe_lines

_MARKUP = re.compile(rb"\s*<(?:!doctype|\?xml|html|table|head|body|meta)", re.IGNORECASE)
_JSON = re.compile(rb'\s*(?:\[\s*)?\{\s*"|\s*\[\s*\[')
_TAIL = 16_384


def read_delimited(
    data: bytes, options: ReadOptions, remarks: Remarks, *, pasted: bool
) -> Contents:
    """Read UTF-8 text whose lines end in line feeds."""
    for pattern, what in ((_MARKUP, "a web page or XML"), (_JSON, "JSON")):
        if pattern.match(data):
            raise DataError(f"This is {what}, which cannot be read. Save the table as CSV or xlsx.")
    declared, data = declared_separator(data)
    if not re.search(r"\S", data[:4096].decode(errors="ignore")) and not data.decode().strip():
        raise DataError("There is nothing to read: the text is empty.")
    if grid := read_list(data, options, pasted, remarks):
        return assemble(*locate(grid, options), options, remarks)
    separator = options.separator or declared
    if separator is None:
        data = without_wrapping(data, remarks)
        separator = detect_separator(probe_lines(data), options.decimal, remarks)
    remarks.notes.append(
        "Each line is one field."
        if separator == NO_SEPARATOR
        else f"The separator is {SEPARATOR_NAMES.get(separator, quoted(separator))}."
    )
    grid, layouts = locate(split_text(data, separator, remarks), options)
    if separator == SPACES and (
        aligned := realign(data, grid, layouts[options.table - 1], remarks)
    ):
        grid, layouts = locate(aligned, options)
    contents = assemble(grid, layouts, options, remarks)
    if pasted and len(contents.columns) > 2 and layouts[options.table - 1].header is None:
        remarks.notes.append("If all these numbers are one sample, put them on one line.")
    if not pasted:
        _doubt_end(data, remarks)
    return contents


def _doubt_end(data: bytes, remarks: Remarks) -> None:
    """A download that stops inside its last number leaves a number all the same."""
    *before, last = data[-_TAIL:].decode(errors="ignore").split("\n")[-20:]
    decimals = {_decimals(line) for line in before[1:]}
    unfinished = last[-1:].isdigit() or last[-1:] == "."
    if unfinished and len(before) > 8 and len(decimals) == 1 and _decimals(last) < min(decimals):
        remarks.warnings.append(
            f"The last row, {quoted(last)}, ends with fewer decimals than those before it and "
            "without a line break. It was kept, but the file may be cut off."
        )


def _decimals(line: str) -> int:
    match = re.search(r"\.(\d+)$", line[-40:])
    return len(match[1]) if match else 0
