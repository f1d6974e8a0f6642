"""How many normal samples leave the Q-Q band. `--calibrate` simulates the stored widths again."""

import math
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import stats
from scipy.special import ndtri

from benchmarks.targets import Figure, report
from jbcore import JBResult, jb_test, jb_test_residuals
from jbcore.core.models.pooled import jb_test_pooled
from jbcore.inference import quantiles

CALIBRATED_SIZES = (4, 5, 6, 7, 8, 10, 13, 17, 25, 40, 70, 150, 400, 1200, 5000)
THINNED_SIZES = (5001, 30_000, 10**6, 10**10)
CALIBRATED_LEVELS = (0.99, 0.9, 0.7, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.003, 0.001)
WIDTHS = np.linspace(0, 5.1, 256)
BATCH_DRAWS = 2**17

STUDIED_SIZES = (10, 20, 30, 50, 100, 300, 1000, 5000)
STUDIED_LEVELS = (0.1, 0.05, 0.01, 0.001)
STUDIED_SAMPLES = 20_000  # A rate of 5% then has a standard error of 0.15 points.

Model = Callable[[np.ndarray], np.ndarray]  # From rows of errors to rows of residuals.


def batch_sizes(count: int, n: int) -> Iterator[int]:
    step = max(BATCH_DRAWS // n, 1)
    return (min(step, count - start) for start in range(0, count, step))


def ordered_samples(rng: np.random.Generator, count: int, n: int, ranks: np.ndarray) -> np.ndarray:
    """Standardised normal samples at these ranks. Of a huge sample, only those are drawn."""
    if n <= 2 * quantiles.MOST_RANKS:
        values = np.sort(rng.standard_normal((count, n)))
        return (values[:, ranks] - values.mean(1, keepdims=True)) / values.std(1, keepdims=True)
    # The gaps between ordered uniform values are gamma variables over their sum.
    gaps = np.diff(ranks, prepend=-1, append=n)
    sums = rng.standard_gamma(gaps, (count, gaps.size)).cumsum(axis=1)
    values = ndtri(sums[:, :-1] / sums[:, -1:])
    weights = (gaps[:-1] + gaps[1:]) / 2 / n  # The trapezoid rule.
    values -= (values @ weights)[:, None]
    # The rule overstates the variance, by the same share in every sample.
    scores, inner = quantiles.normal_scores(n, ranks), gaps[1:-1]
    excess = (np.diff(scores) ** 2 * (1 + scores[1:] ** 2) / 6) @ (inner - 1 / inner) / n
    return values / np.sqrt(values**2 @ weights - excess)[:, None]


def calibrated_widths(n: int) -> np.ndarray:
    """Quantiles of the least width that holds a sample, which bisection finds."""
    rng, ranks = np.random.default_rng([2005, n]), quantiles.judged_ranks(n)
    limits = np.array([quantiles.lower_limits(n, ranks, width) for width in WIDTHS], np.float32)
    counts = np.zeros(WIDTHS.size)
    for size in batch_sizes(min(max(10**8 // ranks.size, 100_000), 1_000_000), ranks.size):
        samples = ordered_samples(rng, size, n, ranks).astype(np.float32)
        lowest, too_narrow = np.minimum(samples, -samples[:, ::-1]), np.zeros(size, int)
        for step in (128, 64, 32, 16, 8, 4, 2, 1):
            too_narrow += step * (lowest < limits[too_narrow + step]).any(axis=1)
        counts += np.bincount(too_narrow, minlength=WIDTHS.size)
    inside = (counts.cumsum() - counts) / counts.sum()
    return np.interp(1 - np.array(CALIBRATED_LEVELS), inside, WIDTHS)


def calibrate() -> None:
    lines = [",".join(["n", *map(str, CALIBRATED_LEVELS)])]
    for n in (*CALIBRATED_SIZES, *THINNED_SIZES):
        lines.append(",".join([str(n), *(f"{width:.3f}" for width in calibrated_widths(n))]))
        print(lines[-1], flush=True)
    path = Path(quantiles.__file__).with_name(quantiles.WIDTHS_FILE)
    path.write_text("\n".join(lines) + "\n", "utf-8")


def regression(columns: np.ndarray) -> tuple[JBResult, Model]:
    basis = np.linalg.qr(np.column_stack([np.ones(len(columns)), columns]))[0]
    y = np.random.default_rng(0).normal(size=len(columns))
    result = jb_test_residuals(y, columns, replications=19)
    return result, lambda errors: errors - errors @ basis @ basis.T


def cells(count: int, size: int, *, pooled: bool = False) -> tuple[JBResult, Model]:
    def model(errors: np.ndarray) -> np.ndarray:
        groups = errors.reshape(-1, count, size)
        left = stats.zscore(groups, axis=2) if pooled else groups - groups.mean(2, keepdims=True)
        return left.reshape(errors.shape)

    y = np.random.default_rng(0).normal(size=(count, size))
    if pooled:
        return jb_test_pooled(list(y), replications=19), model
    factor = {"cell": [f"cell {row // size}" for row in range(y.size)]}
    return jb_test_residuals(y.ravel(), pd.DataFrame(factor), replications=19), model


def cases() -> Iterator[tuple[str, JBResult, Model]]:
    rng = np.random.default_rng(1)
    for n in STUDIED_SIZES:
        yield f"{n:,} values", jb_test(rng.normal(size=n)), lambda errors: errors
    for n, slopes in ((10, 2), (30, 8), (200, 3), (200, 40), (1000, 19)):
        yield (
            f"{n:,} rows, {slopes} skewed regressors",
            *regression(rng.lognormal(size=(n, slopes))),
        )
    for count, size in ((3, 10), (20, 2), (100, 4), (1250, 4)):
        yield f"{count:,} cells of {size}", *cells(count, size)
    for count, size in ((10, 3), (5, 20), (100, 50)):
        yield f"{count} pooled groups of {size}", *cells(count, size, pooled=True)


def shares_outside(result: JBResult, model: Model, count: int) -> np.ndarray:
    """For each of `STUDIED_LEVELS`, from NumPy's normal values and SciPy's z scores."""
    rng, outside = np.random.default_rng(result.n), np.zeros(len(STUDIED_LEVELS))
    bands = [quantiles.band_of(result, level) for level in STUDIED_LEVELS]
    for size in batch_sizes(count, result.n):
        z = np.sort(stats.zscore(model(rng.standard_normal((size, result.n))), axis=1))
        outside += [((z < band.low) | (z > band.high)).any(axis=1).sum() for band in bands]
    return outside / count


def study() -> Iterator[Figure]:
    for name, result, model in cases():
        shares = shares_outside(result, model, STUDIED_SAMPLES)
        for level, share in zip(STUDIED_LEVELS, shares, strict=True):
            # Three standard errors of this study, and a fifth of the level for the band's own.
            room = 3 * math.sqrt(level / STUDIED_SAMPLES) + level / 5
            ends = round(100 * (level + room), 2), round(100 * max(level - room, 0), 2)
            yield Figure(f"{name}: % outside the {1 - level:.1%} band", 100 * share, *ends)


if __name__ == "__main__":
    sys.exit(calibrate() if "--calibrate" in sys.argv else report(study()))
