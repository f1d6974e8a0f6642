"""Step 5: histograms of the two kinds of p-value, for the same normal samples."""

import plotly.graph_objects as go

from jbcore.figures.lesson import HEIGHT
from jbcore.figures.marks import label
from jbcore.figures.style import CHI2, COLOURS, HIGHLIGHT, faint, linear_axis, new_figure
from jbcore.lesson import LEVEL
from jbcore.lesson.uniformity import BINS, EDGES, PValueShares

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
                label(
                    f"<b>{name}</b>",
                    colour,
                    xref=xaxis,
                    x=0.5,
                    y=_TOP,
                    yanchor="bottom",
                    font={"color": colour, "size": 16},
                )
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
