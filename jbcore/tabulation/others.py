"""Shapes of the N - 1 points that accompany a sample's farthest point, with importance weights.

A large sample is drawn as counts on a fine lattice, so that its cost does not grow with N. The
lattice normal has the normal's moments to rounding. Its cell probabilities are tilted towards
the skewness and kurtosis that large statistics come from, and the weights undo the tilt.
"""

import math

import numpy as np
from scipy.optimize import minimize
from scipy.special import logsumexp, softmax

from jbcore.core.arrays import Floats
from jbcore.core.statistic import row_shapes

LARGEST_DIRECT_SIZE = 100

_LATTICE = np.linspace(-10, 10, 401)
_LOG_NORMAL = -(_LATTICE**2) / 2 - logsumexp(-(_LATTICE**2) / 2)
_TILT_SPACING = 1.75  # Between neighbouring tilts, in standard errors.
_UNTILTED_SHARE = 0.2
_STRAY_POINTS = 0.3  # Expected points spread evenly over the lattice, to catch second outliers.
_BATCH = 2000


def takeover_radius(n: int) -> float:
    """A little above the √q at which one outlier becomes likelier than a collective deviation.

    A collective deviation costs q/2 in log probability. The cheapest alternative leaves a third
    of √q to the crowd and gives the rest to one point at u, where u⁴ = (2/3) √(24 N q).
    """
    return float((9 / 8 * math.sqrt(2 / 3) * (24 * n) ** 0.25) ** (2 / 3))


def draw_others(n: int, draws: int, rng: np.random.Generator, *, tilted: bool) -> Floats:
    """Rows of skewness, kurtosis, least farthest position of the last point, and log weight."""
    if n <= LARGEST_DIRECT_SIZE:
        batches = np.diff([*range(0, draws, _BATCH), draws])
        return np.concatenate([_direct(n, batch, rng) for batch in batches])
    cells, shares = _tilts(n) if tilted else (np.exp(_LOG_NORMAL)[None], np.ones(1))
    allotted = np.ceil(shares * draws).astype(np.int64)
    log_ratios, log_shares = np.log(cells) - _LOG_NORMAL, np.log(allotted / allotted.sum())
    sources = np.repeat(np.arange(len(cells)), allotted)
    rows = []
    for start in range(0, sources.size, _BATCH):
        counts = rng.multinomial(n - 1, cells[sources[start : start + _BATCH]]).astype(np.float64)
        # Weigh against the whole mixture of tilts, so that no single one has to be right.
        log_weights = -logsumexp(counts @ log_ratios.T + log_shares, axis=1)
        rows.append(_from_counts(n, counts, log_weights))
    return np.concatenate(rows)


def _direct(n: int, draws: int, rng: np.random.Generator) -> Floats:
    points = rng.standard_normal((draws, n - 1))
    points = (points - points.mean(axis=1, keepdims=True)) / points.std(axis=1, keepdims=True)
    farthest = _least_farthest(n, points.min(axis=1), points.max(axis=1))
    return np.column_stack([*row_shapes(points), farthest, np.zeros(draws)])


def _from_counts(n: int, counts: Floats, log_weights: Floats) -> Floats:
    mean, r2, r3, r4 = (counts @ _LATTICE[:, None] ** np.arange(1, 5)).T / (n - 1)
    sd = np.sqrt(r2 - mean**2)
    skewness = (r3 - 3 * mean * r2 + 2 * mean**3) / sd**3
    kurtosis = (r4 - 4 * mean * r3 + 6 * mean**2 * r2 - 3 * mean**4) / sd**4
    used = counts > 0
    lowest, highest = _LATTICE[used.argmax(axis=1)], _LATTICE[-1 - used[:, ::-1].argmax(axis=1)]
    farthest = _least_farthest(n, (lowest - mean) / sd, (highest - mean) / sd)
    return np.column_stack([skewness, kurtosis, farthest, log_weights])


def _least_farthest(n: int, lowest: Floats, highest: Floats) -> Floats:
    """The last point pulls the mean after it, away from the lowest of the others."""
    return np.maximum(highest, -lowest * n / (n - 2))


def _tilts(n: int) -> tuple[Floats, Floats]:
    """Cell probabilities aimed at rings in the skewness-kurtosis plane, and each one's share."""
    targets, shares = [], []
    radii = np.arange(_TILT_SPACING, takeover_radius(n) + _TILT_SPACING, _TILT_SPACING)
    for radius in radii:
        angles = np.linspace(0, 2 * np.pi, math.ceil(2 * np.pi * radius / _TILT_SPACING), False)
        # The third cumulants favour high kurtosis. Spend the draws where the probability is.
        cubic = radius**3 * (22.05 * np.cos(angles) - 7.35 * np.cos(angles) ** 3) / 6 / n**0.5
        favour = np.exp(0.6 * (cubic - cubic.max()))
        kept = favour > 0.01
        targets += [(radius * math.sin(angle), radius * math.cos(angle)) for angle in angles[kept]]
        shares += list(favour[kept] / favour[kept].sum() / radii.size * (1 - _UNTILTED_SHARE))
    cells = np.array([_tilt_towards(n, *target) for target in [(0.0, 0.0), *targets]])
    stray = _STRAY_POINTS / n
    return (1 - stray) * cells + stray / _LATTICE.size, np.array([_UNTILTED_SHARE, *shares])


def _tilt_towards(n: int, skewness_score: float, kurtosis_score: float) -> Floats:
    """The lattice distribution nearest the normal whose samples have these scores on average."""
    # Past the usual maximum the tilt is held level, or x⁴ would overcome the normal's x².
    edge = math.sqrt(2 * math.log(n)) + 0.7
    x = np.clip(_LATTICE, -edge, edge)
    hermite = np.array([x, x**2 - 1, x**3 - 3 * x, x**4 - 6 * x**2 + 3])
    hermite /= np.sqrt([1, 2, 6, 24])[:, None]
    target = (
        hermite @ np.exp(_LOG_NORMAL) + np.array([0, 0, skewness_score, kurtosis_score]) / n**0.5
    )

    def cost(scores: Floats) -> tuple[float, Floats]:
        """The convex dual, scaled to order one. A slight ridge tames unreachable targets."""
        exponent = _LOG_NORMAL + scores @ hermite / n**0.5
        value = n * logsumexp(exponent) - n**0.5 * scores @ target + 0.005 * scores @ scores
        return float(value), n**0.5 * (hermite @ softmax(exponent) - target) + 0.01 * scores

    start = np.array([0, 0, skewness_score, kurtosis_score]) / 2
    scores = minimize(cost, start, jac=True, method="L-BFGS-B", options={"gtol": 0.01}).x
    return np.asarray(softmax(_LOG_NORMAL + scores @ hermite / n**0.5))
