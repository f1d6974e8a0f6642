"""A class on the real server: 30 visitors move controls while two more run simulations.

A visitor picks a page, moves a few of its controls at random with 2 to 8 seconds between moves,
and goes on to another page. One in three first uploads a file of 10,000 rows. Every round brings
new visitors. The load comes from the server's own machine, over loopback.
"""

import io
import json
import random
import sys
import tempfile
import time
import traceback
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import psutil
from playwright.sync_api import sync_playwright

from benchmarks.tab import Tab, new_tab
from benchmarks.targets import Figure, report
from jbcore.ui.navigation import PAGES
from tests.browser.harness import JBCORE_APP, STREAMLIT_RUN, launch, serving

VISITORS, ROUNDS, ROUND_SECONDS, PAUSE_SECONDS = 30, 6, 60, (2, 8)
SIMULATIONS = "sim_n=100&sim_replications=1e8", "sim_view=Power&power_replications=1e7"


def any_value(tab: Tab, kind: str, widget: Any, rng: random.Random) -> dict[str, Any]:
    match kind:
        case "selectbox" | "radio":
            return {"string_value": rng.choice(widget.options)}
        case "tab_container":
            return {"string_value": rng.choice(tab.all("tab")).label}
        case "button_group":
            return {"string_array_value": {"data": [rng.choice(widget.options).content]}}
        case "multiselect":
            count = min(len(widget.options), rng.randint(1, 5))
            return {"string_array_value": {"data": rng.sample(list(widget.options), count)}}
        case "slider" if widget.options:
            stops = sorted(rng.sample(range(len(widget.options)), len(widget.default)))
            return {"string_array_value": {"data": [widget.options[stop] for stop in stops]}}
        case "slider":
            steps = rng.randint(0, int((widget.max - widget.min) / widget.step))
            return {"double_array_value": {"data": [widget.min + steps * widget.step]}}
        case "number_input":
            value = round(widget.default * 10 ** rng.uniform(-0.5, 1.5))
            return {"double_value": min(max(value, widget.min), widget.max)}
        case "checkbox":
            return {"bool_value": rng.random() < 0.5}
        case "pagination":
            return {"int_value": rng.randint(1, widget.num_pages)}
        case "bidi_component":
            data = json.loads(widget.json)
            if "frames" in data:
                return {"setting": rng.choice(list(data["frames"]))}
            if "shapes" in data:
                return {"setting": " ".join(f"{rng.uniform(-6, 6):.2f}" for _ in data["bell"])}
    return {}


def browse(tab: Tab, number: int, end: float) -> None:
    rng = random.Random(number)
    time.sleep(rng.uniform(0, PAUSE_SECONDS[1]))
    tab.open("")
    if number % 3 == 0:
        file = io.BytesIO()
        values = np.random.default_rng(number).standard_t(8, (10_000, 4))
        np.savetxt(file, values, "%.5f", ",", header="a,b,c,d", comments="")
        tab.upload("data.csv", file.getvalue())
        if not any("Your data" in text.body for text in tab.all("markdown")):
            raise RuntimeError("The upload did not arrive.")
    while time.monotonic() < end:
        time.sleep(rng.uniform(*PAUSE_SECONDS))
        moves = [
            (widget, value)
            for kind, widget in tab.shown
            if (value := any_value(tab, kind, widget, rng))
        ]
        if moves and rng.random() < 0.75:
            widget, value = rng.choice(moves)
            (tab.report if "setting" in value else tab.set)(widget, **value)
        else:
            tab.open(rng.choice(["", *list(PAGES)[1:]]))


def keep_simulating(tab: Tab, number: int, end: float) -> None:
    tab.open("simulate", SIMULATIONS[number])
    while time.monotonic() < end:
        tab.set(next(b for b in tab.all("button") if b.label == "Run"), trigger_value=True)
        while tab.refresh:
            tab.follow_timer()
        if "Finished" not in tab.all("progress")[-1].text:
            raise RuntimeError("A simulation did not finish.")


def attend(url: str, act: Callable[[Tab, int, float], None], number: int) -> list[float]:
    """The seconds that each of one visitor's redraws took."""
    with new_tab(url) as tab:
        act(tab, number, time.monotonic() + ROUND_SECONDS)
        return tab.seconds


def megabytes(server: psutil.Process) -> float:
    """Resident memory of the server and its simulation workers. Shared pages count in each."""
    total = 0
    for process in [server, *server.children(recursive=True)]:
        with suppress(psutil.NoSuchProcess):
            total += process.memory_info().rss
    return total / 1e6


def classroom(log: Path) -> Iterator[Figure]:
    seconds, peaks, errors = [], [], []
    with serving(log, JBCORE_APP) as (url, process), ThreadPoolExecutor(VISITORS + 2) as threads:
        server = psutil.Process(process.pid)
        for first in range(0, ROUNDS * VISITORS, VISITORS):
            browsing = [threads.submit(attend, url, browse, first + i) for i in range(VISITORS)]
            visits = browsing + [threads.submit(attend, url, keep_simulating, i) for i in (0, 1)]
            peaks.append(0.0)
            while not all(visit.done() for visit in visits):
                peaks[-1] = max(peaks[-1], megabytes(server))
                time.sleep(0.2)
            errors += [visit.exception() for visit in visits if visit.exception()]
            seconds += [s for visit in browsing if not visit.exception() for s in visit.result()]
            yield Figure(f"Peak memory in round {len(peaks)}, MB", peaks[-1], at_most=1500)
    if "Traceback" in log.read_text():
        errors.append(RuntimeError(log.read_text()))
    for error in errors[:3]:
        traceback.print_exception(error)
    yield Figure("Errors", len(errors), at_most=0)
    yield Figure(
        "Peak memory, last round over two rounds before", peaks[-1] / peaks[-3], at_most=1.05
    )
    yield Figure(f"Median of {len(seconds):,} redraws, s", np.median(seconds))
    yield Figure("95th percentile, s", np.quantile(seconds, 0.95), at_most=2)
    yield Figure("Slowest, s", max(seconds))


def seconds_to_verdict(log: Path, command: Sequence[str]) -> float:
    with sync_playwright() as playwright, serving(log, command) as (url, _):
        page = launch(playwright).new_page()
        start = time.perf_counter()
        page.goto(url, wait_until="commit")
        page.wait_for_function("document.querySelector('.st-key-verdict h3')", polling=20)
        return time.perf_counter() - start


def first_result(log: Path) -> Iterator[Figure]:
    """The median of five starts, each with a new server and a new Chromium."""
    for name, command in {"jbcore app": JBCORE_APP, "streamlit run": STREAMLIT_RUN}.items():
        seconds = np.median([seconds_to_verdict(log, command) for _ in range(5)])
        yield Figure(f"First verdict on the screen after `{name}`, s", seconds, at_most=3)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "log.txt")
        sys.exit(report(first_result(log), classroom(log)))
