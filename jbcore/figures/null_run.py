"""A null run: its histograms, and an estimate settling as the run grows."""

import math

import numpy as np
import plotly.graph_objects as go

from jbcore.core.arrays import Floats
from jbcore.core.formatting import level_text
from jbcore.core.statistic import METHODS
from jbcore.figures.marks import band, upright
from jbcore.figures.style import (
    CHI2,
    COLOURS,
    GUIDE,
    faint,
    line,
    linear_axis,
    log_axis,
    new_figure,
)
from jbcore.simulation.intervals import Z
from jbcore.simulation.null_summary import (
    EDGES,
    FOLLOWED,
    NullSummary,
    expected_shares,
    history_start,
    table_false_alarms,
)


def histogram_figure(run: NullSummary, method: str, full: int) -> go.Figure:
    """The axis has room for `full` replications, so that the bars of a live run grow into it."""
    centres = (EDGES[:-1] + EDGES[1:]) / 2
    shares: dict[str, Floats] = {name: expected_shares(run.n, name) for name in METHODS}
    chi2 = expected_shares(math.inf, method)
    tallest = max(chi2.max(), *(share.max() for share in shares.values()))
    curve = {"type": "scatter", "x": centres, "mode": "lines"}
    bars = {"type": "bar", "x": centres, "marker": {"color": faint(COLOURS[method], 0.4)}}
    level = FOLLOWED[0]
    return new_figure(
        [
            {**bars, "name": "This run", "y": run.histograms[method]},
            {
                **curve,
                "name": "Tables",
                "y": run.replications * shares[method],
                "line": line(method),
            },
            {**curve, "name": CHI2, "y": run.replications * chi2, "line": line(CHI2)},
        ],
        height=320,
        bargap=0.08,
        xaxis=linear_axis(method, 0, EDGES[-1]),
        yaxis=linear_axis("Samples", 0, 1.04 * full * tallest + 3 * math.sqrt(full * tallest)),
        **upright(-2 * math.log(level), f"{CHI2} rejects<br>at {level_text(level)} →", 0.6),
    )


def settling_figure(run: NullSummary, full: int) -> go.Figure:
    """The false-alarm rate so far, in the funnel where it should be 95% of the time."""
    level, method = FOLLOWED
    truth = table_false_alarms(level, run.n, method).value
    start = min(history_start(run.requested), run.replications)
    counts = np.geomspace(start, max(full, 2 * start), 60)
    spread = 100 * Z * np.sqrt(truth * (1 - truth) / counts)
    so_far, rates = np.transpose(run.history)
    reach = 1.1 * max(spread[0], 100 * np.abs(rates - truth).max()) or 1
    low, high = np.maximum(100 * truth - spread, 0), 100 * truth + spread
    tables = {"x": counts[[0, -1]], "y": [100 * truth] * 2, "line": {"color": GUIDE, "width": 1}}
    return new_figure(
        [
            {**band(counts, low, high, GUIDE), "name": "95% range", "showlegend": True},
            {"name": "Tables", "mode": "lines", **tables},
            {
                "name": "This run",
                "x": so_far,
                "y": 100 * rates,
                "mode": "lines+markers",
                "marker": {"size": 5},
                "line": line(method),
            },
        ],
        height=320,
        xaxis=_replications_axis(start, counts[-1]),
        yaxis=linear_axis(
            f"False alarms of {level_text(level)} {method} (%)",
            max(100 * truth - reach, -reach / 20),
            100 * truth + reach,
        ),
    )


def _replications_axis(low: float, high: float) -> dict[str, object]:
    axis = log_axis("Replications so far", low, 1.1 * high)
    decades = [tick for tick in axis["tickvals"] if f"{tick:e}".startswith("1")]
    ticks = decades if len(decades) > 1 else axis["tickvals"]
    labels = [f"{tick / 1e6:,g}M" if tick >= 1e6 else f"{tick:,g}" for tick in ticks]
    return {**axis, "tickvals": ticks, "ticktext": labels}
