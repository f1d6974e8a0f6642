"""R's rds and RData files. Each data frame, matrix, vector or list of vectors is a part.

`rdata` parses the file. Its conversion is not used: that fails as a whole on one odd object, keeps
only the last of two columns of one name, and takes dates for numbers.
"""

import warnings
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
import pyarrow as pa

from jbcore.core.formatting import quoted
from jbcore.data.formats.arrays import column_names, side_by_side, table_shape
from jbcore.data.formats.parts import Part, parsing
from jbcore.data.formats.signatures import starts_with
from jbcore.data.formats.typed import calendar_column, typed_column
from jbcore.data.grid import ColumnSet
from jbcore.data.limits import check_size
from jbcore.data.messages import Log
from jbcore.data.options import DataError, NoNumbersError, ReadOptions
from jbcore.data.values.cells import NOT_SINGLE, Cells
from jbcore.data.values.column import Column

_is_workspace = starts_with(rb"RD[XAB][23]\r?\n[XAB]\r?\n")
SIGNATURE = starts_with(
    rb"RD[XAB][23]\r?\n[XAB]\r?\n|X\n\0\0\0[\x02\x03]|B\n[\x02\x03]\0\0\0"
    rb"|A\r?\n[23]\r?\n\d{6}\r?\n(?:131840|197888)\r?\n"  # The last is the oldest R that reads it.
)

_VECTORS = ("LGL", "INT", "REAL", "STR")
_DEEPEST = 3  # Lists within lists.
_MICROSECONDS = {"Date": 86_400e6, "POSIXct": 1e6}
_LATIN_1 = 1 << 2  # A flag on a string.
_MISSING_INTEGER64 = np.iinfo(np.int64).min


@dataclass(frozen=True)
class _Object:
    """An R object as `rdata` parses it, and the encoding of strings that are not UTF-8."""

    node: Any
    encoding: str

    def _wrap(self, node: Any) -> "_Object":
        return _Object(node.referenced_object or node, self.encoding)

    @property
    def type(self) -> str:
        return str(self.node.info.type.name)

    def pairs(self) -> Iterator[tuple[str, "_Object"]]:
        """The names and values of a pairlist."""
        node = self.node
        while node is not None and node.info.type.name == "LIST":
            yield self._text(self._wrap(node.tag).node.value) or "", self._wrap(node.value[0])
            node = node.value[1]

    def items(self) -> list[tuple[str, "_Object"]]:
        """The names and values of a list."""
        names = self.texts_of("names") or [""] * len(self.node.value)
        return list(zip(names, map(self._wrap, self.node.value), strict=True))

    @cached_property
    def attributes(self) -> dict[str, "_Object"]:
        return dict(_Object(self.node.attributes, self.encoding).pairs())

    @cached_property
    def classes(self) -> list[str]:
        return self.texts_of("class")

    def texts_of(self, attribute: str) -> list[str]:
        return self.attributes[attribute].texts() if attribute in self.attributes else []

    def texts(self) -> list[str]:
        return [text or "" for text in self.array().to_pylist()] if self.type == "STR" else []

    def array(self) -> pa.Array:
        """A vector's elements, with nulls for NA."""
        if self.type == "STR":
            return pa.array(map(self._text, self.node.value), pa.string())
        values = np.ma.getdata(self.node.value)
        values = values.astype(values.dtype.newbyteorder("="))
        if "integer64" in self.classes:  # The bit64 package keeps them in the bytes of doubles.
            return pa.array(values.view(np.int64), mask=values.view(np.int64) == _MISSING_INTEGER64)
        return pa.array(values, mask=np.ma.getmaskarray(self.node.value) | np.isnan(values))

    def _text(self, string: Any) -> str | None:
        if string.value is None:
            return None
        if string.info.gp & _LATIN_1:
            return str(string.value.decode("cp1252", "replace"))
        with suppress(UnicodeDecodeError):
            return str(string.value.decode())
        return str(string.value.decode(self.encoding, "replace"))


def parts(data: bytes, options: ReadOptions, log: Log) -> list[Part]:
    from rdata.parser import parse_data

    if options.encoding and not _is_known(options.encoding):
        raise DataError(f"The encoding {quoted(options.encoding)} is not known. Try cp1252.")
    with parsing("R file"), warnings.catch_warnings(action="ignore"):
        try:
            parsed = parse_data(data)
        except (NotImplementedError, RecursionError):
            raise DataError(
                "The R file holds an object that cannot be read, or too many, or is damaged. Save "
                "the data frame alone, with saveRDS."
            ) from None
        native = parsed.extra.encoding or ""
        root = _Object(
            parsed.object, options.encoding or (native if _is_known(native) else "cp1252")
        )
        objects = root.pairs() if _is_workspace(data) else [("", root)]
        visible = [(name, value) for name, value in objects if not name.startswith(".")]
        visible.sort(key=lambda named: "data.frame" not in named[1].classes)  # Those come first.
        found = [part for name, value in visible for part in _parts(name, value)]
    if not found:
        raise NoNumbersError("The R file holds no data frame, matrix or vector.")
    return sorted(found, key=lambda part: part.is_minor)


def _is_known(encoding: str) -> bool:
    try:
        b"a".decode(encoding, "replace")
    except (LookupError, ValueError):
        return False
    return True


def _parts(name: str, value: _Object, depth: int = 0, in_model: bool = False) -> Iterator[Part]:
    """The tables in an object. A list with a class of its own is a model or a test's result."""
    if value.type in _VECTORS or _is_table(value):
        yield Part(name, partial(_load, name, value), is_minor=in_model)
    elif value.type == "VEC" and depth < _DEEPEST:
        for place, (key, inner) in enumerate(value.items(), 1):
            path = f"{name}${key or place}".removeprefix("$")
            yield from _parts(path, inner, depth + 1, in_model or bool(value.classes))


def _is_table(value: _Object) -> bool:
    if value.type != "VEC" or value.classes:
        return value.type == "VEC" and "data.frame" in value.classes
    return all(
        inner.type in _VECTORS and "dim" not in inner.attributes for _, inner in value.items()
    )


def _load(name: str, value: _Object, log: Log) -> ColumnSet:
    with parsing("R file"):
        columns = _columns("" if value.type == "VEC" else name, value)
        index = [replace(column, name="", is_index=True) for column in _index(value)]
        return ColumnSet.of(side_by_side([*index, *columns]))


def _columns(name: str, value: _Object) -> list[Column]:
    """The columns of a vector, a matrix or a table. `name` is "" for the object as a whole."""
    if _is_table(value) and (not name or value.classes):
        check_size(1, len(value.node.value))
        prefix = f"{name}." if name else ""
        items = [
            (prefix + key or str(place), inner)
            for place, (key, inner) in enumerate(value.items(), 1)
        ]
        return [column for key, inner in items for column in _columns(key, inner)]
    if value.type not in _VECTORS:
        return [Column(name, Cells.of_values([NOT_SINGLE]))]
    shape = (
        value.attributes["dim"].node.value if "dim" in value.attributes else [len(value.node.value)]
    )
    n_rows, n_columns = table_shape(shape)
    names = _dimension_names(value, 1)
    if len(names) != n_columns or (name and n_columns == 1):
        names = column_names(name, n_columns)
    array = value.array()
    return [_column(text, array.slice(j * n_rows, n_rows), value) for j, text in enumerate(names)]


def _column(name: str, array: pa.Array, value: _Object) -> Column:
    """A column of a vector's elements, as its class says they are meant."""
    if "factor" in value.classes:
        levels = pa.array(["", *value.texts_of("levels")], pa.string())  # Codes count from 1.
        return replace(typed_column(name, levels.take(array)), nominal=True, is_label=True)
    for kind in value.classes:
        if kind in _MICROSECONDS:
            return _dates(name, array, kind)
    column = typed_column(name, array)
    if not any(kind.endswith("labelled") for kind in value.classes) or column.cells.stored is None:
        return column
    return _with_haven_labels(column, column.cells.stored, value.attributes)


def _dates(name: str, array: pa.Array, kind: str) -> Column:
    counts = array.cast(pa.float64()).to_numpy(zero_copy_only=False) * _MICROSECONDS[kind]
    known = np.isfinite(counts)
    stamps = np.where(known, np.round(counts), 0).astype(np.int64)
    return typed_column(name, pa.array(stamps, pa.timestamp("us"), mask=~known))


def _with_haven_labels(column: Column, values: Any, attributes: dict[str, _Object]) -> Column:
    """The value labels and missing codes that came with a column from SPSS or Stata."""
    missing = np.zeros(len(values), bool)
    if codes := attributes.get("na_values"):
        missing |= np.isin(values, codes.node.value)
    if span := attributes.get("na_range"):
        missing |= (values >= span.node.value[0]) & (values <= span.node.value[1])
    labels = {}
    if coded := attributes.get("labels"):
        labels = dict(zip(coded.array().to_pylist(), coded.texts_of("names"), strict=False))
    return replace(column, value_labels=labels, declared_missing=missing)


def _dimension_names(value: _Object, axis: int) -> list[str]:
    names = value.attributes["dimnames"].items() if "dimnames" in value.attributes else []
    return names[axis][1].texts() if axis < len(names) else []


def _index(value: _Object) -> list[Column]:
    """The dates of a ts, zoo or xts series, or the names of the rows."""
    if "tsp" in value.attributes:
        start, end, frequency = value.attributes["tsp"].node.value
        length = round((end - start) * frequency) + 1
        return calendar_column(round(start * frequency), frequency, length)
    if "zoo" in value.classes and (times := value.attributes["index"]).type in _VECTORS:
        if "xts" in value.classes:
            return [_dates("", times.array(), "POSIXct")]
        return [_column("", times.array(), times)]
    names = value.texts_of("row.names") or _dimension_names(value, 0)
    return [Column("", Cells.of_values(names))] if len(names) > 1 else []
