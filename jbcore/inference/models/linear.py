"""The residuals of a regression, an ANOVA or an ANCOVA."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from jbcore.core.arrays import Counts, Floats
from jbcore.core.formatting import quoted, quoted_list, rows_phrase
from jbcore.core.models import residuals as least_squares
from jbcore.core.models.null import ResidualResult
from jbcore.core.models.predictors import Predictors, crossed
from jbcore.core.normality import JBResult
from jbcore.inference.models.base import Fit, Model, retest_replications
from jbcore.inference.observations import Observations
from jbcore.inference.request import Request

# Beyond this share of the degrees of freedom, residuals are too unlike a sample for other tests.
_MAX_SHARE_FOR_SECOND_OPINION = 0.25
_FULL_LEVERAGE = 1 - 1e-9
_MAX_NAMED_REGRESSORS = 20


@dataclass(frozen=True)
class LinearModel(Model):
    """`regressor_note` says whether the response's transform was applied to the regressors."""

    factors: tuple[str, ...] = ()
    regressors: tuple[str, ...] = ()
    additive: bool = False
    regressor_note: str = ""
    replications: int | None = None
    seed: int = 0

    noun = "residual"

    @staticmethod
    def applies_to(request: Request) -> bool:
        return request.has_model

    @classmethod
    def of(cls, request: Request) -> Self:
        note = ""
        if request.transform != "none":
            note = " (untransformed)" if request.raw_regressors else " (transformed alike)"
        return cls(
            factors=tuple(request.factors),
            regressors=tuple(request.regressors),
            additive=request.additive,
            regressor_note=note,
            replications=request.replications,
            seed=request.seed or 0,
        )

    def fit(self, data: Observations) -> "LinearFit":
        data = data.written_out()
        solution = self.solve(data)
        warnings = *self._collinearity_warnings(solution), *data.sample.warnings
        sample = replace(data.sample, values=solution.residuals, warnings=warnings)
        notes = self._notes_on_lone_rows(data, solution)
        return LinearFit(self, data, replace(data, sample=sample), notes, solution)

    def solve(self, data: Observations) -> least_squares.Fit:
        """The least-squares solution. The regressors are numbered first, from 0."""
        slopes = dict(enumerate(data.regressors[name] for name in self.regressors))
        factors = dict(enumerate((data.factors[name] for name in self.factors), len(slopes)))
        return least_squares.fit(data.values, Predictors(slopes, factors), self.additive)

    def describe(self, values: str, rows: str) -> str:
        regressors = quoted_list(self.regressors, _MAX_NAMED_REGRESSORS) + self.regressor_note
        factors = (" + " if self.additive else " × ").join(map(quoted, self.factors))
        if not self.factors:
            return f"the residuals from regressing {values} on {regressors}{rows}"
        if not self.regressors:
            return f"the residuals of an ANOVA of {values} by {factors}{rows}"
        return (
            f"the residuals of an ANCOVA of {values} by {factors}, adjusted for {regressors}{rows}"
        )

    def _collinearity_warnings(self, solution: least_squares.Fit) -> list[str]:
        if not solution.redundant:
            return []
        names = quoted_list(self.regressors[position] for position in solution.redundant)
        others = "the factors" if self.factors else "the intercept"
        return [
            f"Collinear: {names} can be made from {others} and the regressors before it. That "
            "does not affect the test."
        ]

    def _notes_on_lone_rows(
        self, data: Observations, solution: least_squares.Fit
    ) -> tuple[str, ...]:
        lone_rows = data.sample.rows[solution.leverages > _FULL_LEVERAGE]
        if not self.factors or not lone_rows.size:
            return ()
        return (
            "A row that is alone in its cell or level has a residual of 0, which the p-value "
            f"allows for: {rows_phrase(lone_rows)}.",
        )


@dataclass(frozen=True, eq=False)
class LinearFit(Fit):
    model: LinearModel
    solution: least_squares.Fit

    def test(self) -> JBResult:
        return self.solution.test(self.model.replications, self.model.seed)

    def test_without(self, index: int, result: JBResult) -> JBResult:
        replications = retest_replications(self.model.replications, result)
        return self.model.solve(self.data.without(index)).test(replications, self.model.seed)

    def null_samples(self, result: JBResult) -> str:
        if isinstance(result, ResidualResult) and result.replications:
            return f"{result.replications:,} such fits simulated with normal errors"
        return super().null_samples(result)

    @property
    def second_opinion_obstacle(self) -> str:
        if self.fitted_share > _MAX_SHARE_FOR_SECOND_OPINION:
            return "not valid for so large a model"
        return ""

    @cached_property
    def cells(self) -> Counts | None:
        if not self.model.factors:
            return None
        return crossed([self.data.factors[name] for name in self.model.factors])

    @property
    def fitted(self) -> Floats:
        return self.solution.fitted

    @property
    def fitted_share(self) -> float:
        return self.solution.design.rank / self.data.n
