"""Durations such as 1:23.4 or 2:09:37, in seconds."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from jbcore.core.arrays import Floats, Mask
from jbcore.core.formatting import number_text, quoted
from jbcore.data.messages import Log, Severity
from jbcore.data.values import names
from jbcore.data.values.cells import Cells
from jbcore.data.values.column import Column
from jbcore.data.values.date_notation import DURATIONS, is_duration
from jbcore.data.values.kinds import Kind

_SECONDS = {"d": 86_400, "h": 3600, "m": 60, "s": 1}
_SIXTY = 60  # Seconds in a minute, and minutes in an hour.
_DIGITS_KEPT = 9  # Nanoseconds; beyond them is only the error of adding up the parts.


def holds_durations(cells: Cells) -> bool:
    """Whether the cells can be durations. Among them 58.3 is one too, as beside 1:01.2."""
    shapes = cells.shapes_of(Kind.DATE)
    timed = [code for code, shape in shapes.items() if is_duration(shape)]
    if cells.main_kind == Kind.DATE:
        return bool(cells.shape_counts[timed].sum() > cells.count(Kind.DATE) / 2)
    precise = any(re.fullmatch(r"\s*9+:99[.,]9+\s*", shapes[code]) for code in timed)
    return cells.main_kind == Kind.NUMBER and precise


def in_seconds(column: Column) -> Column:
    """The column with its durations as numbers of seconds."""
    cells, log = column.cells, Log(column.messages)
    hours_first = names.names_hours(column.name)
    seconds = seconds_in(cells, hours_first)
    read: Mask = ~np.isnan(seconds)
    if not read.any():
        return column
    first = int(np.argmax(read))
    example = f"{quoted(cells.text(first))} is {number_text(seconds[first])}"
    log.note("durations", f"Durations were read in seconds: {example}.")
    shapes = cells.shapes_of(Kind.DATE).values()
    if any(re.search("[*†‡#]", shape) for shape in shapes):
        log.note("flags", "Flags after durations were ignored.")
    has_two_parts = all(re.fullmatch(r"[^:]*:99\W*", shape) for shape in shapes)
    if has_two_parts and not (hours_first or names.names_minutes(column.name)):
        log.add(
            Severity.MINOR,
            "minutes-or-hours",
            f"Durations were read as minutes and seconds: {example}. If they are hours and "
            "minutes, the values are in minutes; the test is the same.",
        )
    return replace(column, cells=cells.with_numbers(seconds), in_seconds=True, messages=tuple(log))


def seconds_in(cells: Cells, hours_first: bool) -> Floats:
    """Each cell in seconds, or NaN if it is no duration. `hours_first` says how to read 7:30."""
    seconds = np.full(len(cells), np.nan)
    for form in DURATIONS:
        chosen = cells.where(Kind.DATE, re.compile(form, re.IGNORECASE).fullmatch) & np.isnan(
            seconds
        )
        if not chosen.any():
            continue
        texts = pc.replace_substring_regex(cells.texts.filter(chosen), r"\pZ", " ")
        found = pc.extract_regex(texts, f"(?i)^{form}$")
        parts = {field.name: found.field(field.name) for field in found.type}
        amounts = {name: _amounts(parts[name]) for name in parts.keys() & _SECONDS.keys()}
        total = sum(amounts[name] * _SECONDS[name] for name in sorted(amounts.keys() - {"d"}))
        if ":" in form:
            has_hours = _given(parts["h"])
            impossible = (amounts["s"] >= _SIXTY) | (has_hours & (amounts["m"] >= _SIXTY))
            total = np.where(impossible, np.nan, total)
            total = np.where(hours_first & ~has_hours, _SIXTY * total, total)
        sign = np.where(_given(parts["minus"]), -1, 1)
        days = amounts.get("d", 0.0) * _SECONDS["d"]
        # Python writes one minute below zero as "-1 day, 23:59:00".
        total = sign * days + total * np.where((":" in form) & (days > 0), 1, sign)
        seconds[chosen] = np.where(
            np.asarray(found.is_valid()), np.round(total, _DIGITS_KEPT), np.nan
        )
    return seconds


def _given(texts: pa.Array) -> Mask:
    return np.asarray(pc.not_equal(texts, "").fill_null(False))


def _amounts(texts: pa.Array) -> Floats:
    pointed = pc.replace_substring(pc.if_else(_given(texts), texts, "0"), ",", ".")
    return np.asarray(pointed.cast(pa.float64()))
