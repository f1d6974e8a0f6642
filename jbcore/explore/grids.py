"""Sample sizes and values of the statistic to draw at."""

import numpy as np

from jbcore.core.arrays import Floats


def log_values(low: float, high: float, count: int, digits: int = 2) -> Floats:
    """Up to `count` round values, evenly spaced in the logarithm, with both ends."""
    inner = np.array(
        [float(f"{value:.{digits}g}") for value in np.geomspace(low, high, count)[1:-1]]
    )
    return np.union1d([low, high], inner[(low < inner) & (inner < high)]).astype(float)


def log_sizes(low: int, high: int, count: int, digits: int = 2) -> Floats:
    """As `log_values`, in whole numbers."""
    return np.unique(np.round(log_values(low, high, count, digits)))
