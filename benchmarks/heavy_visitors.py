"""Two visitors who upload the heaviest files, ask for the heaviest analyses, fidget and leave."""

import io
import itertools
import time
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.csv

from benchmarks.tab import Tab
from jbcore.data import MAX_BYTES, MAX_ROWS

_FIDGET_SECONDS = 1.5


def _csv(**columns: np.ndarray) -> bytes:
    pyarrow.csv.write_csv(pa.table(columns), file := io.BytesIO())
    return file.getvalue()


@cache
def heavy_files() -> dict[str, bytes]:
    rng = np.random.default_rng(1)
    panel, groups = np.arange(1_000_000), np.arange(1000)
    files = {
        # At the limits on both rows and bytes.
        "longest.csv": _csv(
            y=rng.normal(size=MAX_ROWS).round(13), site=rng.integers(100, 999, MAX_ROWS)
        ),
        "panel.csv": _csv(
            y=rng.normal(size=panel.size).round(4), firm=panel // 20, year=2000 + panel % 20
        ),
        # As many samples as the page takes.
        "rows.csv": _csv(**{name: rng.normal(size=2000).round(4) for name in "abcdef"}),
        # A small file that stands for as many values as can be pooled.
        "tallies.csv": _csv(y=groups % 10 + 0.5, site=groups // 10, n=np.full(groups.size, 1000)),
    }
    assert 0.95 * MAX_BYTES < len(files["longest.csv"]) <= MAX_BYTES
    return files


def _choose(tab: Tab, setting: str, value: Any) -> None:
    widget = next(w for _, w in tab.shown if f"-own_{setting}_" in getattr(w, "id", ""))
    if isinstance(value, list):
        tab.set(widget, string_array_value={"data": value})
    else:
        tab.set(widget, **{"bool_value" if value is True else "string_value": value})


def _fidget(tab: Tab, end: float, until: Callable[[], object] = lambda: False) -> None:
    """Change the level again and again, where the page offers it."""
    for level in itertools.cycle(["1%", "10%", "5%"]):
        if time.monotonic() > end or until():
            return
        tab.watch(_FIDGET_SECONDS)
        if controls := [box for box in tab.all("selectbox") if box.label == "Level"]:
            tab.set(controls[0], string_value=level)
        else:
            tab.redraw()


def _ask(tab: Tab, file: str, end: float, **settings: Any) -> None:
    """Upload the file, set the controls once it has been read, and fidget until `end`."""

    def is_read() -> bool:
        return any(box.label == "Level" for box in tab.all("selectbox"))

    tab.upload(file, heavy_files()[file])
    _fidget(tab, end, until=is_read)
    if is_read():
        for setting, value in settings.items():
            _choose(tab, setting, value)
    _fidget(tab, end)


def _test_the_longest_file(tab: Tab, end: float) -> None:
    _ask(tab, "longest.csv", end, column="y")


def _test_three_designs(tab: Tab, end: float) -> None:
    third = (end - time.monotonic()) / 3
    pooled = {"analysis": "By group", "group_by": ["site"], "counts": "n", "pool": True}
    additive = {"analysis": "Residuals of a model", "factors": ["firm", "year"], "additive": True}
    _ask(tab, "tallies.csv", end - 2 * third, column="y", **pooled)
    _ask(tab, "rows.csv", end - third, by_row=True)
    _ask(tab, "panel.csv", end, column="y", **additive)


def overload(tab: Tab, number: int, end: float) -> None:
    """Heavy visitor 0 or 1. The tab closes at `end`, whatever is going on."""
    tab.open("")
    (_test_the_longest_file, _test_three_designs)[number](tab, end)
