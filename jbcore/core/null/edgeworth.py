"""The first correction to χ²(2): P(statistic > q) ≈ exp(-q/2) (1 + P(q)/N)."""

import numpy as np
from numpy.typing import ArrayLike

from jbcore.core.arrays import Floats
from jbcore.core.statistic import checked_method

# The coefficients of P, which match the exact 1/N terms of the statistic's first moments.
_COEFFICIENTS = {
    "LM": (0, -21 / 2, -81 / 8, 123 / 64),
    "ALM": (0, -99 / 8, -135 / 16, 123 / 64),
}


def edgeworth_term(q: ArrayLike, n: ArrayLike, method: str = "LM") -> Floats:
    """P(q)/N, the p-value's relative departure from χ²(2) to first order in 1/N."""
    polynomial = np.polynomial.Polynomial(_COEFFICIENTS[checked_method(method)])
    return np.asarray(polynomial(np.asarray(q, dtype=float)) / np.asarray(n, dtype=float))


def edgeworth_sf(q: ArrayLike, n: ArrayLike, method: str = "LM") -> Floats:
    """The approximate p-value. At small N it can leave [0, 1]; it fails in the far tail."""
    return np.asarray(np.exp(-np.asarray(q, dtype=float) / 2) * (1 + edgeworth_term(q, n, method)))
