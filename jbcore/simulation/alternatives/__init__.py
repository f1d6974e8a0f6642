"""The distributions that power is simulated against.

To add one, add an entry to `ALTERNATIVES`: the library, the command and the page all read it.
The test ignores location and scale, so only a parameter that changes the shape is on offer.
"""

import math
import numbers
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from jbcore.core.arrays import Floats

Shape = tuple[int, int]
_WIDER = 3  # Tukey's contamination: some values come from a normal three times as wide.


class Moments(NamedTuple):
    """Kurtosis is raw. A moment that does not exist is infinite or NaN."""

    mean: float
    variance: float
    skewness: float
    kurtosis: float


@dataclass(frozen=True)
class Parameter:
    """`allowed` is the library's range, and `slider` the page's (least, most, step)."""

    name: str
    label: str
    default: float
    allowed: tuple[float, float]
    slider: tuple[float, float, float]


@dataclass(frozen=True)
class Family:
    """Each function takes the parameter's value, which is NaN if there is no parameter."""

    label: str
    description: str
    draw: Callable[[np.random.Generator, float, Shape], Floats]
    density: Callable[[Floats, float], Floats]
    moments: Callable[[float], Moments]
    parameter: Parameter | None = None


def normal_density(x: Floats) -> Floats:
    return np.exp(-x * x / 2) / math.sqrt(2 * math.pi)


def _t_density(x: Floats, df: float) -> Floats:
    peak = math.exp(math.lgamma((df + 1) / 2) - math.lgamma(df / 2)) / math.sqrt(df * math.pi)
    return peak * (1 + x * x / df) ** (-(df + 1) / 2)


def _t_moments(df: float) -> Moments:
    variance = df / (df - 2) if df > 2 else math.inf
    kurtosis = 3 + 6 / (df - 4) if df > 4 else math.inf
    return Moments(0 if df > 1 else math.nan, variance, 0 if df > 3 else math.nan, kurtosis)


def _where_positive(x: Floats, density: Callable[[Floats], Floats]) -> Floats:
    return np.where(x > 0, density(np.where(x > 0, x, 1)), 0)


def _lognormal_density(x: Floats, sigma: float) -> Floats:
    return _where_positive(x, lambda x: normal_density(np.log(x) / sigma) / sigma / x)


def _lognormal_moments(sigma: float) -> Moments:
    w = math.exp(sigma**2)
    kurtosis = w**4 + 2 * w**3 + 3 * w**2 - 3
    return Moments(math.sqrt(w), w * (w - 1), (w + 2) * math.sqrt(w - 1), kurtosis)


def _gamma_density(x: Floats, shape: float) -> Floats:
    return _where_positive(x, lambda x: np.exp((shape - 1) * np.log(x) - x - math.lgamma(shape)))


def _skew_normal_draw(rng: np.random.Generator, slant: float, size: Shape) -> Floats:
    folded = np.abs(rng.standard_normal(size))
    return (slant * folded + rng.standard_normal(size)) / math.hypot(1, slant)


def _skew_normal_density(x: Floats, slant: float) -> Floats:
    tilt: Floats = np.array([math.erfc(-slant * at / math.sqrt(2)) for at in x])
    return normal_density(x) * tilt


def _skew_normal_moments(slant: float) -> Moments:
    mean = slant / math.hypot(1, slant) * math.sqrt(2 / math.pi)
    ratio = mean / math.sqrt(1 - mean**2)
    return Moments(
        mean, 1 - mean**2, (2 - math.pi / 2) * ratio**3, 3 + 2 * (math.pi - 3) * ratio**4
    )


def _contaminated_draw(rng: np.random.Generator, share: float, size: Shape) -> Floats:
    return rng.standard_normal(size) * np.where(rng.random(size) < share, _WIDER, 1)


def _contaminated_density(x: Floats, share: float) -> Floats:
    return (1 - share) * normal_density(x) + share * normal_density(x / _WIDER) / _WIDER


def _contaminated_moments(share: float) -> Moments:
    variance = 1 - share + share * _WIDER**2
    return Moments(0, variance, 0, 3 * (1 - share + share * _WIDER**4) / variance**2)


ALTERNATIVES = {
    "student-t": Family(
        "Student t",
        "Heavy-tailed, like daily returns, and more so with fewer degrees of freedom.",
        lambda rng, df, size: rng.standard_t(df, size),
        _t_density,
        _t_moments,
        Parameter("df", "Degrees of freedom", 5, (1, 1e6), (1, 30, 1)),
    ),
    "laplace": Family(
        "Laplace",
        "Symmetric, with a sharp peak and heavy tails.",
        lambda rng, _, size: rng.laplace(size=size),
        lambda x, _: np.exp(-np.abs(x)) / 2,
        lambda _: Moments(0, 2, 0, 6),
    ),
    "logistic": Family(
        "Logistic",
        "Much like the normal, with slightly heavier tails.",
        lambda rng, _, size: rng.logistic(size=size),
        lambda x, _: 0.25 / np.cosh(x / 2) ** 2,
        lambda _: Moments(0, math.pi**2 / 3, 0, 4.2),
    ),
    "uniform": Family(
        "Uniform",
        "Flat, with no tails at all, which this test cannot see in small samples.",
        lambda rng, _, size: rng.random(size),
        lambda x, _: np.where((x >= 0) & (x <= 1), 1.0, 0.0),
        lambda _: Moments(0.5, 1 / 12, 0, 1.8),
    ),
    "lognormal": Family(
        "Lognormal",
        "Skewed to the right, like incomes. Its logarithm is normal.",
        lambda rng, sigma, size: rng.lognormal(0, sigma, size),
        _lognormal_density,
        _lognormal_moments,
        Parameter("sigma", "Standard deviation of the logarithm", 0.5, (1e-3, 5), (0.05, 1, 0.05)),
    ),
    "gamma": Family(
        "Gamma",
        "Skewed to the right, like waiting times. It nears the normal as its shape grows.",
        lambda rng, shape, size: rng.standard_gamma(shape, size),
        _gamma_density,
        lambda shape: Moments(shape, shape, 2 / math.sqrt(shape), 3 + 6 / shape),
        Parameter("shape", "Shape", 4, (0.1, 1e6), (1, 50, 1)),
    ),
    "skew-normal": Family(
        "Skew-normal",
        "A normal that leans to one side. With no slant it is the normal itself.",
        _skew_normal_draw,
        _skew_normal_density,
        _skew_normal_moments,
        Parameter("slant", "Slant", 3, (-1e3, 1e3), (-10, 10, 0.5)),
    ),
    "contaminated-normal": Family(
        "Contaminated normal",
        f"Normal, but for a share of outliers from a normal {_WIDER} times as wide.",
        _contaminated_draw,
        _contaminated_density,
        _contaminated_moments,
        Parameter("share", "Share of outliers", 0.05, (0, 1), (0.01, 0.5, 0.01)),
    ),
    "normal": Family(
        "Normal",
        "The control: here every rejection is a false alarm.",
        lambda rng, _, size: rng.standard_normal(size),
        lambda x, _: normal_density(x),
        lambda _: Moments(0, 1, 0, 3),
    ),
}


@dataclass(frozen=True)
class Alternative:
    """One distribution: a key of `ALTERNATIVES` and the value of its parameter, if it has one."""

    name: str
    parameter: float | None

    @classmethod
    def of(cls, name: str, parameter: float | None = None) -> "Alternative":
        """Check both, and fill in the default parameter."""
        if not isinstance(name, str) or name not in ALTERNATIVES:
            raise ValueError(f"alternative must be one of {', '.join(ALTERNATIVES)}, not {name!r}.")
        wanted = ALTERNATIVES[name].parameter
        if wanted is None:
            if parameter is not None:
                raise ValueError(f"The {name} alternative has no parameter.")
            return cls(name, None)
        value, (least, most) = wanted.default if parameter is None else parameter, wanted.allowed
        if not isinstance(value, numbers.Real) or not least <= float(value) <= most:
            raise ValueError(
                f"The {name} parameter ({wanted.name}) must lie between {least:,.10g} and "
                f"{most:,.10g}, not {value!r}."
            )
        return cls(name, float(value))

    @property
    def family(self) -> Family:
        return ALTERNATIVES[self.name]

    @property
    def moments(self) -> Moments:
        return self.family.moments(self._value)

    def draw(self, rng: np.random.Generator, size: Shape) -> Floats:
        return self.family.draw(rng, self._value, size)

    def standard_density(self, z: Floats) -> Floats:
        """The density at mean 0 and variance 1, or unscaled if the variance is infinite."""
        mean, variance, _, _ = self.moments
        centre, scale = (mean, math.sqrt(variance)) if math.isfinite(variance) else (0, 1)
        return scale * self.family.density(centre + scale * z, self._value)

    @property
    def _value(self) -> float:
        return math.nan if self.parameter is None else self.parameter

    def __str__(self) -> str:
        wanted = self.family.parameter
        return self.family.label + (f" ({wanted.name} = {self._value:g})" if wanted else "")
