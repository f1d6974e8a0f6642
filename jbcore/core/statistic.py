"""The two Jarque-Bera statistics: their formulas, and the range each can take."""

import math
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from jbcore.core.arrays import Counts, Floats

Method = Literal["LM", "ALM"]
METHODS: tuple[Method, Method] = ("LM", "ALM")
MIN_SIZE = 4

Value = TypeVar("Value", float, Floats)

# Four or five values cannot have both skewness 0 and kurtosis 3.
# The nearest samples are (-1, 0, 0, 1) and (-1, 0, 0, 0, 1).
_LEAST = {("LM", 4): 1 / 6, ("LM", 5): 5 / 96}
_MOMENTS: dict[Method, Callable[[float], tuple[float, float, float]]] = {
    "LM": lambda n: (6 / n, 3.0, 24 / n),
    "ALM": lambda n: (
        6 * (n - 2) / (n + 1) / (n + 3),
        3 * (n - 1) / (n + 1),
        24 * n / (n + 1) * (n - 2) / (n + 1) * (n - 3) / (n + 3) / (n + 5),
    ),
}


def checked_method(method: str) -> Method:
    """Return "LM" or "ALM" for either name in any letter case."""
    if isinstance(method, str) and (name := method.upper()) in METHODS:
        return name
    raise ValueError(f"method must be 'LM' or 'ALM', not {method!r}.")


@dataclass(frozen=True)
class Statistic:
    """LM or ALM at one sample size: S²/skewness_variance + (K − kurtosis_mean)²/kurtosis_variance.

    LM takes the large-sample moments of S and K, and ALM (Urzúa, 1996) the exact ones.
    """

    skewness_variance: float
    kurtosis_mean: float
    kurtosis_variance: float
    lowest: float
    highest: float

    @classmethod
    def of(cls, n: float, method: str) -> "Statistic":
        return cls._at(float(n), checked_method(method))

    @classmethod
    @lru_cache(maxsize=1024)
    def _at(cls, n: float, method: Method) -> "Statistic":
        moments, lowest = _MOMENTS[method](n), _LEAST.get((method, int(n)), 0.0)
        # The top is one outlier against N - 1 equal values.
        squared_skewness, excess = (n - 2) * (n - 2) / (n - 1), n - 2 + 1 / (n - 1) - moments[1]
        return cls(*moments, lowest, squared_skewness / moments[0] + excess * excess / moments[2])

    def parts(self, skewness: Value, kurtosis: Value) -> tuple[Value, Value]:
        """What skewness and raw kurtosis each add to the statistic."""
        excess = kurtosis - self.kurtosis_mean
        return (
            skewness * skewness / self.skewness_variance,
            excess * excess / self.kurtosis_variance,
        )

    def __call__(self, skewness: Value, kurtosis: Value) -> Value:
        from_skewness, from_kurtosis = self.parts(skewness, kurtosis)
        return from_skewness + from_kurtosis

    def stretch(self, q: ArrayLike) -> Floats:
        """Map the bounded range of the statistic onto [0, ∞], leaving q alone as N grows.

        On this scale both tails follow power laws, so logarithmic bins resolve both ends.
        """
        inside = np.clip(np.asarray(q, dtype=np.float64), self.lowest, self.highest)
        with np.errstate(divide="ignore"):
            room = (self.highest - inside) / (self.highest - self.lowest)
            return np.asarray((inside - self.lowest) / room)

    def unstretch(self, stretched: ArrayLike) -> Floats:
        """The inverse of `stretch`."""
        span = self.highest - self.lowest
        with np.errstate(divide="ignore", over="ignore"):
            odds = np.asarray(stretched, dtype=np.float64) / span
            # Measure from the nearer end, so that no digits are lost there.
            from_bottom = self.lowest + span / (1 + 1 / odds)
            return np.where(odds < 1, from_bottom, self.highest - span / (1 + odds))


def sample_moments(
    values: Floats, counts: Counts | None = None
) -> tuple[float, float, float, float]:
    """Mean, standard deviation (divisor N), skewness and raw kurtosis of varying, finite values.

    With `counts`, each value occurs that many times.
    """
    n = values.size if counts is None else int(counts.sum())

    def average(terms: Floats) -> float:
        return float((terms if counts is None else terms * counts).sum()) / n

    # A power of two scales exactly, and keeps fourth powers from overflowing or vanishing.
    exponent = max(math.frexp(np.abs(values).max())[1], sys.float_info.min_exp)
    centred = values * math.ldexp(1, -exponent)
    mean = average(centred)
    centred -= mean
    rounding = average(centred)
    centred -= rounding
    squares = centred * centred
    variance = average(squares)
    return (
        math.ldexp(mean + rounding, exponent),
        math.ldexp(math.sqrt(variance), exponent),
        average(squares * centred) / variance**1.5,
        average(squares * squares) / variance**2,
    )


def row_shapes(samples: Floats) -> tuple[Floats, Floats]:
    """Skewness and raw kurtosis along the last axis, for simulated data of ordinary scale."""
    centred = samples - samples.mean(axis=-1, keepdims=True)
    squares = centred * centred
    variance = squares.mean(axis=-1)
    return (
        (squares * centred).mean(axis=-1) / variance**1.5,
        (squares * squares).mean(axis=-1) / variance**2,
    )
