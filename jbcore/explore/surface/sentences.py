"""What the surface shows, and the exact values at one point of it."""

import math

import numpy as np

from jbcore.core.formatting import Rows, number
from jbcore.core.null.critical import critical_value
from jbcore.core.null.pvalue import PValue, p_value
from jbcore.core.statistic import METHODS
from jbcore.explore.digits import known, p_text, range_sentence, reachable
from jbcore.explore.surface.numbers import Surface, fine_grid

_SUBJECTS = {
    "minus_chi2": "{}'s p-value minus χ²(2)'s",
    "lm_minus_alm": "LM's p-value minus ALM's",
}


def _error(p: PValue) -> float:
    return p.value * p.relative_error


def difference_text(first: PValue, second: PValue, most: int = 4) -> str:
    if max(first.value, second.value) < 1e-300:
        return "0 ± 1e-300"
    return known(first.value - second.value, _error(first) + _error(second), most)


def surface_sentence(surface: Surface) -> str:
    method, (smallest, largest) = surface.methods[0], surface.sizes
    grid = fine_grid(surface)
    if np.isnan(grid.values).all():
        return f"{method} cannot take these values at these sample sizes."
    if surface.is_difference:
        row, column = np.unravel_index(np.nanargmax(np.abs(grid.values)), grid.values.shape)
        q, n = float(grid.statistics[row]), float(grid.sizes[column])
        text = (
            f"{_SUBJECTS[surface.quantity].format(method)} goes as far as "
            f"**{_reading(surface, n, q, most=2)}**, at N = {n:,.0f} and a value of {number(q, 2)}."
        )
    else:
        text = (
            f"{method} reaches p = 0.05 at **{critical_value(0.05, smallest, method)}** when "
            f"N = {smallest:,} and at **{critical_value(0.05, largest, method)}** when "
            f"N = {largest:,}; χ²(2) says {critical_value(0.05)} for every N."
        )
    if np.isnan(grid.values).any():
        text += f" Out of reach: {range_sentence(smallest, method)}"
    return text


def _reading(surface: Surface, n: float, q: float, most: int = 4) -> str:
    """The surface's p-value or difference at one point."""
    if np.isnan(surface.at(q, n).item()):
        return "out of reach"
    p = p_value(q, n, surface.methods[0])
    if not surface.is_difference:
        return str(p)
    other = p_value(q) if surface.quantity == "minus_chi2" else p_value(q, n, "ALM")
    return difference_text(p, other, most)


def point_summary(surface: Surface, n: int, q: float) -> str:
    """Short enough for a title."""
    reading = _reading(surface, n, q) if surface.is_difference else p_text(q, n, surface.method)
    return f"at N = {n:,} and the value {q:g}: {reading}"


def point_table(n: int, q: float) -> Rows:
    """Every quantity that the surface can show, for both statistics."""
    chi2, rows = p_value(q), []
    for method in METHODS:
        p = p_value(q, n, method)
        if reachable(q, n, method):
            rows.append([method, str(p), _log10_text(p), difference_text(p, chi2)])
        else:
            rows.append([method, "out of reach", "–", "–"])
    rows.append(["χ²(2)", str(chi2), _log10_text(chi2), "–"])
    return [["Null distribution", "p-value", "log₁₀ p", "Minus χ²(2)"], *rows]


def _log10_text(p: PValue) -> str:
    return known(p.log / math.log(10), p.relative_error / math.log(10), most=4)


def point_notes(n: int, q: float) -> str:
    """LM minus ALM, and where the values come from or why there are none."""
    inside = [method for method in METHODS if reachable(q, n, method)]
    notes = [f"{method}'s p-value is {p_value(q, n, method).provenance}." for method in inside[:1]]
    notes += [f"Out of reach: {range_sentence(n, m)}" for m in METHODS if m not in inside]
    if len(inside) == len(METHODS):
        gap = difference_text(p_value(q, n, "LM"), p_value(q, n, "ALM"))
        notes.insert(0, f"LM minus ALM is {gap}.")
    return " ".join(notes)


def slice_sentences(surface: Surface, n: int, q: float) -> tuple[str, str]:
    """For the slice at this N, and for the slice at this value of the statistic."""
    method = surface.methods[0]
    subject = _SUBJECTS.get(surface.quantity, "{}'s p-value").format(method)
    along = (f"**{_reading(surface, size, q)}** at N = {size:,}" for size in surface.sizes)
    return (
        f"At N = {n:,} and the value {q:g}, {subject} is **{_reading(surface, n, q)}**.",
        f"At the value {q:g}, {subject} is {' and '.join(along)}; χ²(2) says {p_text(q)}.",
    )
