"""What the curves and the rejection rates show."""

import math
from collections.abc import Sequence

from jbcore.core.formatting import level_text, number
from jbcore.core.null.pvalue import p_value
from jbcore.core.statistic import METHODS
from jbcore.explore.deviations.numbers import largest_gap
from jbcore.explore.digits import known, rate_text, reachable
from jbcore.explore.rejection import (
    LARGEST_SEARCHED_SIZE,
    rate_with_error,
    settling_bounds,
    settling_size,
)

_TAIL_EXAMPLE = 20


def _ends(sizes: Sequence[int]) -> list[int]:
    return sorted({min(sizes), max(sizes)})


def _worst(sizes: Sequence[int], method: str, edgeworth: bool) -> str:
    gaps = {n: largest_gap(n, method, edgeworth=edgeworth) for n in _ends(sizes)}
    return " and ".join(
        f"**{known(abs(gap.difference), gap.error, 2)}** at N = {n:,}" for n, gap in gaps.items()
    )


def gap_sentence(sizes: Sequence[int], method: str, edgeworth: bool) -> str:
    text = f"For {method}, the χ²(2) p-value is off by up to {_worst(sizes, method, False)}."
    if edgeworth:
        text += f" With the Edgeworth term it is off by up to {_worst(sizes, method, True)}."
    return text


def ratio_sentence(sizes: Sequence[int], method: str) -> str:
    q, chi2 = _TAIL_EXAMPLE, p_value(_TAIL_EXAMPLE)

    def reading(n: int) -> str:
        if not reachable(q, n, method):
            return f"0 at N = {n:,}, where {method} cannot get that far"
        p = p_value(q, n, method)
        ratio = math.exp(p.log - chi2.log)
        return f"**{known(ratio, ratio * p.relative_error, 2)} times** that at N = {n:,}"

    readings = ", and ".join(map(reading, _ends(sizes)))
    return f"For {method} = {q}, χ²(2) says {chi2.statement}. The true p-value is {readings}."


def rate_sentence(level: float, n: int) -> str:
    lm, alm = (rate_text(level, n, method) for method in METHODS)
    samples = "normal samples" if rate_with_error(level, n, "LM").value else "the normal samples"
    return (
        f"At N = {n:,}, a {level_text(level)} LM test with χ² critical values rejects **{lm}** of "
        f"{samples}, and ALM rejects **{alm}**."
    )


def settling_text(level: float, tolerance: float, method: str) -> str:
    """The N from which the rate stays within the tolerance, as exactly as it is known."""

    def rough(n: int) -> str:
        return number(float(f"{n:.2g}"), 2 if n >= 10 else 1)

    size, (earliest, latest) = (
        settling_size(level, tolerance, method),
        settling_bounds(level, tolerance, method),
    )
    if size is None or earliest is None:
        return f"N > {LARGEST_SEARCHED_SIZE:,}"
    if latest is None:
        return f"N ≈ {rough(earliest)} at the earliest"
    if earliest == latest:
        return f"N = {size:,}"
    if latest <= 1.1 * earliest:
        return f"N ≈ {rough(size)}"
    return f"N ≈ {rough(earliest)} to {rough(latest)}"


def settling_sentence(level: float, tolerance: float) -> str:
    low, high = (level_text(level * (1 + sign * tolerance)) for sign in (-1, 1))
    lm, alm = (settling_text(level, tolerance, method) for method in METHODS)
    return (
        f"The rate stays in the grey band, {low} to {high}, from **{lm}** for LM and **{alm}** "
        "for ALM."
    )
