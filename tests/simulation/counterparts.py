"""SciPy's counterparts of the alternatives and the statistics."""

import numpy as np
from scipy import stats

from jbcore.simulation.alternatives import ALTERNATIVES, Alternative


class NormalMixture:
    """The part of a frozen SciPy distribution that the tests use. SciPy 1.14 has no mixtures."""

    def __init__(self, weights, means, deviations):
        self.weights, self.parts = weights, list(map(stats.norm, means, deviations))

    def __getattr__(self, name):  # pdf, cdf, sf and moment are the parts' weighted means.
        return lambda x: sum(
            weight * getattr(part, name)(x)
            for weight, part in zip(self.weights, self.parts, strict=True)
        )

    def stats(self, _):  # Each mixture here is symmetric about 0.
        variance = self.moment(2)
        return self.moment(1), variance, self.moment(3), self.moment(4) / variance**2 - 3

    def rvs(self, size, random_state):
        second = stats.bernoulli(self.weights[1]).rvs(size, random_state=random_state)
        return np.choose(second, [part.rvs(size, random_state=random_state) for part in self.parts])


_SCIPY = {
    "student-t": stats.t,
    "laplace": stats.laplace,
    "logistic": stats.logistic,
    "uniform": stats.uniform,
    "lognormal": stats.lognorm,
    "gamma": stats.gamma,
    "skew-normal": stats.skewnorm,
    "contaminated-normal": lambda share: NormalMixture([1 - share, share], [0, 0], [1, 3]),
    "two-clusters": lambda apart: NormalMixture([0.5, 0.5], [-apart / 2, apart / 2], [1, 1]),
    "beta": lambda shape: stats.beta(shape, shape),
    "normal": stats.norm,
}


def counterpart(alternative):
    make = _SCIPY[alternative.name]
    return make() if alternative.parameter is None else make(alternative.parameter)


def scipy_draws(alternative, size, rng):
    return counterpart(alternative).rvs(size, random_state=rng)


def scipy_statistics(samples):
    """ALM as in Urzúa (1996)."""
    n = samples.shape[1]
    skewness, kurtosis = stats.skew(samples, axis=1), stats.kurtosis(samples, axis=1, fisher=False)
    c1, c2 = 6 * (n - 2) / ((n + 1) * (n + 3)), 3 * (n - 1) / (n + 1)
    c3 = 24 * n * (n - 2) * (n - 3) / ((n + 1) ** 2 * (n + 3) * (n + 5))
    lm = stats.jarque_bera(samples, axis=1).statistic
    return {"LM": lm, "ALM": skewness**2 / c1 + (kurtosis - c2) ** 2 / c3}


def defaults_and_ends(*ranges):
    """Each alternative at its default, and at both ends of these ranges: "slider", "allowed"."""
    found = []
    for name, family in ALTERNATIVES.items():
        wanted = family.parameter
        ends = [end for each in ranges for end in getattr(wanted, each)[:2]] if wanted else []
        found += [Alternative.of(name, value) for value in (None, *ends)]
    return list(dict.fromkeys(found))
