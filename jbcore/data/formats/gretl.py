"""gretl's gdt files, which are XML with a line of numbers for each observation."""

import io
import re
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from jbcore.core.arrays import Floats
from jbcore.data.formats import safe_xml, unsupported
from jbcore.data.formats.parts import Part, parsing, single
from jbcore.data.formats.signatures import XML_PROLOG, text_starts_with
from jbcore.data.formats.typed import calendar_column, typed_column
from jbcore.data.grid import ColumnSet
from jbcore.data.limits import check_rows, check_size
from jbcore.data.messages import Log
from jbcore.data.options import ReadOptions
from jbcore.data.values.cells import Cells
from jbcore.data.values.column import Column

SIGNATURE = text_starts_with(XML_PROLOG + rb"<(?:!doctype\s+)?gretldata[\s>]")

_TAGS = ("variable", "obs", "valstrings", "gretldata")
_WEEKDAYS = {5: "1111100", 6: "1111110", 7: "1111111"}  # By the frequency of daily data.
_WEEKLY = 52


def parts(data: bytes, options: ReadOptions, log: Log) -> list[Part]:
    with parsing("gretl file"):
        return single(ColumnSet.of(_columns(data)))


def _columns(data: bytes) -> list[Column]:
    variables, rows, labels, strings, root = [], [], [], {}, {}
    for element in safe_xml.elements(io.BytesIO(data), _TAGS):
        if element.tag == "variable":
            variables.append(dict(element.attrib))
        elif element.tag == "obs":
            rows.append(np.array((element.text or "").replace("NA", "nan").split(), np.float64))
            labels.append(element.get("label", ""))
        elif element.tag == "valstrings":
            strings[element.get("owner")] = re.findall(r'"((?:[^"\\]|\\.)*)"', element.text or "")
        else:
            root = dict(element.attrib)
        element.clear()
    if "binary" in root:
        unsupported.GRETL_BINARY.refuse()
    check_rows(len(rows))
    check_size(len(rows), len(variables))
    values = np.array(rows).reshape(len(rows), len(variables))
    series = [
        _series(variable, values[:, place], strings.get(variable["name"], []))
        for place, variable in enumerate(variables)
    ]
    return [*(replace(index, is_index=True) for index in _index(root, labels)), *series]


def _series(variable: dict[str, str], values: Floats, strings: list[str]) -> Column:
    return Column(
        variable["name"],
        Cells.of_numbers(values.copy()),
        aliases=(variable.get("label", ""),),
        value_labels={float(code): text for code, text in enumerate(strings, 1)},
        nominal=bool(strings),
        is_label=bool(strings),
    )


def _index(root: dict[str, Any], labels: list[str]) -> list[Column]:
    """What names the rows: their own labels, the units of a panel, or the dates of a series."""
    if any(labels):
        return [Column("", Cells.of_values(labels))]
    steps, start = np.arange(len(labels)), root.get("startobs", "")
    frequency = int(root["frequency"]) if root.get("frequency", "").isdecimal() else 1
    if root.get("type") == "stacked-time-series":
        return [Column("unit", Cells.of_numbers((steps // frequency + 1).astype(np.float64)))]
    if root.get("type") != "time-series":
        return []
    if period := re.fullmatch(r"(\d{4})(?:[:.](\d\d?))?", start):
        first = int(period[1]) * frequency + int(period[2] or 1) - 1
        return calendar_column(first, frequency, len(labels))
    if not re.fullmatch(r"\d{4}[-/]\d\d[-/]\d\d", start):
        return []
    day = np.datetime64(start.replace("/", "-"))
    if frequency in _WEEKDAYS:
        days = np.busday_offset(day, steps, "forward", _WEEKDAYS[frequency])
        return [typed_column("", pa.array(days))]
    return [typed_column("", pa.array(day + 7 * steps))] if frequency == _WEEKLY else []
