"""The Jarque-Bera test of regression residuals, with an exact Monte Carlo p-value."""

import math
import sys
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

from jbcore.core.arrays import Floats
from jbcore.core.checks import checked_level, whole_number
from jbcore.core.normality import JBResult, jb_test
from jbcore.core.null.critical import CriticalValue
from jbcore.core.observations import float_values
from jbcore.core.statistic import METHODS, MIN_SIZE, Statistic, checked_method, row_shapes

# One less than round numbers, so that the usual levels are met exactly.
_REPLICATIONS = (99_999, 9_999, 999, 199)
_DEFAULT_DRAWS = 25_000_000
_BATCH_DRAWS = 2**17
_STREAM = 5  # Apart from any data that the caller may have drawn with the same seed.
_ROUNDING = 50 * sys.float_info.epsilon
_NEGLIGIBLE = 1e-11  # What may be left of a column, relative to its spread, and count as nothing.


@dataclass(frozen=True)
class ResidualResult(JBResult):
    """The outcome of `jb_test_residuals`: a `JBResult` whose p-values are simulated.

    `rank` counts the intercept. `redundant` holds the positions, from 0, of regressors that
    earlier ones already span. `residuals` has one value for each complete row.
    """

    replications: int
    seed: int
    rank: int
    redundant: tuple[int, ...]
    lm_standard_error: float
    alm_standard_error: float
    residuals: Floats = field(repr=False, compare=False)
    _sorted_null: Floats = field(repr=False, compare=False)

    def standard_error(self, method: str = "LM") -> float:
        """The Monte Carlo standard error of the p-value."""
        return float(self._of(method, "_standard_error"))

    def critical_value(self, level: float = 0.05, method: str = "LM") -> CriticalValue:
        """Infinite if there are too few replications ever to reject at this level."""
        null = self._sorted_null[METHODS.index(checked_method(method))][::-1]
        rank = math.floor(checked_level(level) * (null.size + 1) + 1e-9) - 1
        if rank < 0:
            return CriticalValue(math.inf, 0.0)
        spread = math.ceil(2 * math.sqrt(null.size * level * (1 - level)))
        high, low = null.take([rank - spread, rank + spread], mode="clip")
        return CriticalValue(float(null[rank]), float(high - low) / 2)

    def null_log_sf(self, q: Floats, method: str = "LM") -> Floats:
        null = self._sorted_null[METHODS.index(checked_method(method))]
        with np.errstate(divide="ignore"):
            return np.asarray(np.log(1 - np.searchsorted(null, q, side="right") / null.size))


def jb_test_residuals(
    y: Any, regressors: Any, *, replications: int | None = None, seed: int = 0
) -> ResidualResult:
    """Test the errors of a linear regression, with an intercept, for normality.

    Residuals are not an independent sample, so the tables do not apply. Their null distribution
    depends on the regressors alone and is simulated: p = (1 + exceedances) / (1 + replications).

    Parameters
    ----------
    y
        The response. A row with a missing value here or in a regressor is left out and counted.
    regressors
        One column, or an array or DataFrame with a row for each value of `y`.
    replications
        By default 99,999 up to N = 250, and fewer as N grows, down to 199.
    seed
        One seed gives one result.

    Raises
    ------
    ValueError
        For a perfect fit, too few rows, or values that `jb_test` would refuse.
    """
    response, design, n_missing = _complete_rows(y, regressors)
    n, seed = response.size, whole_number(seed, "seed", 0)
    basis, redundant = _orthonormal_basis(design)
    if n < len(basis) + 2:  # With one degree of freedom, all residuals have the same shape.
        raise ValueError(
            f"There are too few rows: {n} complete ones for {design.shape[1]} regressors. "
            "The test needs at least 3 more rows than regressors."
        )
    residuals = _remainder(response, basis)
    if residuals is None:
        raise ValueError(
            "The fit is perfect: the residuals are only rounding error, "
            "so there is nothing to test."
        )
    if replications is None:
        replications = next(
            (r for r in _REPLICATIONS if r * n <= _DEFAULT_DRAWS), _REPLICATIONS[-1]
        )
    replications = whole_number(replications, "replications", 19)

    plain, null = jb_test(residuals), _simulated_null(basis, replications, seed)
    found = {**asdict(plain), "n_missing": n_missing, "mean": 0.0}
    for method, draws in zip(METHODS, null, strict=True):
        exceedances = int((draws >= plain.statistic(method) * (1 - 1e-12)).sum())
        p, name = (1 + exceedances) / (1 + replications), method.lower()
        error = math.sqrt(p * (1 - p) / replications)
        found |= {
            f"{name}_pvalue": p,
            f"{name}_log_pvalue": math.log(p),
            f"{name}_source": "simulated" if exceedances else "simulated_least",
            f"{name}_standard_error": error,
            f"{name}_relative_error": 2 * error / p,
        }
    return ResidualResult(
        **found,
        replications=replications,
        seed=seed,
        rank=len(basis),
        redundant=redundant,
        residuals=residuals,
        _sorted_null=null,
    )


def _complete_rows(y: Any, regressors: Any) -> tuple[Floats, Floats, int]:
    response = float_values(y)
    table = np.asarray(regressors, dtype=None if hasattr(regressors, "__array__") else object)
    if table.ndim not in (1, 2) or len(table) != response.size:
        raise ValueError(
            f"The regressors need a row for each of the {response.size:,} values of y, "
            f"but their shape is {table.shape}."
        )
    design = float_values(table.ravel()).reshape(table.shape)
    rows = np.column_stack([response, design])
    if np.isinf(rows).any():
        raise ValueError(f"Row {np.isinf(rows).any(axis=1).argmax() + 1:,} has an infinite value.")
    complete = rows[~np.isnan(rows).any(axis=1)]
    if len(complete) < MIN_SIZE:
        raise ValueError(
            f"The test needs at least {MIN_SIZE} complete rows, and there are {len(complete)}."
        )
    return complete[:, 0], complete[:, 1:], len(rows) - len(complete)


def _orthonormal_basis(design: Floats) -> tuple[Floats, tuple[int, ...]]:
    """Rows that span the intercept and the regressors, and the regressors that add nothing."""
    n, count = design.shape
    basis, rank, redundant = np.full((min(count + 1, n), n), n**-0.5), 1, []
    for position, column in enumerate(design.T):
        new = _remainder(column, basis[:rank]) if rank < n else None
        if new is None:
            redundant.append(position)
        else:
            new /= np.abs(new).max()
            basis[rank] = new / np.linalg.norm(new)
            rank += 1
    return basis[:rank], tuple(redundant)


def _remainder(column: Floats, basis: Floats) -> Floats | None:
    """What the basis leaves of a column, or None if that is only rounding error."""
    exponent = math.frexp(np.abs(column).max())[1]
    scaled = np.ldexp(column, -exponent)
    left = scaled - scaled.mean()
    nothing = max(_NEGLIGIBLE * np.linalg.norm(left), _ROUNDING * np.linalg.norm(scaled))
    for _ in range(2):  # The second pass removes the first one's rounding error.
        left = left - (basis @ left) @ basis
    return np.ldexp(left, exponent) if np.linalg.norm(left) > nothing else None


def _simulated_null(basis: Floats, replications: int, seed: int) -> Floats:
    """Sorted LM and ALM of normal errors projected off the regressors."""
    n, null = basis.shape[1], np.empty((len(METHODS), replications))
    rng = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(_STREAM,)))
    step = max(_BATCH_DRAWS // n, 1)
    for start in range(0, replications, step):
        errors = rng.standard_normal((min(step, replications - start), n))
        shapes = row_shapes(errors - (errors @ basis.T) @ basis)
        null[:, start : start + step] = [Statistic.of(n, method)(*shapes) for method in METHODS]
    return np.sort(null)
