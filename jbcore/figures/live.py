"""A figure of bars, lines and bands as an ECharts option, for showing a run while it grows.

Streamlit rebuilds a Plotly chart whenever its data change, which blanks it for a moment at every
refresh. An ECharts chart stays in place and glides to the new values.
"""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from jbcore.figures.marks import Spec
from jbcore.figures.style import GUIDE

_GLIDE_MS = 200  # Short, since the browser may share its cores with the run.
_MARGINS = {"left": 76, "right": 16, "top": 40, "bottom": 64}  # Close to Plotly's.
_DASHES = {None: "solid", "solid": "solid", "dash": [9, 9], "dot": [3, 3]}


def live_option(figure: go.Figure) -> Spec:
    layout = figure.layout
    named = [
        {"name": trace.name, "itemStyle": {} if _is_area(trace) else {"opacity": 0}}
        for trace in figure.data
        if trace.name and False not in (trace.showlegend, layout.showlegend)
    ]
    return {
        "animationDuration": 0,
        "animationDurationUpdate": _GLIDE_MS,
        "grid": {**_MARGINS, "containLabel": False, "outerBoundsMode": "none"},
        "legend": {"data": named, "top": 4, "left": 76, "type": "scroll", "selectedMode": False},
        "tooltip": {"show": False},
        "xAxis": _axis(layout.xaxis, name_gap=40) | {"splitLine": {"show": False}},
        "yAxis": _axis(layout.yaxis, name_gap=52) | {"splitLine": {"showMaxLine": False}},
        "series": [*map(_series, figure.data), _reference_lines(layout)],
    }


def _is_area(trace: Any) -> bool:
    return bool(trace.type == "bar" or trace.fill)


def _axis(axis: Any, name_gap: int) -> Spec:
    low, high = (10**end if axis.type == "log" else end for end in axis.range)
    labels: Spec = {"formatter": "compact"} if high >= 10_000 else {}
    if axis.tickvals:
        labels["customValues"] = list(axis.tickvals)
    elif axis.type != "log":  # ECharts would label the ends, which are not round numbers.
        labels |= {"showMinLabel": bool(low == 0), "showMaxLabel": bool(high % 10 == 0)}
    return {
        "type": "log" if axis.type == "log" else "value",
        "min": float(low),
        "max": float(high),
        "name": axis.title.text,
        "nameLocation": "middle",
        "nameGap": name_gap,
        "axisLabel": labels,
        "axisLine": {"show": False, "onZero": False},
        "axisTick": {"show": False},
        "containShape": False,
    }


def _series(trace: Any) -> Spec:
    points = {"name": trace.name or "", "data": np.column_stack([trace.x, trace.y]).tolist()}
    if trace.type == "bar":
        style = {"color": trace.marker.color, "borderRadius": 0}
        return {**points, "type": "bar", "barCategoryGap": "8%", "itemStyle": style}
    curve = {**points, "type": "line", "symbol": "none"}
    if _is_area(trace):
        fill = {"color": trace.fillcolor, "opacity": 1}
        return {**curve, "areaStyle": fill, "lineStyle": {"width": 0}, "itemStyle": fill}
    stroke = {"width": trace.line.width, "type": _DASHES[trace.line.dash]}
    return {**curve, "color": trace.line.color, "lineStyle": stroke}


def _reference_lines(layout: Any) -> Spec:
    """The lines of `marks.upright` and `marks.level_line`. Further labels must follow theirs."""
    lines: list[Any] = []
    for shape, note in zip(layout.shapes, layout.annotations, strict=False):
        text = {"formatter": note.text.replace("<br>", "\n"), "color": GUIDE, "lineHeight": 16}
        if shape.x0 == shape.x1:
            top = float(shape.y1 * layout.yaxis.range[1])
            place = {"position": "end", "align": "left", "verticalAlign": "top", "distance": 0}
            start = {"coord": [shape.x0, 0], "label": text | place | {"padding": [0, 3]}}
            lines.append([start, {"coord": [shape.x0, top]}])
        else:
            side = "insideStartTop" if note.x == 0 else "insideEndTop"
            lines.append({"yAxis": shape.y0, "label": text | {"position": side}})
    style = {"color": GUIDE, "type": "solid", "width": 1}
    marks = {"data": lines, "symbol": "none", "lineStyle": style, "animation": False}
    return {"type": "line", "data": [], "markLine": marks}
