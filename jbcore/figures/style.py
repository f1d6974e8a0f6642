"""One look for every figure. The colours hold on light and dark backgrounds."""

import html
import math
from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go
from plotly.colors import make_colorscale, sample_colorscale

CHI2 = "χ²(2)"

# Blue, orange and grey stay apart for colour-blind readers, and each has its own line too.
COLOURS = {"LM": "#2B87D8", "ALM": "#E0761B", CHI2: "#868C96"}
DASHES = {"LM": "solid", "ALM": "dash", CHI2: "dot"}
SAMPLE = "#1FA187"  # Data: a sample, its histogram, its place on a chart.
HIGHLIGHT = "#C95FB0"  # What the reader should look at: an observed value, false alarms.
GUIDE = "#868C96"  # Reference lines and their labels.
_SIZE_SCALE = ["#C99700", "#E5482F", "#CC3FA4", "#8062E8", "#0E9FB0"]

PLOTLY_CONFIG = {
    "displaylogo": False,
    "showSendToCloud": False,
    "modeBarButtonsToRemove": ["toImage", "select2d", "lasso2d", "autoScale2d"],
}


def line(name: str, width: float = 2.5) -> dict[str, Any]:
    """The line of "LM", "ALM" or `CHI2`."""
    return {"color": COLOURS[name], "dash": DASHES[name], "width": width}


def faint(colour: str, opacity: float = 0.2) -> str:
    """A see-through version of a #RRGGBB colour, for bands and fills."""
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def size_colours(sizes: Sequence[float]) -> list[str]:
    """From warm to cool by rank, so that near sizes can be told apart."""
    ranks = sorted(sizes)
    places = [ranks.index(n) / (len(ranks) - 1) if len(ranks) > 1 else 0.5 for n in sizes]
    return list(sample_colorscale(make_colorscale(_SIZE_SCALE), places))


def linear_axis(title: str, low: float | None = None, high: float | None = None) -> dict[str, Any]:
    """A titled axis, which holds still if it is given both ends."""
    axis: dict[str, Any] = {"title": {"text": title}, "automargin": True, "zeroline": False}
    return axis if low is None or high is None else {**axis, "range": [low, high]}


def log_ticks(low: float, high: float) -> tuple[list[float], list[str]]:
    """At most about eight round values between two ends, and their plain labels."""
    decades = math.log10(high / low)
    steps = (1, 2, 3, 4, 5, 7) if decades < 1 else (1, 2, 5) if decades <= 2.5 else (1,)
    stride = max(math.ceil(decades / 7), 1)
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    candidates = [float(f"{step}e{k}") for k in powers if k % stride == 0 for step in steps]
    values = [value for value in candidates if low * 0.999 <= value <= high * 1.001]
    return values, [_tick_label(value) for value in values]


def _tick_label(value: float) -> str:
    if 1e-4 <= value < 1e7:
        return f"{value:,.10g}"
    mantissa, exponent = f"{value:.0e}".split("e")
    return f"{mantissa}e{int(exponent)}"


def log_axis(title: str, low: float, high: float) -> dict[str, Any]:
    """A logarithmic axis with plain ticks and fixed ends."""
    values, labels = log_ticks(low, high)
    axis = linear_axis(title, math.log10(low), math.log10(high))
    return {**axis, "type": "log", "tickvals": values, "ticktext": labels, "tickangle": 0}


def new_figure(traces: Sequence[Any], *, height: int = 380, **layout: Any) -> go.Figure:
    """A figure with its legend above the plot, clear of the data."""
    defaults = {
        "height": height,
        "margin": {"l": 8, "r": 16, "t": 36, "b": 8},
        "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"},
        "font": {"size": 14},
        "hovermode": "closest",
    }
    return go.Figure(list(traces), {**defaults, **layout})


def as_text(name: str) -> str:
    """Keep a user's words from being read as Plotly's HTML, templates or TeX."""
    return html.escape(name, quote=False).replace("%", "&#37;").replace("$", "&#36;")
