"""Given the shape of N - 1 points, the chance that one more takes the statistic past each level.

The last point lies at u, in standard deviations of the others. Its distribution is known, so it
is integrated out and never drawn.
"""

import math

import numpy as np

from jbcore.core.arrays import Floats
from jbcore.kernels.compiler import kernel


@kernel
def _stretched(u: float, n: float, skewness: float, kurtosis: float, statistic: Floats) -> float:
    """`Statistic.stretch` of the whole sample's statistic."""
    share = 1 / n
    shift = u * share
    shift2, point = shift * shift, u - shift
    point2, rest = point * point, 1 - share
    precision = 1 / (rest * (1 + shift2) + share * point2)
    m3 = rest * (skewness - shift * (3 + shift2)) + share * point2 * point
    m4 = rest * (kurtosis - 4 * shift * skewness + shift2 * (6 + shift2)) + share * point2 * point2
    excess = m4 * precision * precision - statistic[1]
    q = m3 * m3 * precision**3 * (1 / statistic[0]) + excess * excess * (1 / statistic[2])
    return float((q - statistic[3]) * (statistic[4] - statistic[3]) / (statistic[4] - q))


@kernel
def _crossing(
    level: float,
    bracket: tuple[float, float, float, float],
    n: float,
    skewness: float,
    kurtosis: float,
    statistic: Floats,
) -> float:
    """Where the statistic meets `level`, between two points (the Anderson-Björck method)."""
    old, old_gap, new, new_gap = bracket[0], bracket[1] - level, bracket[2], bracket[3] - level
    for _ in range(20):
        u = new - new_gap * (new - old) / (new_gap - old_gap)
        gap = _stretched(u, n, skewness, kurtosis, statistic) - level
        if abs(gap) < 1e-6 * level:
            break
        if gap * new_gap < 0:
            old, old_gap = new, new_gap
        else:
            old_gap *= 1 - gap / new_gap if abs(gap) < abs(new_gap) else 0.5
        new, new_gap = u, gap
    return u


@kernel
def _log_beyond(u: float, table: Floats, step: float) -> float:
    position = math.log(u) / step
    index = int(position)
    return float(table[index] + (position - index) * (table[index + 1] - table[index]))


@kernel
def sum_exceedances(
    others: Floats,
    n: float,
    statistic: Floats,
    levels: Floats,
    stops: Floats,
    log_beyond: Floats,
    step: float,
) -> Floats:
    """For each level: a log scale, and the scaled sum and sum of squares of the weighted chances.

    A row of `others` holds skewness, kurtosis, the least u at which the last point is the
    farthest, and a log weight. Only u between the first and last of `stops` counts, and
    log_beyond[i] is log P(u > exp(i × step)). The statistic need not grow with u: each rise
    through a level adds the chance beyond that point, and each fall takes it away.
    """
    sums = np.zeros((3, levels.size))
    sums[0] = -np.inf
    scale, chance = np.empty(levels.size), np.empty(levels.size)
    log_past_end = _log_beyond(stops[-1], log_beyond, step)
    for row in range(len(others)):
        skewness, kurtosis, log_weight = others[row, 0], others[row, 1], others[row, 3]
        u = max(others[row, 2], stops[0])
        if u >= stops[-1]:
            continue
        value = _stretched(u, n, skewness, kurtosis, statistic)
        passed = reached = int(np.searchsorted(levels, value))
        scale[:passed], chance[:passed] = _log_beyond(u, log_beyond, step), 1.0
        for stop in stops[np.searchsorted(stops, u, side="right") :]:
            bracket = u, value, stop, _stretched(stop, n, skewness, kurtosis, statistic)
            u, value = stop, bracket[3]
            while passed < levels.size and levels[passed] < value:
                root = _crossing(levels[passed], bracket, n, skewness, kurtosis, statistic)
                log_chance = _log_beyond(root, log_beyond, step)
                if passed == reached:
                    scale[passed], chance[passed] = log_chance, 1.0
                    reached += 1
                else:
                    chance[passed] += math.exp(log_chance - scale[passed])
                passed += 1
            while passed > 0 and levels[passed - 1] >= value:
                passed -= 1
                root = _crossing(levels[passed], bracket, n, skewness, kurtosis, statistic)
                chance[passed] -= math.exp(_log_beyond(root, log_beyond, step) - scale[passed])
        for level in range(reached):
            if level < passed and log_past_end > scale[level] - 40:
                chance[level] -= math.exp(log_past_end - scale[level])
            log_term = scale[level] + log_weight
            if log_term > sums[0, level]:
                shrink = math.exp(sums[0, level] - log_term)
                sums[0, level] = log_term
                sums[1, level] *= shrink
                sums[2, level] *= shrink * shrink
            if log_term > sums[0, level] - 40:
                term = chance[level] * math.exp(log_term - sums[0, level])
                sums[1, level] += term
                sums[2, level] += term * term
    return sums
