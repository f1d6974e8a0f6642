"""Two distributions beside the normal, and how often the test rejects each."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from jbcore.figures.marks import Spec, band, heading
from jbcore.figures.power import density_traces
from jbcore.figures.style import GUIDE, HIGHLIGHT, SAMPLE, linear_axis, log_axis, new_figure
from jbcore.lesson import HALVES, HEIGHT, SMALL_SAMPLE
from jbcore.lesson.not_proof.numbers import GROSS, SIZES, TRIVIAL, power, power_numbers, sentence
from jbcore.ui.charts import chart
from jbcore.ui.controls import choose_stop
from jbcore.ui.navigation import link

_CASES = (("Uniform", GROSS, HIGHLIGHT, "square"), ("Nearly normal", TRIVIAL, SAMPLE, "circle"))


def not_proof_figure(n: int) -> go.Figure:
    traces: list[Spec] = []
    panels: Spec = {}
    titles = []
    for place, (name, alternative, colour, symbol) in enumerate(_CASES):
        rates = power(alternative)
        value, low, high = 100 * np.transpose([(r.value, r.low, r.high) for r in rates.values()])
        curve = {
            "name": name,
            "x": SIZES,
            "y": value,
            "mode": "lines+markers",
            "line": {"color": colour, "width": 2.5},
            "marker": {
                "symbol": symbol,
                "size": [15 if size == n else 6 for size in SIZES],
                "opacity": 1,
            },
            "text": [str(rate) for rate in rates.values()],
            "hovertemplate": "N = %{x:,}: %{text}",
            "cliponaxis": False,
        }
        own, start = place + 2, 0.52 * place
        inset = {"xaxis": f"x{own}", "yaxis": f"y{own}", "name": ""}
        traces += [band(SIZES, low, high, colour), curve]
        traces += [trace | inset for trace in density_traces(alternative, colour)]
        panels[f"xaxis{own}"] = {
            "domain": [start, start + 0.48],
            "anchor": f"y{own}",
            "visible": False,
        }
        panels[f"yaxis{own}"] = {
            "domain": [0.76, 1],
            "anchor": f"x{own}",
            "range": [0, 0.42],
            "visible": False,
        }
        titles.append(heading(name, colour, xref=f"x{own}", x=0, yref="paper", y=1))
    marker = {"type": "line", "x0": n, "x1": n, "y0": 0, "y1": 100, "layer": "below"}
    return new_figure(
        traces,
        height=HEIGHT,
        showlegend=False,
        xaxis=log_axis("Sample size N", SIZES[0], SIZES[-1]),
        yaxis={**linear_axis("Samples rejected (%)", -3, 103), "domain": [0, 0.68]},
        shapes=[{**marker, "line": {"color": GUIDE, "width": 1.5}}],
        annotations=titles,
        **panels,
    )


def show() -> None:
    words, picture = st.columns(HALVES, gap="medium")
    with words:
        st.markdown(
            "A correct p-value controls false alarms. It does not promise **power**: the chance "
            "of rejecting data that are not normal.\n\n"
            "The grey curve is the normal distribution. The uniform is nothing like it. "
            "The other is a gamma distribution with a skewness of just "
            f"{TRIVIAL.moments.skewness:g}.\n\n"
            "In a small sample, not rejecting means only **no evidence against normality**. In a "
            "huge one, rejecting does not mean that the departure **matters**."
        )
        n = choose_stop("Sample size N", "learn_power_n", SIZES, SMALL_SAMPLE)
        link("simulate", "Try other distributions", sim_view="Power")
    with picture:
        chart(
            not_proof_figure(n),
            "power",
            alt="A uniform and a nearly normal density, and how often each is rejected against N",
            sentence=sentence(n),
            numbers=power_numbers,
        )
