"""Durations such as 1:23.4 or 2:09:37, in seconds, and how they differ from times of day."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from jbcore.core.arrays import Floats, Mask
from jbcore.core.formatting import number_text, quoted
from jbcore.data.options import Remarks
from jbcore.data.values.cells import Cells
from jbcore.data.values.column import Column
from jbcore.data.values.date_notation import DURATIONS, is_duration, is_plain_clock
from jbcore.data.values.notation import DATE, NUMBER

_SECONDS = {"d": 86_400, "h": 3600, "m": 60, "s": 1}
_TIME_OF_DAY = re.compile(
    r"(?:.*[\W_])?(?:time|zeit|hour|heure|hora|ora|tijd|czas|start|end|utc|gmt|clock|timestamp"
    r"|uhrzeit|时间|時間|時刻|시간|время|)(?:[\W_].*)?",
    re.IGNORECASE,
)
_SPAN = re.compile(
    r"dur[aé]|dauer|elapsed|length|finish|\blap|split|pace|\bnet|chip|gun|result|total|moving"
    r"|(?:run|wait|race|sleep|response|reaction|travel).?(?:ing.?)?time",
    re.IGNORECASE,
)
_HOURS = re.compile(r"h+:mm(?!:)|\bhours?\b|\bhrs?\b|\(h\)|stunden", re.IGNORECASE)
_MINUTES = re.compile(r"m+:ss|\bmin", re.IGNORECASE)


def with_durations(columns: list[Column]) -> list[Column]:
    """The columns, with those that hold durations turned into seconds."""
    timed = [holds_durations(column.cells) for column in columns]
    others = [c.cells.main_kind for c, is_timed in zip(columns, timed, strict=True) if not is_timed]
    return [
        in_seconds(column)
        if is_timed and not (NUMBER in others and _tells_time(column, DATE in others, place))
        else column
        for place, (column, is_timed) in enumerate(zip(columns, timed, strict=True))
    ]


def holds_durations(cells: Cells) -> bool:
    """Whether the cells can be durations. Among them 58.3 is one too, as beside 1:01.2."""
    shapes = cells.shapes_of(DATE)
    timed = [code for code, shape in shapes.items() if is_duration(shape)]
    if cells.main_kind == DATE:
        return bool(2 * cells.shape_counts[timed].sum() > cells.count(DATE))
    precise = any(re.fullmatch(r"\s*9+:99[.,]9+\s*", shapes[code]) for code in timed)
    return cells.main_kind == NUMBER and precise


def _tells_time(column: Column, dated: bool, place: int) -> bool:
    """Whether a column says when the other columns were observed."""
    cells = column.cells.take(np.arange(min(len(column.cells), 2000)))
    shapes = cells.shapes_of(DATE).values()
    seconds = _seconds(cells, hours_first=True)
    steps = np.diff(seconds[~np.isnan(seconds)])
    if len(steps) > 2 and steps[0] and np.mean(steps == np.median(steps)) > 0.8:
        return True
    clocks = all(map(is_plain_clock, shapes)) and not np.any(seconds >= _SECONDS["d"])
    if not clocks or _SPAN.search(column.name):
        return False
    named = not column.named or bool(_TIME_OF_DAY.fullmatch(column.name))
    turns = min(np.count_nonzero(steps < 0), np.count_nonzero(steps > 0))
    return named and (dated or (place == 0 and int(turns) <= 1))


def in_seconds(column: Column) -> Column:
    cells, remarks = column.cells, Remarks()
    hours_first = bool(_HOURS.search(column.name))
    seconds = _seconds(cells, hours_first)
    read: Mask = ~np.isnan(seconds)
    if not read.any():
        return column
    first = int(np.argmax(read))
    example = f"{quoted(cells.text(first))} is {number_text(seconds[first])}"
    remarks.notes.append(f"Durations were read in seconds: {example}.")
    if any(re.search("[*†‡#]", shape) for shape in cells.shapes_of(DATE).values()):
        remarks.notes.append("Flags after durations were ignored.")
    unclear = all(re.fullmatch(r"[^:]*:99\W*", shape) for shape in cells.shapes_of(DATE).values())
    if unclear and not (hours_first or _MINUTES.search(column.name)):
        remarks.asides.append(
            f"Durations were read as minutes and seconds: {example}. If they are hours and "
            "minutes, the values are in minutes; the test is the same."
        )
    remarks.prepend(column.remarks)
    return replace(column, cells=cells.with_numbers(seconds), in_seconds=True, remarks=remarks)


def _seconds(cells: Cells, hours_first: bool) -> Floats:
    """NaN where a cell is no duration. `hours_first` says how to read 7:30."""
    seconds = np.full(len(cells), np.nan)
    for form in DURATIONS:
        chosen = cells.where(DATE, re.compile(form, re.IGNORECASE).fullmatch) & np.isnan(seconds)
        if not chosen.any():
            continue
        texts = pc.replace_substring_regex(cells.texts.filter(chosen), r"\pZ", " ")
        found = pc.extract_regex(texts, f"(?i)^{form}$")
        parts = {field.name: found.field(field.name) for field in found.type}
        amounts = {name: _amounts(parts[name]) for name in parts.keys() & _SECONDS.keys()}
        total = sum(amounts[name] * _SECONDS[name] for name in sorted(amounts.keys() - {"d"}))
        if ":" in form:
            total = np.where(
                (amounts["s"] >= 60) | ((amounts["m"] >= 60) & _given(parts["h"])), np.nan, total
            )
            total = np.where(hours_first & ~_given(parts["h"]), 60 * total, total)
        sign = np.where(_given(parts["minus"]), -1, 1)
        days = amounts.get("d", 0.0) * _SECONDS["d"]
        # Python writes one minute below zero as "-1 day, 23:59:00".
        total = sign * days + total * np.where((":" in form) & (days > 0), 1, sign)
        seconds[chosen] = np.where(np.asarray(found.is_valid()), np.round(total, 9), np.nan)
    return seconds


def _given(texts: pa.Array) -> Mask:
    return np.asarray(pc.not_equal(texts, "").fill_null(False))


def _amounts(texts: pa.Array) -> Floats:
    pointed = pc.replace_substring(pc.if_else(_given(texts), texts, "0"), ",", ".")
    return np.asarray(pointed.cast(pa.float64()))
