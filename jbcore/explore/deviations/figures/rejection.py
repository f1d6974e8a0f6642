"""How often the χ² test rejects normal samples, against the sample size."""

import math

import plotly.graph_objects as go

from jbcore.core.formatting import level_text
from jbcore.core.statistic import METHODS, MIN_SIZE
from jbcore.explore.figures import (
    ROOMY,
    SIZE_TITLE,
    curve,
    rate_labels,
    ring,
    upright_line,
)
from jbcore.explore.grids import log_sizes
from jbcore.explore.rejection import (
    LARGEST_SEARCHED_SIZE,
    chi2_rejection_rate,
    settling_size,
)
from jbcore.figures.marks import band, label
from jbcore.figures.style import (
    CHI2,
    COLOURS,
    GUIDE,
    line,
    linear_axis,
    log_axis,
    new_figure,
)

_USUAL_END = 10_000


def rejection_figure(
    level: float = 0.05, tolerance: float = 0.1, n: int | None = None
) -> go.Figure:
    """Plot how often χ²(2)'s critical value rejects normal samples, against their size.

    Parameters
    ----------
    level
        The significance level, as a share such as 0.05.
    tolerance
        The half-width of the band round the level, relative to the level.
    n
        A sample size to mark.

    Returns
    -------
    plotly.graph_objects.Figure
        The true rates of LM and ALM, the band, and where each enters it for good.

    Examples
    --------
    >>> from jbcore.figures.explore import rejection_figure
    >>> figure = rejection_figure(0.01, n=50)
    """
    settled = {method: settling_size(level, tolerance, method) for method in METHODS}
    furthest = max(n or 0, *(size or LARGEST_SEARCHED_SIZE for size in settled.values()))
    end = max(10 ** math.ceil(math.log10(furthest)), _USUAL_END)
    sizes, nominal = log_sizes(MIN_SIZE, end, 75), 100 * level
    rates = {method: 100 * chi2_rejection_rate(level, sizes, method) for method in METHODS}
    allowed = band([MIN_SIZE, end], nominal * (1 - tolerance), nominal * (1 + tolerance), GUIDE)
    traces = [
        allowed,
        *(curve(m, sizes, rates[m], line(m), rate_labels(level, sizes, m)) for m in METHODS),
        curve(level_text(level), [MIN_SIZE, end], [nominal] * 2, line(CHI2)),
    ]
    if n:
        traces.append(ring([n, n], [100 * chi2_rejection_rate(level, n, m) for m in METHODS]))
    top = 1.08 * max(nominal * (1 + tolerance), *(rate.max() for rate in rates.values()))
    heights = (0.97, 0.88) if nominal < top / 2 else (0.03, 0.12)  # Away from the band.
    shapes, notes = [], []
    for (method, size), height in zip(settled.items(), heights, strict=True):
        if size:
            colour, late = COLOURS[method], math.log(size) > 0.6 * math.log(end)
            place = {"x": math.log10(size), "xanchor": "right" if late else "left", "y": height}
            shapes.append(upright_line(size, **line(method, 1)))
            notes.append(label(f"{method} settles", colour, yref="paper", **place))
    return new_figure(
        traces,
        height=420,
        margin=ROOMY,
        xaxis=log_axis(SIZE_TITLE, MIN_SIZE, end),
        yaxis=linear_axis("Normal samples rejected (%)", -0.02 * top, top),
        shapes=shapes,
        annotations=notes,
    )
