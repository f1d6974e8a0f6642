"""Normal samples by skewness and kurtosis, against the ring that χ²(2) draws."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from jbcore.core.formatting import level_text
from jbcore.core.statistic import Statistic
from jbcore.figures.marks import Spec, label
from jbcore.figures.style import (
    CHI2,
    COLOURS,
    GUIDE,
    HIGHLIGHT,
    faint,
    line,
    linear_axis,
    new_figure,
)
from jbcore.lesson import HALVES, HEIGHT, LEVEL, SMALL_SAMPLE
from jbcore.lesson.bias.numbers import Shapes, shapes
from jbcore.lesson.false_alarms.numbers import CHI2_CRITICAL
from jbcore.lesson.samples import SIZES
from jbcore.ui.charts import chart
from jbcore.ui.controls import choose_stop
from jbcore.ui.navigation import link

SHOWN = 1500
_BOTTOM, _TOP, _SIDE = 0.0, 9.0, 2.5


def bias_figure(shapes: Shapes) -> go.Figure:
    lm = Statistic.of(shapes.n, "LM")
    skewness, kurtosis = shapes.skewness[:SHOWN], shapes.kurtosis[:SHOWN]
    rejected = lm(skewness, kurtosis) > CHI2_CRITICAL
    clouds = [
        {
            "name": name,
            "x": skewness[own],
            "y": kurtosis[own],
            "mode": "markers",
            "hoverinfo": "skip",
            "marker": {"color": faint(colour, opacity), "size": 5},
        }
        for name, own, colour, opacity in (
            ("Not rejected", ~rejected, COLOURS["LM"], 0.35),
            ("False alarm", rejected, HIGHLIGHT, 0.9),
        )
    ]
    angles = np.linspace(0, 2 * np.pi, 121)
    ring = {
        "name": f"{CHI2} expects {level_text(1 - LEVEL)} inside",
        "x": np.sqrt(CHI2_CRITICAL * lm.skewness_variance) * np.cos(angles),
        "y": 3 + np.sqrt(CHI2_CRITICAL * lm.kurtosis_variance) * np.sin(angles),
        "line": line(CHI2),
        "hoverinfo": "skip",
    }
    counts, edges = np.histogram(shapes.kurtosis, 72, (_BOTTOM, _TOP))
    margin = {
        "type": "bar",
        "orientation": "h",
        "x": counts / shapes.kurtosis.size,
        "y": (edges[:-1] + edges[1:]) / 2,
        "xaxis": "x2",
        "marker": {"color": faint(COLOURS["LM"], 0.6), "line": {"width": 0}},
        "showlegend": False,
        "hoverinfo": "skip",
    }
    across = {"type": "line", "xref": "paper", "x0": 0, "x1": 1}
    mean = shapes.mean_kurtosis
    beside: Spec = {"xref": "paper", "x": 1, "xanchor": "left", "align": "left"}
    return new_figure(
        [*clouds, ring, margin],
        height=HEIGHT,
        bargap=0,
        margin_r=44,
        xaxis={**linear_axis("Skewness S", -_SIDE, _SIDE), "domain": [0, 0.83]},
        xaxis2={"domain": [0.85, 1], "showticklabels": False, "title": {"text": "K alone"}},
        yaxis={**linear_axis("Raw kurtosis K", _BOTTOM, _TOP), "showgrid": False},
        shapes=[
            {**across, "y0": 3, "y1": 3, "line": {"color": GUIDE, "width": 1}},
            {**across, "y0": mean, "y1": mean, "line": {"color": COLOURS["LM"], "width": 1.5}},
        ],
        annotations=[
            label("K = 3", y=3, yanchor="bottom", **beside),
            label(f"mean<br>{mean:.2f}", COLOURS["LM"], y=mean, yanchor="top", **beside),
        ],
    )


def show() -> None:
    words, picture = st.columns(HALVES, gap="medium")
    with words:
        st.markdown(
            "Each dot is one normal sample. χ²(2) assumes that the dots form an oval cloud around "
            "S\xa0=\xa00 and K\xa0=\xa03, and rejects those outside the ring. In small samples, "
            "three things go wrong with kurtosis:\n\n"
            "- It is **biased low**: a few values rarely reach far into the tails.\n"
            "- It is **skewed**: it can never be below 1, but one outlier sends it far up.\n"
            "- It is **tied to skewness**: that outlier makes the sample lopsided too, which bends "
            "the cloud into a U."
        )
        n = choose_stop("Sample size N", "learn_n", SIZES, SMALL_SAMPLE)
        link("deviations", "How far off χ²(2) is at each N")
    with picture:
        cloud = shapes(n)
        chart(
            bias_figure(cloud),
            "skewness_and_kurtosis",
            alt="Normal samples by skewness and kurtosis, and the ring that χ²(2) draws",
            sentence=cloud.sentence,
            numbers=cloud.numbers,
        )
