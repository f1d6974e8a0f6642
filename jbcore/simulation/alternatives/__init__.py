"""The distributions that power is simulated against.

To add one, add an entry to `ALTERNATIVES`: the library, the command and the page all read it.
The test ignores location and scale, so only a parameter that changes the shape is on offer.
"""

import math
import numbers
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from jbcore.core.arrays import Floats
from jbcore.simulation.alternatives import formulas
from jbcore.simulation.alternatives.formulas import Moments, Shape, normal_density, scipy_special

__all__ = ["ALTERNATIVES", "Alternative", "Parameter", "normal_density"]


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
    quantile: Callable[[Floats, float], Floats]
    moments: Callable[[float], Moments]
    parameter: Parameter | None = None


ALTERNATIVES = {
    "student-t": Family(
        "Student t",
        "Heavy-tailed, like daily returns, and more so with fewer degrees of freedom.",
        lambda rng, df, size: rng.standard_t(df, size),
        formulas.t_density,
        lambda p, df: scipy_special().stdtrit(df, p),
        formulas.t_moments,
        Parameter("df", "Degrees of freedom", 5, (1, 1e6), (1, 30, 1)),
    ),
    "laplace": Family(
        "Laplace",
        "Symmetric, with a sharp peak and heavy tails.",
        lambda rng, _, size: rng.laplace(size=size),
        lambda x, _: np.exp(-np.abs(x)) / 2,
        lambda p, _: np.sign(0.5 - p) * np.log(2 * np.minimum(p, 1 - p)),
        lambda _: Moments(0, 2, 0, 6),
    ),
    "logistic": Family(
        "Logistic",
        "Much like the normal, with slightly heavier tails.",
        lambda rng, _, size: rng.logistic(size=size),
        lambda x, _: 0.25 / np.cosh(x / 2) ** 2,
        lambda p, _: np.log(p / (1 - p)),
        lambda _: Moments(0, math.pi**2 / 3, 0, 4.2),
    ),
    "uniform": Family(
        "Uniform",
        "Flat, with no tails at all, which this test cannot see in small samples.",
        lambda rng, _, size: rng.random(size),
        lambda x, _: np.where((x >= 0) & (x <= 1), 1.0, 0.0),
        lambda p, _: p.copy(),
        lambda _: Moments(0.5, 1 / 12, 0, 1.8),
    ),
    "lognormal": Family(
        "Lognormal",
        "Skewed to the right, like incomes. Its logarithm is normal.",
        lambda rng, sigma, size: rng.lognormal(0, sigma, size),
        formulas.lognormal_density,
        lambda p, sigma: np.exp(sigma * scipy_special().ndtri(p)),
        formulas.lognormal_moments,
        Parameter("sigma", "Standard deviation of the logarithm", 0.5, (1e-3, 5), (0.05, 1, 0.05)),
    ),
    "gamma": Family(
        "Gamma",
        "Skewed to the right, like waiting times. It nears the normal as its shape grows.",
        lambda rng, shape, size: rng.standard_gamma(shape, size),
        formulas.gamma_density,
        lambda p, shape: scipy_special().gammaincinv(shape, p),
        lambda shape: Moments(shape, shape, 2 / math.sqrt(shape), 3 + 6 / shape),
        Parameter("shape", "Shape", 4, (0.1, 1e6), (1, 50, 1)),
    ),
    "skew-normal": Family(
        "Skew-normal",
        "A normal that leans to one side. With no slant it is the normal itself.",
        formulas.skew_normal_draw,
        formulas.skew_normal_density,
        formulas.skew_normal_quantile,
        formulas.skew_normal_moments,
        Parameter("slant", "Slant", 3, (-1e3, 1e3), (-10, 10, 0.5)),
    ),
    "contaminated-normal": Family(
        "Contaminated normal",
        f"Normal, but for a share of outliers from a normal {formulas.WIDER} times as wide.",
        formulas.contaminated_draw,
        formulas.contaminated_density,
        formulas.contaminated_quantile,
        formulas.contaminated_moments,
        Parameter("share", "Share of outliers", 0.05, (0, 1), (0.01, 0.5, 0.01)),
    ),
    "two-clusters": Family(
        "Two clusters",
        "Two like normal groups, pooled. At a distance above 2 they show two peaks.",
        formulas.clusters_draw,
        formulas.clusters_density,
        formulas.clusters_quantile,
        formulas.clusters_moments,
        Parameter("distance", "Distance, in standard deviations", 4, (0, 100), (0, 10, 0.5)),
    ),
    "beta": Family(
        "Symmetric beta",
        "Bounded, like proportions: U-shaped below a shape of 1, flat at 1, and then a dome.",
        lambda rng, shape, size: rng.beta(shape, shape, size),
        formulas.beta_density,
        lambda p, shape: scipy_special().betaincinv(shape, shape, p),
        lambda shape: Moments(0.5, 1 / (8 * shape + 4), 0, 3 - 6 / (2 * shape + 3)),
        Parameter("alpha", "Both shape parameters", 2, (0.2, 1e6), (0.5, 10, 0.5)),
    ),
    "normal": Family(
        "Normal",
        "The control: here every rejection is a false alarm.",
        lambda rng, _, size: rng.standard_normal(size),
        lambda x, _: normal_density(x),
        lambda p, _: scipy_special().ndtri(p),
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

    def quantile(self, p: Floats) -> Floats:
        return self.family.quantile(p, self._value)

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
