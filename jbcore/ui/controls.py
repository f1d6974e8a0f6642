"""Controls that live in the URL. Each gives a usable value whatever a link holds."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Literal, TypeVar

import streamlit as st

from jbcore.core.statistic import MIN_SIZE
from jbcore.ui.text import plain

LARGEST_SIZE = 1_000_000
LEVEL_HELP = "The share of normal samples that the test should reject."
SIZE_HELP = "The number of values in a sample."

Option = TypeVar("Option")
Number = TypeVar("Number", int, float)


def choose(
    label: str,
    options: dict[str, Option],
    key: str,
    default: str | None = None,
    help: str | None = None,
) -> Option:
    """One of a few options, by its name, which is also its value in the URL."""
    default = default or next(iter(options))
    name = st.segmented_control(
        label,
        list(options),
        default=default,
        required=True,
        key=key,
        bind="query-params",
        help=help,
    )
    return options.get(name, options[default])


def switch(label: str, key: str, help: str | None = None) -> bool:
    return bool(st.toggle(label, key=key, bind="query-params", help=help))


def type_number(
    label: str,
    key: str,
    default: Number,
    limits: tuple[Number, Number],
    step: Number,
    help: str | None = None,
    width: int | Literal["stretch"] = 170,
) -> Number:
    """A whole number if `default` is one. The session state holds it as a float either way."""
    # Streamlit's own whole-number field fails on "inf" in a link. It also objects to a bare "%d".
    value = st.number_input(
        label,
        float(limits[0]),
        float(limits[1]),
        float(default),
        float(step),
        "%1d" if isinstance(default, int) else "%g",
        key=key,
        bind="query-params",
        help=help,
        width=width,
    )
    return type(default)(value) if limits[0] <= value <= limits[1] else default


def type_size(key: str, default: int) -> int:
    return type_number("Sample size N", key, default, (MIN_SIZE, LARGEST_SIZE), 1, SIZE_HELP)


def type_level(key: str) -> float:
    return _share(type_number("Level (%)", key, 5.0, (0.0001, 99.0), 1.0, LEVEL_HELP))


def _share(percentage: float) -> float:
    """Exactly the number one would type: 0.7 / 100 is not 0.007."""
    return float(f"{percentage / 100:.12g}")


def choose_range(
    label: str, stops: Sequence[Number], default: tuple[Number, Number], key: str
) -> tuple[Number, Number]:
    """Two different stops, the smaller first."""
    chosen = st.select_slider(
        label, stops, default, lambda stop: f"{stop:.10g}", key=key, bind="query-params"
    )
    if not isinstance(chosen, tuple | list) or not set(chosen) <= set(stops):
        return default
    low, high = sorted(map(stops.index, chosen))
    low = min(low, len(stops) - 2)
    return stops[low], stops[max(high, low + 1)]


def size_in(word: str) -> int | None:
    return (
        int(word)
        if re.fullmatch("[0-9]{1,7}", word) and MIN_SIZE <= int(word) <= LARGEST_SIZE
        else None
    )


def level_in(word: str) -> float | None:
    match = re.fullmatch(r"([0-9]*\.?[0-9]+)%?", word)
    return _share(float(match[1])) if match and 0.0001 <= float(match[1]) <= 99 else None


def understood(
    words: Iterable[str], read: Callable[[str], Number | None], wanted: str, most: int
) -> list[Number]:
    """The distinct numbers among `words`, with a warning about anything left out."""
    readings = {word: read(word) for word in words}
    if unread := [f"“{word:.20}”" for word, value in readings.items() if value is None]:
        more = f" and {len(unread) - 5:,} more" if len(unread) > 5 else ""
        st.warning(f"Left out {plain(', '.join(unread[:5]))}{more}. {wanted}")
    values = list(dict.fromkeys(value for value in readings.values() if value is not None))
    if len(values) > most:
        st.warning(f"Only the first {most} of these {len(values):,} numbers are used.")
    return values[:most]


def sizes_in(words: Iterable[str], most: int) -> list[int]:
    wanted = f"A size is a whole number from {MIN_SIZE} to {LARGEST_SIZE}, written without commas."
    return sorted(understood(words, size_in, wanted, most))


def levels_in(words: Iterable[str], most: int) -> list[float]:
    wanted = "A level is a percentage from 0.0001 to 99, such as 2.5."
    return sorted(understood(words, level_in, wanted, most), reverse=True)


def type_list(label: str, key: str, default: Iterable[float]) -> list[str]:
    """The words of a list. A comma separates only before a space: 10,500 may be one number."""
    usual = " ".join(f"{value:.10g}" for value in default)
    text = st.text_input(label, usual, key=key, bind="query-params", placeholder=usual)
    return [word for word in re.split(r",?(?:\s+|$)|;", text or "") if word]


def choose_stop(label: str, key: str, stops: Sequence[int], default: int, **look: Any) -> int:
    stop: int = st.select_slider(label, stops, default, key=key, bind="query-params", **look)
    return stop if stop in stops else default


def show_tabs(views: dict[str, Callable[[], None]], key: str) -> None:
    """Only the open tab's view is run."""
    tabs = st.tabs(list(views), key=key, bind="query-params")
    for tab, show in zip(tabs, views.values(), strict=True):
        if tab.open:
            with tab:
                show()
