"""Step 4: the kurtosis score of LM and of ALM, against the bell that χ²(2) assumes."""

import numpy as np
import plotly.graph_objects as go

from jbcore.core.statistic import METHODS
from jbcore.figures.lesson import HEIGHT
from jbcore.figures.style import CHI2, GUIDE, faint, line, linear_axis, new_figure
from jbcore.lesson.adjustment import KurtosisScore
from jbcore.simulation.alternatives import normal_density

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
