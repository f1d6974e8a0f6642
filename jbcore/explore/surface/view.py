"""The Surface page: the maps, and the values and slices at one point."""

from dataclasses import dataclass
from functools import partial

import streamlit as st

from jbcore.core.caching import computed_once
from jbcore.core.statistic import METHODS
from jbcore.explore.surface import sentences as words
from jbcore.explore.surface.figures.maps import map_figure
from jbcore.explore.surface.figures.relief import surface_figure
from jbcore.explore.surface.figures.slices import slice_figures
from jbcore.explore.surface.numbers import (
    DEFAULT_SIZES,
    DEFAULT_STATISTICS,
    Surface,
    surface_numbers,
)
from jbcore.ui.charts import chart, side_by_side
from jbcore.ui.controls import choose, choose_range, type_number, type_size
from jbcore.ui.window import ONE_COLUMN, window_width

_QUANTITIES = {
    "p": "p",
    "log p": "log10_p",
    "minus chi-square": "minus_chi2",
    "LM minus ALM": "lm_minus_alm",
}
_SIZE_STOPS = (4, 6, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000, 100_000)
_STATISTIC_STOPS = (0.01, 0.1, 0.2, 0.4, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 1000.0, 10_000.0)
_SIZE_KEY, _STATISTIC_KEY = "map_n", "map_statistic"
_WIDEST = 1340  # In a wider window, a 3D scene has all the room it needs.

_map_figure, _slice_figures = computed_once(map_figure), computed_once(slice_figures)


@dataclass(frozen=True)
class View:
    surfaces: tuple[Surface, ...]
    flat: bool


def choose_view() -> View:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        quantity = choose(
            "Show",
            _QUANTITIES,
            "map_show",
            help="The p-value; the same on a logarithmic scale, which opens up the tail; the "
            "true p-value minus the one from χ²(2); or LM's p-value minus ALM's at the same value.",
        )
        flat = choose("View", {"Map": True, "3D": False}, "map_view")
        with st.popover("Statistic and axes", icon=":material/tune:"):
            options = {"Both": METHODS, "LM": METHODS[:1], "ALM": METHODS[1:]}
            methods = choose("Statistic", options, "map_method")
            sizes = choose_range("Sample sizes", _SIZE_STOPS, DEFAULT_SIZES, "map_sizes")
            statistics = choose_range(
                "Values of the statistic", _STATISTIC_STOPS, DEFAULT_STATISTICS, "map_statistics"
            )
    drawn = METHODS[:1] if quantity == "lm_minus_alm" else methods
    return View(tuple(Surface(method, quantity, sizes, statistics) for method in drawn), flat)


def choose_point() -> tuple[int, float]:
    with st.container(horizontal=True):
        n = type_size(_SIZE_KEY, 20)
        return n, type_number("Value of the statistic", _STATISTIC_KEY, 4.0, (0.001, 1e6), 0.1)


def _take_click(name: str) -> None:
    for point in st.session_state[f"chart_{name}"]["selection"]["points"][:1]:
        st.session_state[_SIZE_KEY] = round(point["x"])
        st.session_state[_STATISTIC_KEY] = float(point["y"])


def show_surfaces(view: View, point: tuple[int, float]) -> None:
    place = st.container()
    # Plotly scales a 3D scene by its height alone, and would crop it on a narrow page.
    width = _WIDEST if view.flat else window_width(_WIDEST)
    with place:
        beside = width > ONE_COLUMN
        _show_panels(view, point, (width - 120) // len(view.surfaces) if beside else width)


def _show_panels(view: View, point: tuple[int, float], width: int) -> None:
    for surface in side_by_side(view.surfaces):
        title = " minus ".join(surface.methods)
        name = f"surface_{title.lower().replace(' ', '_')}"
        what = surface.method, surface.quantity
        show = partial(
            chart,
            name=name,
            sentence=words.surface_sentence(surface),
            numbers=partial(surface_numbers, surface),
        )
        subject = f"the p-value of {title} over the sample size and the value of the statistic"
        st.markdown(f"**{title}** &nbsp; :gray[{words.point_summary(surface, *point)}]")
        if view.flat:
            show(
                _map_figure(*what, sizes=surface.sizes, statistics=surface.statistics, point=point),
                alt=f"Map of {subject}, with the true contours and χ²(2)'s flat ones",
                on_select=partial(_take_click, name),
                selection_mode="points",
            )
        else:
            # The point is left off: a changed figure would lose the reader's camera angle.
            figure = surface_figure(*what, sizes=surface.sizes, statistics=surface.statistics)
            figure.update_layout(height=min(figure.layout.height, max(0.72 * width - 20, 200)))
            show(figure, alt=f"Rotatable surface of {subject}")


def show_slices(view: View, n: int, q: float) -> None:
    first = view.surfaces[0]
    methods = tuple(surface.method for surface in view.surfaces)
    figures = _slice_figures(
        n, q, methods, first.quantity, sizes=first.sizes, statistics=first.statistics
    )
    titles = {
        "slice_at_size": f"Slice at N = {n:,}",
        "slice_at_value": f"Slice at the value {q:,g}",
    }
    sentences = words.slice_sentences(first, n, q)
    parts = list(zip(titles.items(), figures, sentences, strict=True))
    for (name, title), figure, sentence in side_by_side(parts):
        st.markdown(f"**{title}**")
        chart(figure, name, alt=f"{title} through the surface, with χ²(2)", sentence=sentence)
