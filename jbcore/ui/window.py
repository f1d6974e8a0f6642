"""The width of the visitor's window, for layouts that Streamlit cannot adapt by itself."""

from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

ONE_COLUMN = 640  # Up to this many pixels, Streamlit puts columns under each other.
_NARROWEST = 200
_SCRIPT = Path(__file__).with_name("window.js").read_text("utf-8")
_measure = st.components.v2.component("jbcore_width", js=_SCRIPT)


def window_width(widest: int) -> int:
    """The width in pixels, up to `widest`. A narrower window makes the page run a second time.

    This adds an empty element, so call it once on a page, below what depends on it.
    """
    reported = st.session_state.get("window", {}).get("width")
    width = reported if reported in range(_NARROWEST, widest) else widest
    _measure(key="window", data={"width": width, "widest": widest}, on_width_change=lambda: None)
    return int(width)


def is_phone() -> bool:
    """Whether the window shows only one column. Call it as you would `window_width`."""
    return window_width(ONE_COLUMN + 1) <= ONE_COLUMN


def words_and_picture() -> tuple[DeltaGenerator, DeltaGenerator]:
    """Places for words on the left and a picture on the right. On a phone the picture is first."""
    place = st.container()
    if is_phone():
        picture = place.container()
        return place.container(), picture
    words, picture = place.columns([2, 3], gap="medium")
    return words, picture
