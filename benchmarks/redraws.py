"""Server time and figure data on the Explore pages, and the lesson's drags, on the real server.

Each page is drawn once to warm it. Every change after that is to a setting that has not been drawn
before, so no cache can answer it whole. A time is the slowest of a control's changes, from the
request to the last byte of the answer.

The lesson's drags are timed in Chromium, from a move of the mouse to the end of the frame that
shows it. The target is for the slowest move.
"""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from playwright.sync_api import Locator, Page, sync_playwright

from benchmarks.tab import Tab, new_tab
from benchmarks.targets import Figure, report
from tests.browser.harness import JBCORE_APP, launch, serving, visit

MOST_MILLISECONDS, MOST_KILOBYTES = 300, 1000
MOST_DRAG_MILLISECONDS, MOVES, DRAGGED_STEPS = 50, 60, (1, 3, 4, 5, 6)
# A message posted in an animation frame arrives once that frame has been painted.
TIME_MOVES = """() => {
    window.moves = [];
    addEventListener("pointermove", ({ timeStamp }) => requestAnimationFrame(() => {
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => moves.push(performance.now() - timeStamp);
        port2.postMessage(null);
    }));
}"""
SHOWN = ["log p", "minus chi-square", "LM minus ALM", "p"]
MANY_SIZES = " ".join(str(1001 + 37 * step) for step in range(40))

WARMING = {"lm_vs_alm": "plane_n=10000"}  # The largest cloud is drawn once, and kept.

# By page, in order: a control's URL parameter, and the values that it is set to.
CHANGES: dict[str, list[tuple[str, list[object]]]] = {
    "surface": [
        ("map_n", [37, 1234, 54_321]),
        ("map_statistic", [0.7, 12.5, 900.0]),
        ("map_show", SHOWN),
        ("map_sizes", [(4, 100), (50, 5000), (4, 100_000)]),
        ("map_statistics", [(1, 20), (0.01, 10_000)]),
        ("map_view", ["3D"]),
        ("map_show", SHOWN),
        ("map_sizes", [(6, 200), (20, 100_000)]),
        ("map_method", ["LM", "ALM"]),
    ],
    "deviations": [
        ("dev_sizes", [["5", "35"], ["5", "35", "100", "500", "2400", "10000", "20", "50"]]),
        ("dev_edgeworth", [True]),
        ("dev_scale", ["Logarithmic"]),
        ("dev_view", ["Rejection rate"]),
        ("dev_level", [1.0, 7.3, 0.01]),
        ("dev_tolerance", [25.0, 2.0]),
        ("dev_n", [137, 999_999]),
        ("dev_view", ["Sweep"]),
    ],
    "critical_values": [
        ("cv_n", [137, 54_321]),
        ("cv_level", [2.5, 0.001]),
        ("cv_statistic", [1933.967]),
        ("cv_compare", [True]),
        ("cv_sizes", ["12 24 36", MANY_SIZES]),
        ("cv_levels", ["50 25 20 15 10 5 2.5 1 0.5 0.1"]),
        ("cv_view", ["Response surface"]),
        ("cv_order", [3, 10]),
        ("cv_method", ["ALM"]),
        ("cv_fit_level", ["1%"]),
        ("cv_fit_from", [5, 50]),
    ],
    "lm_vs_alm": [
        ("plane_n", [4, 75, 750, 10_000]),
        ("plane_level", ["1%", "10%"]),
        ("plane_rival", ["Shapiro-Wilk"]),
        ("plane_alternative", ["Student t", "Symmetric beta"]),
        ("plane_n", [300, 2500]),
    ],
}


def change(tab: Tab, key: str, value: Any) -> None:
    kind, widget = next(pair for pair in tab.shown if getattr(pair[1], "id", "").endswith(key))
    if kind in ("slider", "button_group", "multiselect"):
        chosen = value if isinstance(value, list | tuple) else [value]
        tab.set(widget, string_array_value={"data": list(map(str, chosen))})
    else:
        field = {"number_input": "double_value", "checkbox": "bool_value"}.get(kind, "string_value")
        tab.set(widget, **{field: value})


def redraws(tab: Tab, page: str) -> Iterator[Figure]:
    tab.open(page, WARMING.get(page, ""))
    yield Figure(f"{page}: the first drawing, ms", 1000 * tab.seconds[-1])
    most_bytes = 0
    for key, values in CHANGES[page]:
        for value in values:
            before = tab.all("plotly_chart"), tab.all("table"), tab.all("metric")
            change(tab, key, value)
            if before == (tab.all("plotly_chart"), tab.all("table"), tab.all("metric")):
                raise RuntimeError(f"{page} did not take {key} = {value!r}.")
            sent = sum(len(chart.spec.encode()) for chart in tab.all("plotly_chart"))
            most_bytes = max(most_bytes, sent)
        slowest = max(tab.seconds[-len(values) :])
        yield Figure(f"{page}: {key}, ms", 1000 * slowest, at_most=MOST_MILLISECONDS)
    yield Figure(f"{page}: most figure data, kB", most_bytes / 1000, at_most=MOST_KILOBYTES)


def drag_milliseconds(page: Page, handle: Locator, reach: float) -> list[float]:
    """The time of each move, as the mouse goes `reach` pixels to either side of the handle."""
    box = handle.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.evaluate(TIME_MOVES)
    pictures = set()
    for count, shift in enumerate(reach * np.sin(np.linspace(0, 2 * np.pi, MOVES + 1)[1:]), 1):
        page.mouse.move(x + shift, y)
        page.wait_for_function(f"moves.length >= {count}")
        pictures.add(page.locator(".sentence").text_content())
    page.mouse.up()
    if len(pictures) < 8:
        raise RuntimeError(f"{page.url} did not follow the drag.")
    return page.evaluate("moves")


def drags(url: str) -> Iterator[Figure]:
    with sync_playwright() as playwright:
        page = launch(playwright).new_page(viewport={"width": 1366, "height": 768})
        for step in DRAGGED_STEPS:
            visit(page, f"{url}/learn?step={step}&learn_point=0")
            times = drag_milliseconds(page, page.get_by_role("slider").last, 250)
            name = f"learn, step {step}: a drag"
            yield Figure(f"{name}, median of {len(times)} moves, ms", float(np.median(times)))
            yield Figure(f"{name}, slowest move, ms", max(times), at_most=MOST_DRAG_MILLISECONDS)


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as folder,
        serving(Path(folder, "log.txt"), JBCORE_APP) as (url, _),
        new_tab(url) as tab,
    ):
        sys.exit(report(*(redraws(tab, page) for page in CHANGES), drags(url)))
