"""The far tail at one sample size, by conditioning on everything but the farthest point."""

import math
from dataclasses import astuple, dataclass

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.special import betaln, stdtr

from jbcore.core.arrays import Floats
from jbcore.core.null.edgeworth import edgeworth_term
from jbcore.core.null.grid import tail_depths
from jbcore.core.statistic import METHODS, Statistic
from jbcore.tabulation.others import LARGEST_DIRECT_SIZE, draw_others, takeover_radius

_STREAM = 3  # Streams 0 to 2 are the direct simulations'.
_FIRST_LEVEL = 12.0  # Its p-value is above the seam's at every N.
_LAST_ODDS = 1e7  # Nearer the top than this, the tail is an exact power law.
_LOG_U_STEP = 2e-4
_SPLIT_ABOVE = 10_000


def log_outlier_sf(u: Floats, n: int) -> Floats:
    """log P(a further point lies u standard deviations above N - 1 others), without underflow."""
    freedom, half = n - 2, (n - 2) / 2
    sf = stdtr(freedom, -u * math.sqrt(freedom / n))
    far = sf < 1e-100
    result = np.log(np.where(far, 1, sf))
    # There, Student's tail is an incomplete beta integral that Laguerre's rule handles well.
    nodes, weights = np.polynomial.laguerre.laggauss(16)
    log_x = -np.log1p(u[far] ** 2 / n)
    integral = (-np.expm1(log_x[:, None] - nodes / half)) ** -0.5 @ weights
    result[far] = half * log_x + np.log(integral / freedom) - betaln(half, 0.5)
    return np.asarray(result)


def estimate(
    others: Floats, n: int, method: str, levels: Floats, u_range: tuple[float, float] = (1, np.inf)
) -> tuple[Floats, Floats]:
    """log P(stretched statistic > level, farthest point in `u_range`), and its relative error."""
    from jbcore.simulation.kernels.outlier import sum_exceedances

    statistic = Statistic.of(n, method)
    # Stop where the levels are all passed, and the chance of lying farther is negligible.
    odds = levels[-1] / statistic.highest
    far_enough = math.sqrt(n * (1e4 if n < 30 else 30) * (odds + odds**0.25) + 1e4)
    low, high = u_range[0], min(u_range[1], far_enough)
    stops = np.geomspace(low, high, math.ceil(math.log(high / low) / 0.05) + 1)
    table = log_outlier_sf(np.exp(np.arange(0, math.log(high) + 0.01, _LOG_U_STEP)), n)
    scale, total, squares = sum_exceedances(
        others, float(n), np.array(astuple(statistic)), levels, stops, table, _LOG_U_STEP
    )
    with np.errstate(divide="ignore", invalid="ignore"):
        # Any of the N points can be the farthest, on either side.
        log_p = scale + np.log(total * 2 * n / len(others))
        return log_p, np.sqrt(np.maximum(squares / total**2 - 1 / len(others), 0))


@dataclass(frozen=True)
class TailChunk:
    """The work for one sample size."""

    n: int
    draws: int
    seed: int

    def run(self) -> Floats:
        """For each method: log stretched quantiles at `tail_depths`, and p's relative error."""
        n = self.n
        rng = np.random.default_rng(np.random.SeedSequence(self.seed, spawn_key=(_STREAM, n)))
        many = self.draws if n > LARGEST_DIRECT_SIZE else self.draws // 2
        near = draw_others(n, many, rng, tilted=True)
        deep = draw_others(n, max(self.draws // 10, 1000), rng, tilted=False)
        return np.array([_quantiles(n, method, near, deep) for method in METHODS])


def _levels(n: int, method: str) -> tuple[Floats, Floats]:
    """The levels at which the others' shape matters much, and the deep ones where it does not."""
    log_levels, step = [math.log(_FIRST_LEVEL)], 0.06
    last = math.log(Statistic.of(n, method).highest * _LAST_ODDS)
    while log_levels[-1] < last:
        if log_levels[-1] > math.log(2 * takeover_radius(n) ** 2):
            step = min(1.1 * step, 0.3)
        log_levels.append(log_levels[-1] + step)
    levels = np.exp(log_levels)
    # With the outlier this far out, the others move log p by less than about 0.3.
    deep = levels > (4 * math.sqrt(n) + 60) ** 4 / (24 * n)
    return levels[~deep], levels[deep]


def _quantiles(n: int, method: str, near: Floats, deep: Floats) -> tuple[Floats, Floats]:
    near_levels, deep_levels = _levels(n, method)
    # At large N the tail has a sharp knee where one outlier takes over from the crowd.
    # Each of the two routes is smooth, so they are estimated apart and then added.
    split = (math.sqrt(24 * n) * takeover_radius(n) / 5) ** 0.25 if n > _SPLIT_ABOVE else 1
    log_p, error = np.hstack(
        [
            estimate(near, n, method, near_levels, (split, np.inf)),
            estimate(deep, n, method, deep_levels, (split, np.inf)),
        ]
    )
    log_levels = np.log(np.concatenate([near_levels, deep_levels]))
    x = np.arange(log_levels[0], log_levels[-1], 5e-4)
    log_p = -np.exp(CubicSpline(log_levels, np.log(-log_p))(x))
    error = np.interp(x, log_levels, error)
    if n > _SPLIT_ABOVE:
        log_crowd, crowd_error = _crowd_route(n, method, near, split, x)
        total = np.logaddexp(log_p, log_crowd)
        error = np.hypot(error * np.exp(log_p - total), crowd_error * np.exp(log_crowd - total))
        log_p = total

    known, wanted = np.maximum.accumulate(-log_p), tail_depths(n)
    quantiles = np.interp(np.log(wanted), np.log(known), x)
    quantiles += np.maximum(wanted - known[-1], 0) * 2 / (n - 2)
    return quantiles, np.interp(wanted, known, error)


def _crowd_route(
    n: int, method: str, others: Floats, split: float, x: Floats
) -> tuple[Floats, Floats]:
    """log p with no point beyond `split`: a smooth correction to χ²(2), fitted to noisy values."""
    last = takeover_radius(n) ** 2 + 25
    levels = np.linspace(_FIRST_LEVEL, last, max(40, round(last / 4)))
    log_p, error = estimate(others, n, method, levels, (1, split))
    seen = np.isfinite(log_p)
    levels, log_p, error = levels[seen], log_p[seen], error[seen]
    # Where the Edgeworth term is small it is nearly exact, and pins that end of the fit.
    term = edgeworth_term(levels, n, method)
    settled = term < 0.1
    correction = np.where(settled, np.log1p(term), log_p + levels / 2)
    weights = np.where(settled, 10, 1) * levels**-0.5
    fit = np.polynomial.Polynomial.fit(levels**0.5, correction, 6, w=weights)
    q = np.exp(x)
    # Only values more than about 4 apart in q are independent.
    averaging = min(1.0, math.sqrt(7 * 4 / last))
    return fit(np.minimum(q, levels[-1]) ** 0.5) - q / 2, np.interp(q, levels, error) * averaging
