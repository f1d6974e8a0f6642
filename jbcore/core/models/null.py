"""The test of what a design leaves over, against normal errors put through the same design."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from jbcore.core.arrays import Floats
from jbcore.core.checks import checked_level, whole_number
from jbcore.core.models.design import Design
from jbcore.core.normality import JBResult, jb_test, method_fields
from jbcore.core.null.critical import CriticalValue
from jbcore.core.null.pvalue import PValue
from jbcore.core.statistic import METHODS, Statistic, checked_method, row_shapes

ALWAYS_SIMULATED = 2_500
MOST_SIMULATED_ROWS = 200_000  # By default, with cells: about ten seconds.
# By the largest N. Each is one less than a round number, so that the usual levels are met exactly.
# The last is the least with a standard error below 0.003 at p = 0.05.
_REPLICATIONS = {250: 99_999, ALWAYS_SIMULATED: 9_999, math.inf: 5_999}
_BATCH_DRAWS = 2**17
_STREAM = 5  # Apart from any data that the caller may have drawn with the same seed.
_TABLE_ERROR = 0.01  # Relative to p, for each unit of -log p, within the limits below.
_MOST_VARIANCE_CHANGE = 0.005
_MOST_KURTOSIS_SHIFT = 0.03  # In standard deviations.


@dataclass(frozen=True)
class ResidualResult(JBResult):
    """The outcome of `jb_test_residuals`: a `JBResult` whose p-values allow for the model.

    `replications` is 0 where the tables stood in for a simulation. `rank` counts the means and
    slopes. `redundant` holds the positions, from 0, of regressors that others already span.
    `residuals` and `fitted` have one value for each complete row.
    """

    replications: int
    seed: int
    rank: int
    redundant: tuple[int, ...]
    lm_standard_error: float
    alm_standard_error: float
    residuals: Floats = field(repr=False, compare=False)
    fitted: Floats = field(repr=False, compare=False)
    _sorted_null: Floats = field(repr=False, compare=False)
    _design: Design = field(repr=False, compare=False)

    def standard_error(self, method: str = "LM") -> float:
        """The standard error of the p-value."""
        return float(self._of(method, "_standard_error"))

    def critical_value(self, level: float = 0.05, method: str = "LM") -> CriticalValue:
        """Infinite if there are too few replications ever to reject at this level."""
        if not self.replications:
            value = super().critical_value(level, method).value
            return CriticalValue(value, _TABLE_ERROR * value)
        null = self._null(method)[::-1]
        rank = math.floor(checked_level(level) * (null.size + 1) + 1e-9) - 1
        if rank < 0:
            return CriticalValue(math.inf, 0.0)
        spread = math.ceil(2 * math.sqrt(null.size * level * (1 - level)))
        high, low = null.take([rank - spread, rank + spread], mode="clip")
        return CriticalValue(float(null[rank]), float(high - low) / 2)

    def null_log_sf(self, q: Floats, method: str = "LM") -> Floats:
        if not self.replications:
            return super().null_log_sf(q, method)
        null = self._null(method)
        with np.errstate(divide="ignore"):
            return np.asarray(np.log(1 - np.searchsorted(null, q, side="right") / null.size))

    def _null(self, method: str) -> Floats:
        return np.asarray(self._sorted_null[METHODS.index(checked_method(method))])

    def usual_kurtosis(self) -> float:
        """About the mean raw kurtosis of normal errors that went through the design."""
        sizes = self._design.sizes
        if self._design.standardised:
            return float(sizes @ (3 * (sizes - 1) / (sizes + 1))) / self.n
        left = 1 - self._design.leverages()
        return super().usual_kurtosis() * float(np.mean(left**2) / np.mean(left) ** 2)

    def normal_samples(self, count: int) -> Iterator[Floats]:
        """Batches of normal errors that went through the design, a sample in each row."""
        return _normal_samples(self._design, count, self.seed)


def judge_residuals(
    residuals: Floats, design: Design, replications: int | None, seed: int, **known: Any
) -> ResidualResult:
    """`known` holds the result's `n_missing`, `redundant` and `fitted`."""
    plain, seed = jb_test(residuals), whole_number(seed, "seed", 0)
    if replications is None:
        replications = _default_replications(design)
    else:
        replications = whole_number(replications, "replications", 19)
    null = _simulated_null(design, replications, seed)
    found = {**vars(plain), "mean": 0.0, **known}
    for method, draws in zip(METHODS, null, strict=True):
        q = plain.statistic(method)
        value, p = _simulated_p(q, draws) if replications else _table_p(plain.p(method), design)
        found |= method_fields(method, q, p)
        found[f"{method.lower()}_pvalue"] = value  # A ratio, which its logarithm would round.
        found[f"{method.lower()}_standard_error"] = p.relative_error * value / 2
    return ResidualResult(
        **found,
        replications=replications,
        seed=seed,
        rank=design.rank,
        residuals=residuals,
        _sorted_null=null,
        _design=design,
    )


def _default_replications(design: Design) -> int:
    if design.n > ALWAYS_SIMULATED and _tables_are_close(design):
        return 0
    if design.n > MOST_SIMULATED_ROWS and len(design.sizes) > 1:
        raise ValueError(
            f"These groups need a simulated p-value, and the limit for that is "
            f"{MOST_SIMULATED_ROWS:,} rows, not {design.n:,}. Test fewer rows, or set the number "
            "of replications to run it anyway."
        )
    return next(count for largest, count in _REPLICATIONS.items() if design.n <= largest)


def _tables_are_close(design: Design) -> bool:
    """Whether the leverages h move a p-value near 0.05 by less than about 0.001.

    The mean of h² bounds the change in the variances of skewness and kurtosis, and three times the
    variance of h is the shift of the kurtosis.
    """
    if design.standardised:
        return False
    h = design.leverages()
    shift = 3 * h.var() / math.sqrt(24 / design.n)
    return bool(np.mean(h * h) <= _MOST_VARIANCE_CHANGE and shift <= _MOST_KURTOSIS_SHIFT)


def _table_p(p: PValue, design: Design) -> tuple[float, PValue]:
    if p.source in ("maximum", "bound"):
        return p.value, p
    # Far out, one residual decides, and its variance is off by up to the mean leverage.
    error = -p.log * (_TABLE_ERROR + design.rank / design.n * min(-p.log / 20, 1))
    return p.value, replace(p, source="low_leverage", relative_error=p.relative_error + error)


def _simulated_p(q: float, draws: Floats) -> tuple[float, PValue]:
    exceedances = int((draws >= q * (1 - 1e-12)).sum())
    p = (1 + exceedances) / (1 + draws.size)
    error = 2 * math.sqrt((1 - p) / p / draws.size)
    return p, PValue(math.log(p), "simulated" if exceedances else "simulated_least", error)


def _normal_samples(design: Design, count: int, seed: int) -> Iterator[Floats]:
    rng = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(_STREAM,)))
    step = max(_BATCH_DRAWS // design.n, 1)
    for start in range(0, count, step):
        yield design.apply(rng.standard_normal((min(step, count - start), design.n)))


def _simulated_null(design: Design, replications: int, seed: int) -> Floats:
    """Sorted LM and ALM of normal errors that went through the design."""
    null, done = np.empty((len(METHODS), replications)), 0
    for samples in _normal_samples(design, replications, seed):
        shapes = row_shapes(samples)
        null[:, done : done + len(samples)] = [Statistic.of(design.n, m)(*shapes) for m in METHODS]
        done += len(samples)
    return np.sort(null)
