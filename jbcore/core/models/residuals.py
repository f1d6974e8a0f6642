"""The Jarque-Bera test of the residuals of a regression, an ANOVA or an ANCOVA."""

from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np

from jbcore.core.arrays import Floats
from jbcore.core.models.design import Design
from jbcore.core.models.null import ResidualResult, judge_residuals
from jbcore.core.models.predictors import Predictors, crossed, predictors_for
from jbcore.core.observations import float_values
from jbcore.core.statistic import MIN_SIZE

__all__ = ["Fit", "ResidualResult", "fit", "jb_test_residuals"]

# Added factors, except the largest, need a column for each level.
MOST_ADDED_LEVELS = 1000
MOST_ADDED_CELLS = 10_000_000  # Rows × those levels.


def jb_test_residuals(
    y: Any,
    regressors: Any,
    *,
    replications: int | None = None,
    seed: int = 0,
    additive: bool = False,
) -> ResidualResult:
    """Test the errors of a linear model, with an intercept, for normality.

    Residuals are not an independent sample. Their null distribution depends on the regressors
    alone and is simulated: p = (1 + exceedances) / (1 + replications), an exact test.

    Parameters
    ----------
    y
        The response. A row with a missing value here or in a regressor is left out and counted.
    regressors
        One column, or an array or DataFrame with a row for each value of `y`. Numbers and booleans
        get a slope; text and categorical columns are factors. Two pandas objects are paired by
        their index.
    replications
        By default 99,999 up to N = 250 and 9,999 up to 2,500. Above that the tables are used if
        the leverages are too small to matter, and 5,999 otherwise.
    seed
        One seed gives one result.
    additive
        Add the factors' effects. By default they are crossed: each cell has its own mean.

    Raises
    ------
    ValueError
        For a perfect fit, too few rows, indexes that differ, or values that `jb_test` would refuse.
    """
    response = float_values(y)
    return fit(response, predictors_for(y, response.size, regressors), additive).test(
        replications, seed
    )


@dataclass(frozen=True, eq=False)
class Fit:
    """A least-squares fit to the complete rows."""

    design: Design
    residuals: Floats
    fitted: Floats
    leverages: Floats
    redundant: tuple[int, ...]
    n_missing: int

    def test(self, replications: int | None, seed: int) -> ResidualResult:
        known = {"n_missing": self.n_missing, "redundant": self.redundant, "fitted": self.fitted}
        return judge_residuals(self.residuals, self.design, replications, seed, **known)


def fit(response: Floats, predictors: Predictors, additive: bool) -> Fit:
    given = response.size
    response, predictors = _complete_rows(response, predictors)
    n, factors = response.size, [crossed([levels]) for levels in predictors.factors.values()]
    if factors and not additive:
        factors = [crossed(factors)]
    cells, *added = sorted(factors, key=lambda f: -f.max()) or [np.zeros(n, np.int64)]
    levels = [(factor, level) for factor in added for level in range(1, factor.max() + 1)]
    if len(levels) > (most := min(MOST_ADDED_LEVELS, MOST_ADDED_CELLS // n)):
        raise ValueError(
            f"Besides the largest, the added factors have {len(levels):,} levels, and the limit "
            f"at {n:,} rows is {most:,}. Crossed factors have no such limit."
        )
    order = np.argsort(cells, kind="stable")
    columns = chain(
        ((factor[order] == level).astype(float) for factor, level in levels),
        (slope[order] for slope in predictors.slopes.values()),
    )
    design, idle = Design.of(np.bincount(cells), columns, len(levels) + len(predictors.slopes))
    if n < design.rank + 2:  # With one degree of freedom, all residuals have the same shape.
        raise ValueError(
            f"There are too few rows: {n:,} complete ones for {design.rank:,} fitted means and "
            "slopes. The test needs at least 2 rows more than that."
        )
    remainder = design.remainder(response[order])
    if remainder is None:
        raise ValueError(
            "The fit is perfect: the residuals are only rounding error, "
            "so there is nothing to test."
        )
    residuals, leverages = np.empty((2, n))
    residuals[order], leverages[order] = remainder, design.leverages()
    redundant = tuple(at for i, at in enumerate(predictors.slopes, len(levels)) if i in idle)
    return Fit(design, residuals, response - residuals, leverages, redundant, given - n)


def _complete_rows(response: Floats, predictors: Predictors) -> tuple[Floats, Predictors]:
    complete = np.ones(response.size, bool)
    for column in (response, *predictors.slopes.values()):
        if np.isinf(column).any():
            raise ValueError(f"Row {np.isinf(column).argmax() + 1:,} has an infinite value.")
        complete &= ~np.isnan(column)
    for levels in predictors.factors.values():
        complete &= levels >= 0
    if complete.sum() < MIN_SIZE:
        raise ValueError(
            f"The test needs at least {MIN_SIZE} complete rows, and there are {complete.sum()}."
        )
    return response[complete], predictors.take(complete)
