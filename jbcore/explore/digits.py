"""Numbers derived from the tables, written to the digits that are known, or out of reach."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from jbcore.core.arrays import Floats
from jbcore.core.formatting import number, percent, true_minus
from jbcore.core.null.pvalue import p_values
from jbcore.core.statistic import Statistic
from jbcore.explore.rejection import rate_with_error


def _known_digits(value: float, error: float, most: int) -> int:
    """As for a p-value, the last digit shown is worth at least the error."""
    last_place = math.ceil(math.log10(max(error, abs(value) * 1e-12)))
    return min(math.floor(math.log10(abs(value))) + 1 - last_place, most)


def known(value: float, error: float, most: int = 3) -> str:
    """A value with its error, such as a difference of p-values, which noise may swamp."""
    if value == 0 and error == 0:
        return "0"
    if abs(value) <= error:
        return f"0 ± {number(error, 1)}"
    digits = max(_known_digits(value, error, most), 1)
    return true_minus(number(float(f"{value:.{digits}g}"), digits))


def rate_text(level: float, n: float, method: str) -> str:
    """`chi2_rejection_rate` as "2.44%", or "none" where the statistic cannot get that far."""
    rate = rate_with_error(level, n, method)
    if rate.value == 0:
        return "none"
    digits = max(_known_digits(rate.value, rate.value * rate.relative_error, 3), 1)
    return percent(float(f"{rate.value:.{digits}g}"), digits)


def p_text(q: float, n: float = math.inf, method: str = "LM") -> str:
    """As in "p = 0.291", or "out of reach" beyond the range of the statistic."""
    return p_texts(np.array([q]), n, method)[0]


def p_texts(statistics: Floats, n: float, method: str) -> list[str]:
    """`p_text` of each value. One look-up serves them all, as hover labels come by the thousand."""
    inside = reachable(statistics, n, method)
    found = iter(p_values(statistics[inside], n, method))
    return [next(found).statement if reached else "out of reach" for reached in inside]


def reachable(q: ArrayLike, n: float, method: str) -> NDArray[np.bool_]:
    """Whether q is within the range of the statistic in samples of size n."""
    if n == math.inf:
        return np.greater_equal(q, 0)
    statistic = Statistic.of(n, method)
    return np.greater_equal(q, statistic.lowest) & np.less(q, statistic.highest)


def range_sentence(n: int, method: str) -> str:
    statistic = Statistic.of(n, method)
    lowest = f"below {number(statistic.lowest)} or " if statistic.lowest else ""
    return f"no sample of {n:,} values has {method} {lowest}above {number(statistic.highest)}."
