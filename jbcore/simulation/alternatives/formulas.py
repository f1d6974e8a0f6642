"""The alternatives' samplers, densities, quantiles and moments that take more than a line."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from jbcore.core.arrays import Floats

Shape = tuple[int, int]
WIDER = 3  # Tukey's contamination: some values come from a normal three times as wide.


class Moments(NamedTuple):
    """Kurtosis is raw. A moment that does not exist is infinite or NaN."""

    mean: float
    variance: float
    skewness: float
    kurtosis: float


def normal_density(x: Floats) -> Floats:
    return np.exp(-x * x / 2) / math.sqrt(2 * math.pi)


def scipy_special() -> Any:
    """SciPy is slow to load, and only a compiled run needs it."""
    from scipy import special

    return special


def _inverse(cdf: Callable[[Floats], Floats], p: Floats, x: Floats) -> Floats:
    """Interpolated between the values `x`, on the normal scale, where a cdf is nearly straight."""
    scores = scipy_special().ndtri(np.maximum.accumulate(np.clip(cdf(x), 1e-300, 1 - 1e-16)))
    return np.asarray(np.interp(scipy_special().ndtri(p), scores, x))


def _grid(reach: float, scale: float) -> Floats:
    """From −reach to reach, and finest within `scale` of 0."""
    return scale * np.sinh(np.linspace(-1, 1, 50_001) * math.asinh(reach / scale))


def t_density(x: Floats, df: float) -> Floats:
    peak = math.exp(math.lgamma((df + 1) / 2) - math.lgamma(df / 2)) / math.sqrt(df * math.pi)
    return peak * (1 + x * x / df) ** (-(df + 1) / 2)


def t_moments(df: float) -> Moments:
    variance = df / (df - 2) if df > 2 else math.inf
    kurtosis = 3 + 6 / (df - 4) if df > 4 else math.inf
    return Moments(0 if df > 1 else math.nan, variance, 0 if df > 3 else math.nan, kurtosis)


def _where_positive(x: Floats, density: Callable[[Floats], Floats]) -> Floats:
    return np.where(x > 0, density(np.where(x > 0, x, 1)), 0)


def lognormal_density(x: Floats, sigma: float) -> Floats:
    return _where_positive(x, lambda x: normal_density(np.log(x) / sigma) / sigma / x)


def lognormal_moments(sigma: float) -> Moments:
    w = math.exp(sigma**2)
    kurtosis = w**4 + 2 * w**3 + 3 * w**2 - 3
    return Moments(math.sqrt(w), w * (w - 1), (w + 2) * math.sqrt(w - 1), kurtosis)


def gamma_density(x: Floats, shape: float) -> Floats:
    return _where_positive(x, lambda x: np.exp((shape - 1) * np.log(x) - x - math.lgamma(shape)))


def skew_normal_draw(rng: np.random.Generator, slant: float, size: Shape) -> Floats:
    folded = np.abs(rng.standard_normal(size))
    return (slant * folded + rng.standard_normal(size)) / math.hypot(1, slant)


def skew_normal_density(x: Floats, slant: float) -> Floats:
    tilt: Floats = np.array([math.erfc(-slant * at / math.sqrt(2)) for at in x])
    return normal_density(x) * tilt


def skew_normal_quantile(p: Floats, slant: float) -> Floats:
    x = _grid(8, 1 / math.hypot(1, slant))
    return _inverse(lambda x: scipy_special().ndtr(x) - 2 * scipy_special().owens_t(x, slant), p, x)


def skew_normal_moments(slant: float) -> Moments:
    mean = slant / math.hypot(1, slant) * math.sqrt(2 / math.pi)
    ratio = mean / math.sqrt(1 - mean**2)
    return Moments(
        mean, 1 - mean**2, (2 - math.pi / 2) * ratio**3, 3 + 2 * (math.pi - 3) * ratio**4
    )


def contaminated_draw(rng: np.random.Generator, share: float, size: Shape) -> Floats:
    return rng.standard_normal(size) * np.where(rng.random(size) < share, WIDER, 1)


def contaminated_density(x: Floats, share: float) -> Floats:
    return (1 - share) * normal_density(x) + share * normal_density(x / WIDER) / WIDER


def contaminated_quantile(p: Floats, share: float) -> Floats:
    normal, x = scipy_special().ndtr, _grid(8 * WIDER, 1)
    return _inverse(lambda x: (1 - share) * normal(x) + share * normal(x / WIDER), p, x)


def contaminated_moments(share: float) -> Moments:
    variance = 1 - share + share * WIDER**2
    return Moments(0, variance, 0, 3 * (1 - share + share * WIDER**4) / variance**2)


def clusters_draw(rng: np.random.Generator, distance: float, size: Shape) -> Floats:
    return distance * (rng.integers(2, size=size) - 0.5) + rng.standard_normal(size)


def clusters_density(x: Floats, distance: float) -> Floats:
    return (normal_density(x - distance / 2) + normal_density(x + distance / 2)) / 2


def clusters_quantile(p: Floats, distance: float) -> Floats:
    normal, half = scipy_special().ndtr, distance / 2
    x = np.linspace(-half - 8, half + 8, 100_001)
    return _inverse(lambda x: (normal(x - half) + normal(x + half)) / 2, p, x)


def clusters_moments(distance: float) -> Moments:
    between = distance**2 / 4
    return Moments(0, 1 + between, 0, 3 - 2 * (between / (1 + between)) ** 2)


def beta_density(x: Floats, shape: float) -> Floats:
    scale = math.lgamma(2 * shape) - 2 * math.lgamma(shape)
    return _where_positive(x * (1 - x), lambda both: np.exp((shape - 1) * np.log(both) + scale))
