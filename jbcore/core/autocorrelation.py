"""Whether the order of a sample matters: serial dependence, and clusters of volatility.

Both checks work on ranks, so that heavy tails and outliers do not set them off.
"""

import math
from dataclasses import dataclass

import numpy as np

from jbcore.core.arrays import Floats, Mask

LONGEST_LAG = 400  # A year of daily values.
_SHORT_LAGS = 12
_FALSE_ALARMS = 0.002  # Of each sign of dependence.
# Dependence multiplies the variance of skewness by 1 + 2 Σ ρ³ (Lobato and Velasco, 2004).
# Less than this, as from one correlation of 0.3, leaves the test's level alone.
_HARMFUL = 0.05
_CLUSTER_LAGS = 20
# Long and short clusters: how their correlations fade, and the least mean that counts.
_CLUSTER_KINDS = (0.9, 0.02), (0.3, 0.06)
_STRETCHES, _STRETCH = 10, 10_000


@dataclass(frozen=True)
class Correlation:
    """The strongest rank correlation, that of values `lag` steps apart.

    `pvalue` says about how often independent values would look as dependent.
    """

    lag: int
    value: float
    pvalue: float


def autocorrelations(values: Floats, lags: int) -> Floats:
    """The correlations at lags 1 to `lags`. A missing value adds nothing to them."""
    scaled = values / np.nanmax(np.abs(values))
    centred = np.nan_to_num(scaled - np.nanmean(scaled))
    size = 1 << (values.size + lags).bit_length()
    spectrum = np.fft.rfft(centred, size)
    products = np.fft.irfft(spectrum.real**2 + spectrum.imag**2, size)
    return np.asarray(products[1 : lags + 1] / products[0])


def serial_dependence(
    values: Floats, *, in_time: bool = False, in_cells: float = 0
) -> Correlation | None:
    """Dependence that is both clear and strong enough to spoil the test, if there is any.

    Less evidence will do for values that are known to run `in_time`. `in_cells` is the share of
    the values that the means of cells have used up: fitting them makes negative correlations.
    """
    if (ranks := _ranks(values := _stretches(values))) is None:
        return None
    n = ranks.size
    # Normal scores, by Tukey's lambda, keep the seasonal peaks that plain ranks would flatten.
    found = autocorrelations(ranks**0.14 - (n - ranks) ** 0.14, min(n // 3, LONGEST_LAG))
    if in_cells:
        found = np.maximum(found, 0) * math.sqrt(1 - in_cells)
    scores = np.abs(found) * np.sqrt(n * (n + 2) / (n - np.arange(1, found.size + 1)))
    ljung_box = scores[:_SHORT_LAGS] ** 2
    signs = (
        _chi2_tail(ljung_box.sum(), ljung_box.size),
        2 * found.size * _normal_tail(scores.max()),
        _normal_tail((found[0] + 1 / n) * n**0.5),
    )
    clear = (
        min(signs) < _FALSE_ALARMS
        or (in_time and abs(found[0]) > max(0.5, 2.5 / n**0.5))
        or _sharp_season(values, scores > 2.7)
    )
    if not clear or 2 * (np.abs(found[scores > 2]) ** 3).sum() < _HARMFUL:
        return None
    peak = int(np.abs(found).argmax())
    return Correlation(peak + 1, float(found[peak]), len(signs) * min(signs))


def _sharp_season(values: Floats, suspect: Mask) -> bool:
    """A sharp peak shows best in the values. Two outliers would mimic it, but not in the ranks."""
    least = max(0.5, 5 / values.size**0.5)
    return bool(suspect.any() and autocorrelations(values, suspect.size)[suspect].max() > least)


def volatility_pvalue(values: Floats) -> float:
    """The p-value of large deviations following one another, or 1 if they hardly do."""
    values = _stretches(values)
    ranks = _ranks(np.abs(values / 2 - np.median(values) / 2))
    if ranks is None or ranks.size < 2 * _CLUSTER_LAGS:
        return 1.0
    found = autocorrelations(ranks, _CLUSTER_LAGS) + 1 / ranks.size
    pvalue = 1.0
    # Clusters make correlations positive and fading, so weighted sums find them best.
    for fading, least in _CLUSTER_KINDS:
        weights = fading ** np.arange(_CLUSTER_LAGS)
        if np.average(found, weights=weights) > least:
            score = found @ weights / np.linalg.norm(weights) * ranks.size**0.5
            pvalue = min(pvalue, _normal_tail(score))
    return pvalue


def is_sorted(values: Floats) -> bool:
    """Whether the values rise or fall throughout, or within blocks such as groups."""
    values = _stretches(values)
    scaled = values / np.abs(values).max()
    steps = np.diff(scaled)
    against, along = sorted((steps[steps > 0], -steps[steps < 0]), key=len)
    if not against.size:
        return True
    # A trend or a season turns back by small steps too, and a new block only by a leap.
    return bool(against.size <= 0.2 * along.size and against.min() > 2 * np.median(along))


def skips(times: Floats) -> Mask:
    """Whether each step between increasing times is so long that it must have left some out.

    Steps as long as a tenth of all are taken as usual: weekends, in a series of trading days.
    """
    steps = np.diff(times)
    return steps > 1.5 * np.quantile(steps, 0.9) if steps.size else steps > 0


def _stretches(values: Floats) -> Floats:
    """All of a series, or evenly spread stretches of a very long one."""
    if values.size <= _STRETCHES * _STRETCH:
        return values
    starts = np.linspace(0, values.size - _STRETCH, _STRETCHES).astype(int)
    return np.concatenate([values[start : start + _STRETCH] for start in starts])


def _ranks(values: Floats) -> Floats | None:
    """Mid-ranks, or None if too few values differ for their correlations to mean anything."""
    _, which, counts = np.unique(values, return_inverse=True, return_counts=True)
    if values.size < 10 or values.size - counts.max() < min(20, values.size / 2):
        return None
    return np.asarray((counts.cumsum() - counts / 2)[which])


def _normal_tail(score: float) -> float:
    return math.erfc(score / math.sqrt(2)) / 2


def _chi2_tail(statistic: float, freedom: int) -> float:
    """By Wilson and Hilferty's cube root, which is close enough for a threshold."""
    variance = 2 / 9 / freedom
    return _normal_tail(((statistic / freedom) ** (1 / 3) - 1 + variance) / math.sqrt(variance))
