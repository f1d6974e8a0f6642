"""The three views of the Deviations page."""

from functools import partial

import streamlit as st

from jbcore.core.caching import computed_once
from jbcore.core.statistic import METHODS
from jbcore.explore.deviations import sentences as words
from jbcore.explore.deviations.figures.curves import (
    DEFAULT_SIZES,
    deviation_figure,
    tail_ratio_figure,
)
from jbcore.explore.deviations.figures.rejection import rejection_figure
from jbcore.explore.deviations.figures.sweep import sweep_figure
from jbcore.explore.deviations.numbers import BODY, SWEEP_SIZES, TAIL, curve_numbers
from jbcore.ui.charts import chart, side_by_side
from jbcore.ui.controls import (
    choose,
    sizes_in,
    switch,
    type_level,
    type_number,
    type_size,
)

_OFFERED_SIZES = (5, 10, 20, 35, 50, 100, 200, 500, 1000, 2400, 10_000)
_MOST_CURVES = 8
_EDGEWORTH = (
    "The Edgeworth term is the first correction to χ²(2), in 1/N. It converges slowly: it needs "
    "several hundred values to help much, and fails in the far tail."
)

_NOTATION = "The upright lines are χ²(2)'s 10%, 5% and 1% critical values."

_deviation_figure = computed_once(deviation_figure)
_tail_ratio_figure = computed_once(tail_ratio_figure)
_rejection_figure = computed_once(rejection_figure)
_sweep_figure = computed_once(sweep_figure)


def show_curves() -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        typed = st.multiselect(
            "Sample sizes",
            list(map(str, _OFFERED_SIZES)),
            list(map(str, DEFAULT_SIZES)),
            key="dev_sizes",
            bind="query-params",
            accept_new_options=True,
            select_all=False,
            placeholder="Pick or type sizes",
            width=520,
        )
        tail = choose(
            "Scale",
            {"Linear": False, "Logarithmic": True},
            "dev_scale",
            help="The logarithmic scale looks far into the tail, and shows the ratio to χ²(2).",
        )
        edgeworth = switch("Edgeworth term", "dev_edgeworth", _EDGEWORTH)
    sizes = sizes_in(typed, _MOST_CURVES)
    if not sizes:
        st.info("No size is chosen, so these are the usual ones.")
        sizes = list(DEFAULT_SIZES)
    draw = _tail_ratio_figure if tail else _deviation_figure
    for method in side_by_side(METHODS):
        chart(
            draw(tuple(sizes), method, edgeworth=edgeworth),
            f"deviations_{method.lower()}",
            alt=f"The p-value against {method} for each sample size, and beneath it the "
            f"{'ratio to' if tail else 'difference from'} χ²(2)",
            sentence=words.ratio_sentence(sizes, method)
            if tail
            else words.gap_sentence(sizes, method, edgeworth),
            numbers=partial(curve_numbers, sizes, [method], TAIL if tail else BODY),
        )
    st.caption(f"{_NOTATION} {_EDGEWORTH if edgeworth else ''}")


def show_rejection_rate() -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        level = type_level("dev_level")
        tolerance = type_number(
            "Tolerance (% of level)",
            "dev_tolerance",
            10.0,
            (1.0, 100.0),
            5.0,
            "How near is near enough. With 10, a 5% test may reject from 4.5% to 5.5%.",
        )
        n = type_size("dev_n", 20)
    chart(
        _rejection_figure(level, tolerance / 100, n),
        "rejection_rate",
        alt="The share of normal samples that LM and ALM reject with χ² critical values, against N",
        sentence=f"{words.rate_sentence(level, n)}  \n"
        + words.settling_sentence(level, tolerance / 100),
    )


def show_sweep() -> None:
    first, last = SWEEP_SIZES[0], SWEEP_SIZES[-1]
    chart(
        _sweep_figure(),
        "p_value_curves",
        alt="Animation of the p-value curves of LM and ALM closing on χ²(2) as N grows",
        sentence=f"Press Play, or drag the slider, to take N from {first} to {last:,}. "
        + words.gap_sentence([first, last], "LM", edgeworth=False),
        numbers=partial(curve_numbers, SWEEP_SIZES, METHODS, BODY),
    )
    st.caption(_NOTATION)
