"""Critical values against the sample size, with the response surfaces through them."""

import math

import numpy as np
import plotly.graph_objects as go

from jbcore.core.formatting import level_text
from jbcore.core.null.critical import critical_value, critical_values
from jbcore.core.null.distribution import qjb
from jbcore.core.null.grid import LARGEST_SIMULATED_SIZE
from jbcore.core.statistic import MIN_SIZE, checked_method
from jbcore.explore.critical.numbers import (
    FIT_LEVELS,
    SMALLEST_SMOOTH_SIZE,
    fit_response_surface,
    lawford_critical_value,
    simulated_sizes,
)
from jbcore.explore.critical.published import LAWFORD, PAPER_SIZES
from jbcore.explore.figures import ROOMY, SIZE_TITLE, THIN_GUIDE, curve, hover
from jbcore.explore.grids import log_sizes
from jbcore.figures.marks import Spec, band, label
from jbcore.figures.style import (
    CHI2,
    COLOURS,
    GUIDE,
    HIGHLIGHT,
    line,
    linear_axis,
    log_axis,
    new_figure,
)

_LAWFORD_LINE = {"color": HIGHLIGHT, "width": 2, "dash": "dashdot"}
_SMALLEST_FOR_LAWFORD = 5  # At N = 4 his curves are far below 0.
# Of the simulated sizes, few enough to stay apart as dots.
_DOTTED_SIZES = sorted({*PAPER_SIZES, 4, 14, 27, 3900, 6300})


def quantile_figure(
    method: str = "LM", order: int = 6, smallest: int = SMALLEST_SMOOTH_SIZE
) -> go.Figure:
    """Plot critical values against the sample size, with their response surfaces.

    Parameters
    ----------
    method
        "LM" or "ALM".
    order
        The highest power of 1/N in the fit.
    smallest
        The least sample size that is fitted.

    Returns
    -------
    plotly.graph_objects.Figure
        Simulated critical values at six levels, their limits and the fits.

    Examples
    --------
    >>> from jbcore.figures.explore import quantile_figure
    >>> figure = quantile_figure("ALM", order=4)
    """
    method, end = checked_method(method), LARGEST_SIMULATED_SIZE
    dotted, smooth = _DOTTED_SIZES, log_sizes(smallest, end, 100)
    traces, notes = [], []
    by_level = zip(*(critical_values(FIT_LEVELS, n, method) for n in dotted), strict=True)
    sizes = simulated_sizes(smallest)
    fitted = qjb(np.array(FIT_LEVELS)[:, None], sizes, method, lower_tail=False)
    for level, values, quantiles in zip(FIT_LEVELS, by_level, fitted, strict=True):
        fit = fit_response_surface(level, method, order=order, sizes=sizes, quantiles=quantiles)
        at = level_text(level)
        texts = [
            f"N = {n:,}<br>{at} critical value {q}" for n, q in zip(dotted, values, strict=True)
        ]
        dots = {"mode": "markers", "marker": {"color": COLOURS[method], "size": 6}, **hover(texts)}
        kinds = {
            "Simulated": {"x": dotted, "y": [q.value for q in values], **dots},
            "Fit": curve(None, smooth, fit(smooth), line(method, 1.5)),
            CHI2: curve(None, [MIN_SIZE, end], [fit.limit] * 2, line(CHI2, 1.5)),
        }
        if method == "LM" and level in LAWFORD:
            n = log_sizes(_SMALLEST_FOR_LAWFORD, end, 100)
            kinds["Lawford"] = curve(None, n, lawford_critical_value(level, n), _LAWFORD_LINE)
        for kind, trace in kinds.items():
            keyed = {"name": kind, "legendgroup": kind, "showlegend": level == 0.05}
            traces.append(trace | keyed)
        notes.append(label(at, xref="paper", x=1, xanchor="left", y=math.log10(fit.limit)))
    return new_figure(
        traces,
        height=480,
        margin=ROOMY | {"r": 44},
        xaxis=log_axis(SIZE_TITLE, 0.92 * MIN_SIZE, 1.08 * end),
        yaxis={**log_axis(f"Critical value of {method}", 0.4, 60), "showgrid": False},
        annotations=notes,
    )


def residual_figure(
    level: float = 0.05, method: str = "LM", order: int = 6, smallest: int = SMALLEST_SMOOTH_SIZE
) -> go.Figure:
    """Plot how far a response surface lies from the simulated critical values.

    Parameters
    ----------
    level
        The significance level, as a share such as 0.05.
    method
        "LM" or "ALM".
    order
        The highest power of 1/N in the fit.
    smallest
        The least sample size that is fitted.

    Returns
    -------
    plotly.graph_objects.Figure
        The critical values minus the fit, in a band of their own simulation error.

    Examples
    --------
    >>> from jbcore.figures.explore import residual_figure
    >>> figure = residual_figure(0.01, order=4)
    """
    method = checked_method(method)
    fit = fit_response_surface(level, method, order=order, sizes=simulated_sizes(smallest))
    n, errors = fit.sizes, np.array([critical_value(level, n, method).error for n in fit.sizes])
    dots: Spec = {"mode": "lines+markers", "marker": {"size": 5}}
    traces: list[Spec] = [
        band(n, -errors, errors, GUIDE, 0.35) | {"name": "Simulation error", "showlegend": True},
        curve(None, n[[0, -1]], [0, 0], THIN_GUIDE),
        curve(f"Fit of order {order}", n, fit.residuals, line(method, 1.5), **dots),
    ]
    if method == "LM" and level in LAWFORD:
        theirs = fit.quantiles - lawford_critical_value(level, n)
        traces.append(curve("Lawford", n, theirs, _LAWFORD_LINE))
    return new_figure(
        traces,
        height=480,
        margin=ROOMY,
        xaxis=log_axis(SIZE_TITLE, 0.92 * n[0], n[-1]),
        yaxis={**linear_axis(f"Simulated − fitted, at {level_text(level)}"), "exponentformat": "e"},
    )
