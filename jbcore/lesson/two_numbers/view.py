"""A sample, above what LM would be wherever its one loose point lies."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from jbcore.core.formatting import level_text, signed
from jbcore.figures.marks import label, level_line, strip_axis
from jbcore.figures.style import COLOURS, HIGHLIGHT, SAMPLE, faint, line, linear_axis, new_figure
from jbcore.lesson import HALVES, HEIGHT, LEVEL, SMALL_SAMPLE
from jbcore.lesson.one_point.numbers import FIXED, REACH, MovedSample, moved_sample, parts_along
from jbcore.ui.charts import chart


def one_point_figure(sample: MovedSample) -> go.Figure:
    positions = np.linspace(-REACH, REACH, 121)
    from_skewness, from_kurtosis = parts_along(positions)
    top = 1.08 * (from_skewness + from_kurtosis).max()
    at, critical = sample.position, sample.result.critical_value(LEVEL)
    area = {"x": positions, "mode": "none", "stackgroup": "parts", "hoverinfo": "skip"}
    dots = {"mode": "markers", "showlegend": False, "cliponaxis": False}
    loose = {**dots, "x": [at], "marker": {"color": HIGHLIGHT, "size": 16}}
    marks = level_line(critical.value, f"{level_text(LEVEL)} critical value {critical}", side=0.5)
    link = {"x0": at, "x1": at, "yref": "paper", "y0": 0, "y1": 0.91, "layer": "below"}
    marks["shapes"].append({"type": "line", "line": {"color": HIGHLIGHT, "width": 1}, **link})
    marks["annotations"].append(
        label("The sample", SAMPLE, x=0, y=1, yref="paper", yanchor="top", yshift=8)
    )
    return new_figure(
        [
            {
                **area,
                "name": "From skewness",
                "y": from_skewness,
                "fillcolor": faint(COLOURS["LM"], 0.5),
            },
            {
                **area,
                "name": "From kurtosis",
                "y": from_kurtosis,
                "fillcolor": faint(COLOURS["LM"], 0.22),
            },
            {"name": "LM", "x": positions, "y": from_skewness + from_kurtosis, "line": line("LM")},
            {
                **dots,
                "x": FIXED,
                "y": 0 * FIXED,
                "yaxis": "y2",
                "marker": {"color": faint(SAMPLE, 0.75), "size": 10},
                "hoverinfo": "x",
            },
            {**loose, "y": [0], "yaxis": "y2", "hoverinfo": "x"},
            {**loose, "name": "This sample", "y": [sample.result.lm]},
        ],
        height=HEIGHT,
        xaxis=linear_axis("Position of the point", -REACH, REACH),
        yaxis={**linear_axis("LM", 0, top), "domain": [0, 0.8]},
        yaxis2=strip_axis(0.84, 0.98),
        legend_traceorder="normal",
        **marks,
    )


def show() -> None:
    words, picture = st.columns(HALVES, gap="medium")
    with words:
        st.markdown(
            "The Jarque-Bera test asks whether a sample could come from a normal distribution. It "
            "looks at two things. **Skewness** S is how lopsided the sample is. **Kurtosis** K is "
            "how heavy its tails are. The normal has S\xa0=\xa00 and raw K\xa0=\xa03, and the "
            "statistic **LM** adds up how far the sample is from both."
        )
        st.latex(r"\mathrm{LM} = N\left(\frac{S^2}{6} + \frac{(K-3)^2}{24}\right)")
        position = st.slider(
            f"Move one of the {SMALL_SAMPLE} points",
            -REACH,
            REACH,
            3.5,
            0.1,
            "%.1f",
            key="learn_point",
            bind="query-params",
        )
        sample = moved_sample(min(max(position, -REACH), REACH))
        with st.container(horizontal=True):
            st.metric("Skewness S", signed(sample.result.skewness))
            st.metric("Raw kurtosis K", signed(sample.result.kurtosis))
            st.metric("LM", signed(sample.result.lm))
        st.markdown(
            "The **p-value** is the share of normal samples with an LM at least this large. It "
            f"falls below {LEVEL} where LM passes the **critical value**."
        )
    with picture:
        chart(
            one_point_figure(sample),
            "one_point",
            alt="A sample as a row of dots, above LM as a curve against one dot's position",
            sentence=sample.sentence,
        )
