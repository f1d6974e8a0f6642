"""Find the tables in JSON and JSON Lines: lists of records, of rows, or of a column's values."""

import json
import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from jbcore.data.formats.parts import Body, Part
from jbcore.data.formats.signatures import (
    text_starts_with,
)
from jbcore.data.grid import ColumnSet, Grid
from jbcore.data.limits import LimitError, check_rows, check_size
from jbcore.data.messages import Log
from jbcore.data.options import DataError, NoNumbersError, ReadOptions
from jbcore.data.values.cells import Cells
from jbcore.data.values.column import Column
from jbcore.data.values.kinds import Kind
from jbcore.data.values.notation import kind_of_text

Maker = Callable[[], list[Column] | Grid]

NOTEBOOK_KEYS = rb'"cells":\s*\[\s*\{\s*"(?:cell_type|attachments)"'
SIGNATURE = text_starts_with(
    rb"(?:\[\s*)?\{\s*+(?!" + NOTEBOOK_KEYS + rb')["}]|\[\s*\[|\[[-\d"][^\n\]]*,[^\n\]]*\]\s*\n\['
)

_TOP = "top level"
_DEEPEST = 50
_TOO_DEEP = f"The JSON is nested deeper than the limit of {_DEEPEST} levels."
_BETWEEN = re.compile(r"[\s,]*")
# The first group passes over whole characters and escaped backslashes.
_LONE_SURROGATE = re.compile(r"(?i)(\\\\|\\ud[89ab]\w\w\\ud[c-f]\w\w)|\\ud[89a-f]\w\w")
_PROBE = 100


def parts(data: bytes, options: ReadOptions, log: Log) -> list[Part]:
    """A part for each table, named by its path such as "result.rows"."""
    documents = list(_documents(_LONE_SURROGATE.sub(lambda m: m[1] or "?", data.decode())))
    tables = dict(_search(documents[0] if len(documents) == 1 else documents, "", 0))
    if not tables:
        raise NoNumbersError("The JSON holds no list of records, rows or numbers.")
    is_only = len(tables) == 1 and options.sheet is None  # Then there is nothing to choose by name.
    return [Part("" if is_only else path, partial(_load, maker)) for path, maker in tables.items()]


def _load(maker: Maker, log: Log) -> Body:
    table = maker()
    return [table] if isinstance(table, Grid) else ColumnSet.of(table)


def _documents(text: str) -> Iterator[Any]:
    decoder, end = json.JSONDecoder(strict=False), 0
    try:
        while (between := _BETWEEN.match(text, end)) and between.end() < len(text):
            document, end = decoder.raw_decode(text, between.end())
            yield document
    except json.JSONDecodeError as error:
        raise DataError(
            f"The JSON is not valid in line {error.lineno:,}, at character {error.colno:,}. "
            "It may be cut off."
        ) from None
    except RecursionError:
        raise LimitError(_TOO_DEEP) from None
    except ValueError:
        raise LimitError("The JSON holds a number past the limit of 4,300 digits.") from None


def _search(node: Any, path: str, depth: int) -> Iterator[tuple[str, Maker]]:
    if depth > _DEEPEST:
        raise LimitError(_TOO_DEEP)
    if not isinstance(node, dict | list) or not node:
        return
    if maker := _from_list(node, path) if isinstance(node, list) else _from_mapping(node):
        yield path or _TOP, maker
        if isinstance(node, list) and len(node) > 1:
            return
    for key, inner in node.items() if isinstance(node, dict) else enumerate(node, 1):
        if not (maker and _holds_only(inner, None)):
            yield from _search(inner, f"{path}.{key}".lstrip("."), depth + 1)


def _holds_only(node: Any, kind: type | None) -> bool:
    """Whether a list or an object holds only things of one kind; None stands for single values."""
    if not isinstance(node, dict | list) or not node:
        return False
    kinds = set(map(type, node.values() if isinstance(node, dict) else node))
    return kinds - {type(None)} == {kind} if kind else not kinds & {dict, list}


def _from_list(items: list[Any], path: str) -> Maker | None:
    if _holds_only(items, dict):
        return partial(_from_records, items)
    if _holds_only(items, list) and all(_holds_only(row, None) for row in items[:_PROBE] if row):
        return partial(Grid.of_values, [row or [] for row in items])
    return partial(_columns, {path: items}) if _holds_only(items, None) else None


def _from_mapping(node: dict[str, Any]) -> Maker | None:
    return _names_and_rows(node) or _mappings_by_key(node) or _lists_by_name(node)


def _names_and_rows(node: dict[str, Any]) -> Maker | None:
    """As in {"columns": ["x", "y"], "data": [[1, 2], [3, 4]]}."""
    rows = node.get("data", node.get("rows"))
    for key in ("columns", "fields", "column_names", "header", "headers"):
        names = node.get(key)
        if isinstance(names, list) and isinstance(rows, list) and _holds_only(rows, list):
            named = [str(n.get("name", "") if isinstance(n, dict) else n) for n in names]
            return partial(_from_rows, named, rows, node.get("index"))
    return None


def _mappings_by_key(node: dict[str, Any]) -> Maker | None:
    """Values or records by date or number, or columns that are such, as pandas writes them."""
    if not _holds_only(node, dict):
        is_series = _are_row_keys(node) and _holds_only(node, None)
        return partial(_keyed, list(node), {"value": list(node.values())}) if is_series else None
    first = list(node.values())[:_PROBE]
    is_flat = all(_holds_only(value, None) for value in first if value)
    if is_flat and all(node.values()) and _are_row_keys(first[0]):
        keys = list(dict.fromkeys(key for column in node.values() for key in column))
        check_size(len(keys), len(node))
        return partial(_keyed, keys, {n: list(map(c.get, keys)) for n, c in node.items()})
    are_alike = len(node) > 1 and len({tuple(value or ()) for value in first}) == 1
    if _are_row_keys(node) or (is_flat and are_alike):
        return partial(_from_records, list(node.values()), list(node))
    return None


def _are_row_keys(node: dict[str, Any]) -> bool:
    return all(kind_of_text(key) in (Kind.NUMBER, Kind.DATE) for key in list(node)[:_PROBE])


def _lists_by_name(node: dict[str, Any]) -> Maker | None:
    """As in {"x": [1, 3], "y": [2, 4]}, unless there are records beside the lists."""
    lists = {k: v for k, v in node.items() if isinstance(v, list) and _holds_only(v, None)}
    if not lists or any(_holds_only(value, dict) for value in node.values()):
        return None
    return partial(_columns, lists)


def _from_rows(names: list[str], rows: list[Any], index: Any) -> list[Column]:
    if any(len(row or ()) != len(names) for row in rows):
        raise DataError(f"Not every row of the JSON has a value for its {len(names):,} names.")
    columns = [Column(name, Cells.of_values([r[j] for r in rows])) for j, name in enumerate(names)]
    indexed = isinstance(index, list) and len(index) == len(rows)
    return [*_keyed(index, {}), *columns] if indexed else columns


def _from_records(records: list[Any], keys: list[str] | None = None) -> list[Column]:
    check_rows(len(records))
    flat = [dict(_fields(record or {}, "", 0)) for record in records]
    names = dict.fromkeys(name for record in flat for name in record)
    check_size(len(flat), len(names))
    columns = {name: [record.get(name) for record in flat] for name in names}
    return _keyed(keys, columns) if keys else _columns(columns)


def _fields(record: dict[str, Any], prefix: str, depth: int) -> Iterator[tuple[str, Any]]:
    """A record's values, with those of records inside it under names such as "size.width"."""
    if depth > _DEEPEST:
        raise LimitError(_TOO_DEEP)
    for key, value in record.items():
        if type(value) is dict:
            yield from _fields(value, f"{prefix}{key}.", depth + 1)
        else:
            yield prefix + key, value


def _keyed(keys: list[Any], columns: dict[str, list[Any]]) -> list[Column]:
    return [Column("", Cells.of_values(keys), is_index=True), *_columns(columns)]


def _columns(columns: dict[str, list[Any]]) -> list[Column]:
    length = max(map(len, columns.values()), default=0)
    check_size(length, len(columns))
    return [
        Column(name, Cells.of_values(values + [None] * (length - len(values))))
        for name, values in columns.items()
    ]
