"""The Jarque-Bera test of a time series, by the shocks of a fitted autoregression."""

import math
import sys
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from jbcore.core.arrays import Floats, Indices
from jbcore.core.autocorrelation import LONGEST_LAG, serial_dependence, skips
from jbcore.core.checks import whole_number
from jbcore.core.normality import JBResult, jb_test, method_fields
from jbcore.core.null.critical import CriticalValue
from jbcore.core.observations import float_values, usable_values
from jbcore.core.statistic import METHODS

SHORTEST_SERIES = 20
_FEWEST_SHOCKS = 15
_BLOCK_ROWS = 4096
_MOST_SEARCH_WORK = 2e10  # N × order², a few seconds.


@dataclass(frozen=True)
class SeriesResult(JBResult):
    """The outcome of `jb_test_series`: a `JBResult` of the shocks, with approximate p-values.

    `n` counts the shocks. `coefficients` belong to lags 1 to `order`, and `positions` gives the
    place of each shock in the series, from 0.
    """

    order: int
    intercept: float
    coefficients: tuple[float, ...]
    shocks: Floats = field(repr=False, compare=False)
    positions: Indices = field(repr=False, compare=False)

    @property
    def _title(self) -> str:
        return f"Jarque-Bera test of the shocks (not the values) of an AR({self.order}) fit"

    def critical_value(self, level: float = 0.05, method: str = "LM") -> CriticalValue:
        value = super().critical_value(level, method).value
        return CriticalValue(value, 0.01 * value)


def jb_test_series(x: Any, *, order: int | None = None) -> SeriesResult:
    """Test a time series for normality, by its one-step prediction errors.

    Serial correlation makes `jb_test` reject normal series far too often. The shocks of a normal
    process are independent and normal, so this fits an autoregression with an intercept by least
    squares, and looks the shocks' LM and ALM up at their own count. That is an approximation.

    Parameters
    ----------
    x
        At least 20 equally spaced values, oldest first; a Series is put in the order of its date
        index. A shock is computed only where a value and the `order` before it are all present
        and no dates are skipped between them.
    order
        By default the one that AICc picks, up to min(10 log₁₀ N, N/8), or up to a longer season
        that is still plain in the shocks.

    Raises
    ------
    ValueError
        For a series that is too short, too full of gaps or perfectly predictable.

    References
    ----------
    Kilian and Demiroglu (2000), Journal of Business & Economic Statistics 18, 40-50.

    Examples
    --------
    >>> walk = np.random.default_rng(1).normal(size=500).cumsum()
    >>> jb_test(walk).lm_pvalue < 0.05, jb_test_series(walk).lm_pvalue < 0.05
    (True, False)
    """
    if getattr(getattr(x, "index", None), "inferred_type", "") in ("datetime64", "period"):
        x = x.sort_index(kind="stable")
        breaks = np.flatnonzero(skips(x.index.asi8.astype(float))) + 1
    else:
        breaks = np.empty(0, np.intp)
    values = float_values(x)
    if (n := int((~np.isnan(values)).sum())) < SHORTEST_SERIES:
        raise ValueError(
            f"The series is too short: it needs at least {SHORTEST_SERIES} values, and has {n}."
        )
    series = _Series(values, usable_values(values, "omit")[0], breaks)
    if order is None:
        return series.best_fit()
    order, highest = whole_number(order, "order", 0), min(n // 3, LONGEST_LAG)
    if order > highest:
        raise ValueError(
            f"The series is too short for order {order:,}: {n:,} values allow up to {highest}."
            if order <= LONGEST_LAG
            else f"The order can be at most {LONGEST_LAG}, not {order:,}."
        )
    return series.fit(order)


class _Series:
    """A series, centred and scaled so that least squares loses no digits."""

    def __init__(self, values: Floats, present: Floats, breaks: Indices) -> None:
        self.present, self.n = present, present.size
        self.exponent = math.frexp(np.abs(present).max())[1]
        self.centre = float(np.ldexp(present, -self.exponent).mean())
        self.values = np.ldexp(values, -self.exponent) - self.centre
        places = np.arange(values.size)
        # How many values in a row, up to and including each, are present.
        ends = np.where(np.isnan(values), places, -1)
        ends[breaks] = np.maximum(ends[breaks], breaks - 1)
        self.runs = places - np.maximum.accumulate(ends)

    def best_fit(self) -> SeriesResult:
        highest = self._affordable(int(min(10 * math.log10(self.n), self.n / 8)))
        result = self.fit(self._aicc_order(highest))
        if (left := serial_dependence(result.shocks)) and left.lag > highest:
            limit = min(self.n // 4, LONGEST_LAG, math.isqrt(int(_MOST_SEARCH_WORK / self.n)))
            wider = self._affordable(min(left.lag + result.order + 1, limit))
            if wider >= left.lag:
                return self.fit(self._aicc_order(wider))
        return result

    def fit(self, order: int) -> SeriesResult:
        positions = np.flatnonzero(self.runs > order)
        if positions.size < max(2 * order, min(_FEWEST_SHOCKS, self.n - order)):
            raise ValueError(
                f"The series has too many gaps for order {order}: only {positions.size} values "
                f"follow {order} others without one."
            )
        triangle = self._triangle(order)
        weights = np.linalg.lstsq(triangle[:, :-1], triangle[:, -1], rcond=1e-13)[0]
        shocks = self.values[positions] - weights[0]
        for lag in range(1, order + 1):
            shocks -= weights[lag] * self.values[positions - lag]
        self._refuse_if_predictable(float(shocks.std()))
        shocks = np.ldexp(shocks, self.exponent)
        plain = jb_test(shocks)
        found = {**vars(plain), "n_missing": self.values.size - self.n, "mean": 0.0}
        for method in METHODS:
            found |= method_fields(method, plain.statistic(method), plain.p(method).rough())
        intercept = weights[0] + self.centre * (1 - weights[1:].sum())
        return SeriesResult(
            **found,
            order=order,
            intercept=math.ldexp(intercept, self.exponent),
            coefficients=tuple(weights[1:].tolist()),
            shocks=shocks,
            positions=positions,
        )

    def _affordable(self, order: int) -> int:
        """The highest order up to this one for which gaps leave half of the shocks."""
        needed = max(self.n / 2, _FEWEST_SHOCKS)
        while order > 1 and (self.runs > order).sum() < needed:
            order -= 1
        if (self.runs > order).sum() < max(self.n / 4, _FEWEST_SHOCKS):
            raise ValueError("The series has too many gaps: too few values follow one another.")
        return order

    def _triangle(self, order: int) -> Floats:
        """R of the QR decomposition of [1, lags, value], made in blocks to bound the memory."""
        positions, lags = np.flatnonzero(self.runs > order), [0, *range(1, order + 1), 0]
        triangle = np.empty((0, order + 2))
        for start in range(0, positions.size, _BLOCK_ROWS):
            block = self.values[positions[start : start + _BLOCK_ROWS, None] - lags]
            block[:, 0] = 1
            triangle = np.asarray(np.linalg.qr(np.vstack([triangle, block]), mode="r"))
        return triangle

    def _aicc_order(self, highest: int) -> int:
        """All orders are compared on the same values, and one decomposition fits them all."""
        count, orders = int((self.runs > highest).sum()), np.arange(highest + 1)
        unexplained = np.cumsum(self._triangle(highest)[:0:-1, -1] ** 2)[::-1]
        parameters = orders + 2
        penalty = 2 * parameters * count / (count - parameters - 1)
        floor = count * sys.float_info.epsilon**2
        return int(np.argmin(count * np.log(np.maximum(unexplained, floor)) + penalty))

    def _refuse_if_predictable(self, spread: float) -> None:
        """Shocks may be the arithmetic's rounding error, or that of the digits in the file."""
        share = spread / float(np.nanstd(self.values))
        predictable = share < 1e-11 or spread < 50 * sys.float_info.epsilon
        if not predictable and share < 1e-3:
            last_digit = 10.0 ** math.ceil(math.log10(math.ldexp(spread, self.exponent) / 0.5))
            steps = self.present / last_digit
            predictable = bool(np.abs(steps - steps.round()).max() < 0.01)
        if predictable:
            raise ValueError(
                "The series is perfectly predictable from its past: the shocks are only rounding "
                "error, so there is nothing to test."
            )
