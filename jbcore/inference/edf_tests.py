"""Tests that compare the empirical distribution function with the fitted normal's.

Each takes a sorted sample in each row, and returns their statistics and p-values. They are written
out because SciPy's Anderson-Darling p-value changes with its version, and statsmodels is slow and
large to load.
"""

import math

import numpy as np
from numpy.polynomial.polynomial import polyval

from jbcore.core.arrays import Floats

# Dallal and Wilkinson fitted their formula up to 0.1. SPSS prints it up to this, and so do we.
LILLIEFORS_MAX_P = 0.2
_LILLIEFORS_MAX_SIZE = 100  # The largest N that the formula was fitted to.
# Its authors scale a larger sample's D by N^0.49. From here on √N D has settled, and their power
# would make p too large.
_LILLIEFORS_SETTLED_SIZE = 2000
# The percentage points of D'Agostino and Stephens (1986, table 4.7).
ANDERSON_LEVELS = 0.15, 0.1, 0.05, 0.025, 0.01
_ANDERSON_POINTS = np.array([0.561, 0.631, 0.752, 0.873, 1.035])


def anderson_darling(samples: Floats) -> tuple[Floats, Floats]:
    """A², with a p-value interpolated between its percentage points, and cut off at their ends."""
    from scipy.special import log_ndtr

    n, scores = samples.shape[1], _studentised(samples)
    logs = log_ndtr(scores) + log_ndtr(-scores[:, ::-1])
    statistic = -n - np.mean(np.arange(1, 2 * n, 2) * logs, axis=1)
    critical = np.round(_ANDERSON_POINTS / (1 + 0.75 / n + 2.25 / n**2), 3)  # As it is printed.
    pvalue = np.interp(statistic, critical, ANDERSON_LEVELS)
    return statistic, pvalue


def lilliefors(samples: Floats) -> tuple[Floats, Floats]:
    """Kolmogorov's D, with the p-value of Dallal and Wilkinson (1986), at most 0.2."""
    from scipy.special import ndtr

    n = samples.shape[1]
    midpoints = (np.arange(n) + 0.5) / n  # Of the steps of the empirical distribution function.
    statistic = np.abs(ndtr(_studentised(samples)) - midpoints).max(axis=1) + 0.5 / n
    return statistic, _lilliefors_pvalue(statistic, n)


def _lilliefors_pvalue(statistic: Floats, n: int) -> Floats:
    if n > _LILLIEFORS_MAX_SIZE:
        settled = min(n, _LILLIEFORS_SETTLED_SIZE)
        statistic = statistic * math.sqrt(n / settled) * (settled / _LILLIEFORS_MAX_SIZE) ** 0.49
        n = _LILLIEFORS_MAX_SIZE
    constant = -0.122119 + 0.974598 / math.sqrt(n) + 1.67997 / n
    log_p = polyval(statistic * math.sqrt(n + 2.78019), [constant, 2.99587, -7.01256])
    return np.asarray(np.minimum(np.exp(log_p), LILLIEFORS_MAX_P))


def _studentised(samples: Floats) -> Floats:
    centred = samples - samples.mean(axis=1, keepdims=True)
    return np.asarray(centred / centred.std(axis=1, ddof=1, keepdims=True))
