"""How far χ²(2) and the Edgeworth term are from the true p-value."""

import itertools
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from jbcore.core.arrays import Floats
from jbcore.core.null.distribution import pjb
from jbcore.core.null.edgeworth import edgeworth_sf
from jbcore.core.null.pvalue import p_value

BODY = np.arange(121) / 10  # Values of the statistic to draw at.
TAIL = np.arange(161) / 4
_DECADE = (10, 11, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40, 45, 50, 56, 63, 70, 80, 90)
SWEEP_SIZES = (*(n * scale for scale in (1, 10, 100) for n in _DECADE), 10_000)
_SEARCHED = np.linspace(0, 30, 1501)


@dataclass(frozen=True)
class Gap:
    """The true p-value minus an approximation, at `statistic`; `error` is two standard errors."""

    statistic: float
    difference: float
    error: float


def largest_gap(n: int, method: str, *, edgeworth: bool = False) -> Gap:
    """From χ²(2), or from χ²(2) with the Edgeworth term."""
    q = _SEARCHED
    approximate = edgeworth_sf(q, n, method) if edgeworth else np.exp(-q / 2)
    differences = pjb(q, n, method, lower_tail=False) - approximate
    worst = int(np.abs(differences).argmax())
    p = p_value(q[worst], n, method)
    return Gap(float(q[worst]), float(differences[worst]), p.value * p.relative_error)


def curve_numbers(
    sizes: Iterable[float], methods: Iterable[str], statistics: Floats
) -> pd.DataFrame:
    """The p-value beside its two approximations, a row for each statistic, size and value."""
    q, frames = statistics, []
    for method, n in itertools.product(methods, sizes):
        p, chi2 = pjb(q, n, method, lower_tail=False), np.exp(-q / 2)
        columns = {"method": method, "n": int(n), "statistic": q, "p": p, "chi2_p": chi2}
        gaps = {
            "difference": p - chi2,
            "ratio": p / chi2,
            "edgeworth_p": edgeworth_sf(q, n, method),
        }
        frames.append(pd.DataFrame(columns | gaps))
    return pd.concat(frames, ignore_index=True)
