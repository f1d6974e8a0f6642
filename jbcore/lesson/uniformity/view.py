"""Histograms of the two kinds of p-value, for the same normal samples."""

import plotly.graph_objects as go
import streamlit as st

from jbcore.core.formatting import level_text
from jbcore.figures.marks import heading, label
from jbcore.figures.style import CHI2, COLOURS, HIGHLIGHT, faint, linear_axis, new_figure
from jbcore.lesson import HALVES, HEIGHT, LEVEL, SMALL_SAMPLE
from jbcore.lesson.samples import SIZES
from jbcore.lesson.uniformity.numbers import BINS, EDGES, PValueShares, p_value_shares
from jbcore.ui.charts import chart
from jbcore.ui.controls import choose_stop
from jbcore.ui.navigation import link

_TOP = 13.5


def uniformity_figure(shares: PValueShares) -> go.Figure:
    centres = (EDGES[:-1] + EDGES[1:]) / 2
    panels = (
        ("Finite-sample", shares.finite, COLOURS["LM"], "x"),
        (CHI2, shares.chi2, COLOURS[CHI2], "x2"),
    )
    axis = {**linear_axis("p-value", 0, 1), "tickvals": [0, 0.5, 1], "tickangle": 0}
    even = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": 100 / BINS, "y1": 100 / BINS}
    return new_figure(
        [
            {
                "type": "bar",
                "name": name,
                "x": centres,
                "y": 100 * heights,
                "xaxis": xaxis,
                "marker": {"color": [HIGHLIGHT, *[faint(colour, 0.7)] * (BINS - 1)]},
                "hovertemplate": "%{y:.1f}%<extra></extra>",
            }
            for name, heights, colour, xaxis in panels
        ],
        height=HEIGHT,
        showlegend=False,
        bargap=0.1,
        xaxis={**axis, "domain": [0, 0.46]},
        xaxis2={**axis, "domain": [0.54, 1]},
        yaxis=linear_axis("Normal samples (%)", 0, _TOP),
        shapes=[{**even, "line": {"color": COLOURS[CHI2], "width": 1.5}}],
        annotations=[
            *(
                heading(name, colour, xref=xaxis, x=0.5, y=_TOP)
                for name, _, colour, xaxis in panels
            ),
            label(
                f"↓ rejected: p &lt; {LEVEL}",
                HIGHLIGHT,
                x=0,
                y=5.4,
                xanchor="left",
                yanchor="bottom",
            ),
        ],
    )


def show() -> None:
    words, picture = st.columns(HALVES, gap="medium")
    with words:
        st.markdown(
            "The cure is to stop approximating. Simulate a great many normal samples of the same "
            "size as yours, and see what share have a larger LM. That is the **finite-sample "
            "p-value**, and jbcore looks it up in tables made this way.\n\n"
            "You can check any p-value. If the data are normal, it should fall below "
            f"{LEVEL} for {level_text(LEVEL)} of samples, and likewise at every other level. So "
            "its histogram should be flat, or **uniform**."
        )
        n = choose_stop("Sample size N", "learn_n", SIZES, SMALL_SAMPLE)
        link("simulate", "Make such a table yourself", sim_view="Null distribution", sim_n=n)
    with picture:
        shares = p_value_shares(n)
        chart(
            uniformity_figure(shares),
            "p_values",
            alt="Histograms of finite-sample and χ²(2) p-values for the same normal samples",
            sentence=shares.sentence,
        )
