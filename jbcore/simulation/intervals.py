"""Monte Carlo estimates with 95% intervals. Each prints the digits that its interval leaves."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from jbcore.core.formatting import signed

Z = 1.959963984540054  # Standard errors on each side of a 95% interval.


@dataclass(frozen=True)
class Estimate:
    """A simulated `value`, with a 95% interval from `low` to `high`."""

    value: float
    low: float
    high: float

    @property
    def text(self) -> str:
        """The value without its interval."""
        return self._written(self.value)

    @property
    def interval_text(self) -> str:
        return f"{self._written(self.low)} to {self._written(self.high)}"

    def __str__(self) -> str:
        return f"{self.text} ({self.interval_text})"

    def _written(self, value: float) -> str:
        return f"{value:,.{_decimals(self.high - self.low)}f}"


class Rate(Estimate):
    """A share between 0 and 1, which prints as a percentage."""

    def _written(self, value: float) -> str:
        if value in (0, 1):
            return f"{value:.0%}"
        decimals = _decimals(100 * (self.high - self.low))
        while not 0 < round(100 * value, decimals) < 100:  # Only 0 is 0%, and only 1 is 100%.
            decimals += 1
        return f"{value:.{decimals}%}"


class Difference(Estimate):
    """One share minus another, which prints in percentage points."""

    def _written(self, value: float) -> str:
        text = signed(100 * value, _decimals(100 * (self.high - self.low)))
        return f"+{text}" if value > 0 and float(text) else text


def _decimals(width: float) -> int:
    """Enough decimals to show the first digit of half the width."""
    return min(max(math.ceil(-math.log10(max(width, 1e-12) / 2)), 0), 6)


def rate_estimate(hits: int, trials: int) -> Rate:
    """A counted share with Wilson's interval, which also holds near 0 and 1."""
    centre = (hits + Z**2 / 2) / (trials + Z**2)
    half = Z * math.sqrt(hits * (trials - hits) / trials + Z**2 / 4) / (trials + Z**2)
    return Rate(
        hits / trials, centre - half if hits else 0.0, centre + half if hits < trials else 1.0
    )


def difference_estimate(only_first: int, only_second: int, trials: int) -> Difference:
    """The difference of two shares of the same trials, from the trials on which they disagree.

    The interval is Bonett and Price's (2012): one more disagreement each way keeps it honest
    when there are few.
    """
    first, second = (only_first + 1) / (trials + 2), (only_second + 1) / (trials + 2)
    value, centre = (only_first - only_second) / trials, first - second
    half = Z * math.sqrt((first + second - centre**2) / (trials + 2))
    return Difference(value, max(centre - half, -1), min(centre + half, 1))


def quantile_estimate(
    quantile: Callable[[float], float], p: float, trials: int, bounds: tuple[float, float]
) -> Estimate:
    """A sample quantile between two order statistics, or `bounds` where the sample has none."""
    spread = Z * math.sqrt(trials * p * (1 - p))
    below, above = math.floor(trials * p + 0.5 - spread), math.ceil(trials * p + 0.5 + spread)
    return Estimate(
        quantile(p),
        quantile(below / trials) if below >= 1 else bounds[0],
        quantile(above / trials) if above <= trials else bounds[1],
    )
