"""Each normal sample is one mark in a histogram of LM."""

import secrets

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from jbcore.core.arrays import Counts
from jbcore.core.formatting import level_text
from jbcore.figures.marks import Spec, label, strip_axis, together, upright
from jbcore.figures.style import (
    CHI2,
    COLOURS,
    HIGHLIGHT,
    SAMPLE,
    faint,
    line,
    linear_axis,
    new_figure,
)
from jbcore.lesson import LEVEL, SMALL_SAMPLE
from jbcore.lesson.false_alarms.numbers import BATCHES, CHI2_CRITICAL, MOST_SAMPLES, Drawn, draw
from jbcore.ui.charts import chart
from jbcore.ui.controls import type_number
from jbcore.ui.window import words_and_picture

# The critical value is an edge, so no bin mixes the two verdicts. The last bin has no end.
_BINS_BELOW, _BINS = 15, 26
_WIDTH = CHI2_CRITICAL / _BINS_BELOW
_CENTRES = (np.arange(_BINS) + 0.5) * _WIDTH
_MOST_DOTS = 500  # Beyond this the marks would overlap, so they merge into bars.
_LEAST_HEIGHT = 12
_VERDICTS = (("Not rejected", COLOURS["LM"], False), ("False alarm", HIGHLIGHT, True))
_DRAWN, _SEED = "learn_drawn", "learn_seed"
_SEEDS = 10**6
_DRAWN_ON_ARRIVAL = 50  # Enough to show the heap, and too few to give the answer away.


def false_alarms_figure(drawn: Drawn) -> go.Figure:
    count = drawn.statistics.size
    bins = np.minimum(drawn.statistics / _WIDTH, _BINS - 1).astype(np.int64)
    heights = np.bincount(bins, minlength=_BINS)
    expected = -count * np.diff(np.exp(-np.arange(_BINS) * _WIDTH / 2))
    top = 1.08 * max(heights.max(), expected.max(), _LEAST_HEIGHT)
    marks = _dots(bins, top) if count <= _MOST_DOTS else _bars(heights)
    promise = {"name": f"What {CHI2} expects", "x": _CENTRES[:-1], "y": expected, "mode": "lines"}
    latest = {"x": drawn.latest, "y": 0 * drawn.latest, "xaxis": "x2", "yaxis": "y2"}
    caption = f"Latest sample: LM = {drawn.statistics[-1]:.2f}"
    ticks = [0, 2, 4, 6, 8, _CENTRES[-1]]
    zone = {
        "type": "rect",
        "x0": CHI2_CRITICAL,
        "x1": 2 * CHI2_CRITICAL,
        "y0": 0,
        "y1": 0.55 * top,
        "fillcolor": faint(HIGHLIGHT, 0.08),
        "line": {"width": 0},
        "layer": "below",
    }
    return new_figure(
        [
            *marks,
            {**promise, "line": line(CHI2)},
            {
                **latest,
                "mode": "markers",
                "marker": {"color": faint(SAMPLE, 0.75), "size": 9},
                "showlegend": False,
                "hoverinfo": "x",
            },
        ],
        height=390,
        bargap=0.08,
        barmode="overlay",
        xaxis={
            **linear_axis("LM", 0, (_BINS + 0.3) * _WIDTH),
            "tickvals": ticks,
            "ticktext": [*map(str, ticks[:-1]), f"{(_BINS - 1) * _WIDTH:.0f}+"],
        },
        yaxis={**linear_axis("Samples", 0, top), "showgrid": False},
        xaxis2={"domain": [0.45, 1], "range": [-4, 4], "anchor": "y2", "visible": False},
        yaxis2={**strip_axis(0.8, 0.9), "anchor": "x2"},
        **together(
            {"shapes": [zone]},
            upright(CHI2_CRITICAL, f"Rejected<br>above {CHI2_CRITICAL:.2f}", 0.55, HIGHLIGHT),
            {
                "annotations": [
                    label(caption, SAMPLE, xref="x2", x=0, yref="paper", y=0.9, yanchor="bottom")
                ]
            },
        ),
    )


def _dots(bins: Counts, top: float) -> list[Spec]:
    places = np.tril(bins[:, None] == bins).sum(axis=1) - 0.5
    size = min(max(300 / top, 3.5), 11)
    traces = []
    for name, colour, rejected in _VERDICTS:
        own = (bins >= _BINS_BELOW) == rejected
        dots = {"x": _CENTRES[bins[own]], "y": places[own], "hoverinfo": "skip"}
        traces.append(
            {**dots, "name": name, "mode": "markers", "marker": {"color": colour, "size": size}}
        )
    ring = {"symbol": "circle-open", "color": SAMPLE, "size": size + 8, "line": {"width": 2}}
    newest = {"x": _CENTRES[bins[-1:]], "y": places[-1:], "showlegend": False, "hoverinfo": "skip"}
    return [*traces, {**newest, "mode": "markers", "marker": ring, "cliponaxis": False}]


def _bars(heights: Counts) -> list[Spec]:
    traces = []
    for name, colour, rejected in _VERDICTS:
        own = (np.arange(_BINS) >= _BINS_BELOW) == rejected
        bars = {"type": "bar", "x": _CENTRES[own], "y": heights[own], "hoverinfo": "y"}
        traces.append(
            {**bars, "name": name, "marker": {"color": faint(colour, 0.9 if rejected else 0.5)}}
        )
    return traces


def show() -> None:
    words, picture = words_and_picture()
    with words:
        st.markdown(
            "In huge normal samples, LM follows the **χ²(2)** (chi-squared) distribution. So most "
            f"software takes its {level_text(LEVEL)} critical value from there, and rejects above "
            f"{CHI2_CRITICAL:.2f} whatever the sample size. Rejecting a sample that really is "
            "normal is a **false alarm**."
        )
        st.markdown(
            f"**First predict.** How often will it reject normal samples of {SMALL_SAMPLE}?"
        )
        guess = st.slider(
            "Your prediction",
            0.0,
            15.0,
            100 * LEVEL,
            0.5,
            "%.1f%%",
            key="learn_guess",
            bind="query-params",
            label_visibility="collapsed",
        )
        st.markdown("**Then draw more.** Each sample adds one mark to the histogram.")
        tally, more = st.container(horizontal=True), st.container(horizontal=True)
        buttons = picture.container(horizontal=True)
        more.button("Start again", on_click=_start_again, icon=":material/refresh:")
        with more.popover("Seed and count"):
            seed = type_number("Seed", _SEED, 1, (0, _SEEDS), 1)
            count = type_number("Samples drawn", _DRAWN, _DRAWN_ON_ARRIVAL, (1, MOST_SAMPLES), 1)
        for batch in BATCHES:
            full = count >= MOST_SAMPLES
            buttons.button(
                f"Draw {batch:,}", on_click=_draw_more, args=(batch,), disabled=full, type="primary"
            )
        drawn = draw(count, seed)
        tally.metric("Samples", f"{drawn.statistics.size:,}")
        tally.metric("False alarms", f"{drawn.alarms:,}")
        tally.metric("Rate", drawn.rate.text)
    with picture:
        chart(
            false_alarms_figure(drawn),
            "false_alarms",
            alt="Histogram of LM for the samples drawn so far, against the χ²(2) curve",
            sentence=drawn.sentence(guess / 100),
            numbers=drawn.numbers,
        )


def _draw_more(batch: int) -> None:
    st.session_state[_DRAWN] = min(st.session_state[_DRAWN] + batch, MOST_SAMPLES)


def _start_again() -> None:
    st.session_state[_DRAWN], st.session_state[_SEED] = 1, secrets.randbelow(_SEEDS)
