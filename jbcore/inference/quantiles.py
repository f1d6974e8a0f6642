"""The points and the band of a normal Q-Q plot."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from jbcore.core.arrays import Counts, Floats
from jbcore.core.models.null import ResidualResult
from jbcore.inference.findings import Finding

_ENDS_KEPT = 200
_MIDDLE_POINTS = 400
_SIMULATED_UP_TO = 200
_SIMULATED_SAMPLES = 10_000
_MODEL_DRAWS = 4_000_000
_BAND = np.array([0.025, 0.975])


@dataclass(frozen=True, eq=False)
class NormalBand:
    """For some ranks (from 0): the normal score, and the range of the standardised value."""

    ranks: Counts
    scores: Floats
    low: Floats
    high: Floats


def band_of(finding: Finding) -> NormalBand:
    """The band for this very design, where that bends even normal errors away from the line."""
    result, usual = finding.result, normal_band(finding.result.n)
    count = min(_MODEL_DRAWS // result.n, _SIMULATED_SAMPLES)
    if not isinstance(result, ResidualResult) or finding.fitted_share < 0.02:
        return usual
    samples = np.concatenate(list(result.normal_samples(max(count, 40))))
    return _simulated(samples, usual.ranks, usual.scores)


@lru_cache(maxsize=64)
def normal_band(n: int) -> NormalBand:
    """Where each ordered value lies in 95% of normal samples, given their own mean and spread.

    Large samples keep all their extreme ranks and an even spread of the rest.
    """
    from scipy.special import betaincinv, ndtri  # Loaded late, so that a verdict shows first.

    ranks = _shown_ranks(n)
    shares = (ranks + 0.625) / (n + 0.25)  # Blom's plotting positions.
    scores = ndtri(shares)
    if n <= _SIMULATED_UP_TO:
        samples = np.random.default_rng(n).standard_normal((_SIMULATED_SAMPLES, n))
        return _simulated(samples, ranks, scores)
    # The textbook band takes mean and spread as known. Estimating them removes (1 + z²/2) / N
    # from each variance, which is most of it in the middle.
    textbook = ndtri(betaincinv(ranks + 1, n - ranks, _BAND[:, None]))
    variance = shares * (1 - shares) * 2 * np.pi * np.exp(scores**2)
    low, high = scores + (textbook - scores) * np.sqrt(1 - (1 + scores**2 / 2) / variance)
    return NormalBand(ranks, scores, low, high)


def _simulated(samples: Floats, ranks: Counts, scores: Floats) -> NormalBand:
    samples = np.sort(samples) - samples.mean(axis=1, keepdims=True)
    standardised = samples[:, ranks] / samples.std(axis=1, keepdims=True)
    return NormalBand(ranks, scores, *np.quantile(standardised, _BAND, axis=0))


def _shown_ranks(n: int) -> Counts:
    from scipy.special import ndtr, ndtri

    if n <= 2 * _ENDS_KEPT + _MIDDLE_POINTS:
        return np.arange(n)
    edge, ends = ndtri(_ENDS_KEPT / n), np.arange(_ENDS_KEPT)
    middle = (n * ndtr(np.linspace(edge, -edge, _MIDDLE_POINTS))).astype(np.int64)
    return np.unique(np.concatenate([ends, middle, n - 1 - ends]))
