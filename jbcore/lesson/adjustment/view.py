"""The kurtosis score of LM and of ALM, against the bell that χ²(2) assumes."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from jbcore.core.statistic import METHODS
from jbcore.figures.style import CHI2, GUIDE, faint, line, linear_axis, new_figure
from jbcore.lesson import HALVES, HEIGHT, SMALL_SAMPLE
from jbcore.lesson.adjustment.numbers import KurtosisScore, comparison, sentence
from jbcore.lesson.samples import SIZES
from jbcore.simulation.alternatives import normal_density
from jbcore.ui.charts import chart
from jbcore.ui.controls import choose_stop
from jbcore.ui.navigation import link
from jbcore.ui.text_table import show_table

_EDGES = np.linspace(-3.5, 4.5, 49)


def adjustment_figure(n: int) -> go.Figure:
    centres = (_EDGES[:-1] + _EDGES[1:]) / 2
    curve = {"x": centres, "mode": "lines"}
    assumed = {"y": normal_density(centres), "fill": "tozeroy", "fillcolor": faint(GUIDE, 0.15)}
    smooth = {"shape": "spline", "smoothing": 0.8}
    scores = [
        {**curve, "name": m, "y": KurtosisScore(n, m).density(_EDGES), "line": line(m, 3) | smooth}
        for m in METHODS
    ]
    return new_figure(
        [{**curve, **assumed, "name": f"What {CHI2} assumes", "line": line(CHI2)}, *scores],
        height=HEIGHT,
        xaxis=linear_axis("Kurtosis score: (K − centre) / spread", centres[0], centres[-1]),
        yaxis=linear_axis("Density", 0, 1.1),
    )


def show() -> None:
    words, picture = st.columns(HALVES, gap="medium")
    with words:
        st.markdown(
            "LM turns S and K into two scores, and adds their squares. χ²(2) is right if both "
            "follow the standard normal bell, independently. Urzúa's adjusted statistic, **ALM**, "
            "scores them by their exact **mean and variance** at this N. That shifts and stretches "
            "the curve, but cannot change its lopsided **shape**."
        )
        n = choose_stop("Sample size N", "learn_n", SIZES, SMALL_SAMPLE)
        show_table(comparison(n), "What χ²(2) assumes, and what LM and ALM have")
        link("lm_vs_alm", "Compare LM and ALM at every level")
    with picture:
        chart(
            adjustment_figure(n),
            "kurtosis_scores",
            alt="Densities of the kurtosis score of LM and of ALM, against the standard normal",
            sentence=sentence(n),
        )
