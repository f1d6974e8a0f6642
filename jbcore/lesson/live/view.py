"""The browser's pictures as Streamlit components, with their settings in the URL."""

from collections.abc import Callable, Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

import pandas as pd
import streamlit as st
from streamlit.components.v2.types import ComponentRenderer

from jbcore.core.caching import computed_once
from jbcore.core.formatting import Rows
from jbcore.lesson import SMALL_SAMPLE
from jbcore.lesson.live.scene import Frame
from jbcore.lesson.samples import SIZES
from jbcore.report.decimals import on_decimal_point
from jbcore.ui.charts import download_csv

_HERE = Path(__file__).parent


def component(name: str, *files: Path) -> ComponentRenderer:
    """The files are joined after the shared ones, since a component's script can import nothing."""

    def joined(suffix: str) -> str:
        paths = _HERE / "shared.js", _HERE / "shared.css", *files
        return "\n".join(path.read_text("utf-8") for path in paths if path.suffix == suffix)

    return st.components.v2.component(
        f"jbcore_{name}", html=joined(".html") or None, css=joined(".css"), js=joined(".js")
    )


_slider = component("slider", _HERE / "slider.html", _HERE / "scene.js", _HERE / "slider.js")
_table = component("table", _HERE / "table.js")


def show_linked(
    picture: ComponentRenderer, name: str, parameter: str, setting: str, **data: Any
) -> None:
    """The setting that the script reports goes to the URL. Check it when reading it from there."""
    key = f"{name}_live_{parameter}"  # A script starts afresh only under a new key.

    def to_url() -> None:
        if reported := st.session_state[key].get("setting"):
            st.query_params[parameter] = str(reported)

    picture(key=key, data={**data, "setting": setting}, on_setting_change=to_url)


@computed_once
def _frames(frame: Callable[[int], Frame], sizes: tuple[int, ...]) -> dict[str, Any]:
    return {str(n): asdict(frame(n)) for n in sizes}


def size_picture(
    frame: Callable[[int], Frame],
    name: str,
    *,
    alt: str,
    numbers: Callable[[int], pd.DataFrame],
    sizes: tuple[int, ...] = SIZES,
    parameter: str = "learn_n",
) -> int:
    """A slider over N, with its picture, sentence and CSV button. Returns the N last settled on."""
    frames = _frames(frame, sizes)
    linked = st.query_params.get(parameter, "")
    setting = linked if linked in frames else str(SMALL_SAMPLE)
    show_linked(_slider, name, parameter, setting, frames=frames, alt=alt)
    download_csv(name, lambda: numbers(int(setting)))
    return int(setting)


def size_table(tables: Mapping[int, Rows], n: int, alt: str) -> None:
    """A table that follows the slider of the page's `size_picture`."""
    aligned = {str(size): on_decimal_point(rows) for size, rows in tables.items()}
    _table(key="live_table", data={"tables": aligned, "setting": str(n), "alt": alt})
