from collections.abc import Callable
from contextlib import suppress
from functools import cache
from statistics import NormalDist

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from jbcore.core.arrays import Floats
from jbcore.core.normality import jb_test
from jbcore.core.null.distribution import qjb
from jbcore.lesson import SMALL_SAMPLE
from jbcore.lesson.samples import REPLICATIONS, SEED

_NORMAL = NormalDist()
REACH = 6.0
USUAL_POINT = 3.5
RARITY = 100  # A sample is plainly not normal if only 1 normal sample in this many fits as badly.


def _quantiles(count: int, inverse: Callable[[float], float] = _NORMAL.inv_cdf) -> Floats:
    """Evenly spaced in probability: as true to a distribution as so few values can be."""
    return np.round([inverse((i + 0.5) / count) for i in range(count)], 4)


FIXED = _quantiles(SMALL_SAMPLE - 1)
BELL = _quantiles(SMALL_SAMPLE)
_CLUSTER = 0.45 * _quantiles(SMALL_SAMPLE // 2)
SHAPES = {
    "Normal": BELL,
    "One outlier": np.append(FIXED, 5),
    "Skewed": _quantiles(SMALL_SAMPLE, lambda p: -1.7 * np.log1p(-p) - 1.7),
    "Two clusters": np.round([*_CLUSTER - 2.5, *_CLUSTER + 2.5], 4),
}


def linked_sample(values: str, point: str) -> Floats:
    """From a link: all the values, or else the one point that joins `FIXED`."""
    for sample in (values.split(), [*FIXED, point]):
        with suppress(ValueError):
            found = np.array([float(value) for value in sample])
            if found.size == SMALL_SAMPLE and (np.abs(found) <= REACH).all():
                return found
    return np.append(FIXED, USUAL_POINT)


def sample_text(sample: ArrayLike) -> str:
    """As the browser writes it too."""
    return " ".join(np.format_float_positional(v + 0.0, trim="-") for v in np.ravel(sample))


def p_value_steps() -> list[tuple[float, str]]:
    """Each p-value as it is written, after the least LM at which it is written so.

    With these the browser rounds just as the tables would, and interpolates nothing.
    """
    written = [f"{k / 1000:.3f}" for k in range(999, 9, -1)]
    written += [f"{k / 10_000:.4f}" for k in range(99, 9, -1)]
    p = np.array(written, dtype=float)
    starts = qjb([1, p[0], *(p[:-1] + p[1:]) / 2, p[-1]], SMALL_SAMPLE, lower_tail=False)
    texts = [f"> {written[0]}", *written, f"< {p[-1]:g}"]
    return list(zip(starts.tolist(), texts, strict=True))


@cache
def plainly_unlike_bell() -> float:
    """The correlation of the sorted values with `BELL` below which a sample is plainly not normal.

    This is the probability-plot correlation test, with a simulated critical value.
    """
    samples = np.sort(np.random.default_rng(SEED).standard_normal((REPLICATIONS, SMALL_SAMPLE)))
    correlations = samples @ BELL / SMALL_SAMPLE / samples.std(axis=1) / BELL.std()
    return float(np.quantile(correlations, 1 / RARITY))


def sample_numbers(sample: Floats) -> pd.DataFrame:
    """A row for each value, beside the test of them all unless they are all equal."""
    frame = pd.DataFrame({"point": np.arange(1, sample.size + 1), "value": sample})
    if np.ptp(sample) == 0:
        return frame
    result = jb_test(sample)
    return frame.assign(
        skewness=result.skewness, kurtosis=result.kurtosis, lm=result.lm, p=result.p().value
    )
