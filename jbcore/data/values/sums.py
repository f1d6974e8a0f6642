"""Whether a number sums up others."""

import numpy as np

from jbcore.core.arrays import Floats

# Room for rounding to seven digits, and hardly any for chance.
_SUM_TOLERANCE = 1e-6
_MEAN_TOLERANCE = 1e-5  # As a share of the range.


def is_sum(total: float, parts: Floats) -> bool:
    with np.errstate(over="ignore", invalid="ignore"):
        added = parts.sum()
        if np.isnan(added):  # Only then, since `nansum` copies.
            added = np.nansum(parts)
        close = abs(added - total) <= _SUM_TOLERANCE * abs(total)
    return bool(close and total != 0 and np.isfinite(total) and np.sum(np.abs(parts) > 0) > 1)


def is_mean(value: float, parts: Floats) -> bool:
    """Whether a value is the mean. A whole or a repeated one may be so by chance, and is not."""
    if not value % 1 or not is_sum(value * len(parts), parts) or value in parts:
        return False
    return bool(abs(parts.mean() - value) <= _MEAN_TOLERANCE * np.ptp(parts))
