"""What every kind of analysis has: a `Model`, which describes it, and the `Fit` that it makes."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, Self

from jbcore.core.arrays import Counts, Floats
from jbcore.core.models.null import ResidualResult
from jbcore.core.normality import JBResult
from jbcore.inference.observations import Observations
from jbcore.inference.request import Request
from jbcore.inference.tally import Tally

# Whether one point decides needs less precision than the verdict itself.
_MAX_RETEST_REPLICATIONS = 9_999


class Model(ABC):
    """A kind of analysis, with its settings but without data."""

    noun: ClassVar[str]  # What each tested number is called.

    @staticmethod
    @abstractmethod
    def applies_to(request: Request) -> bool:
        """Whether the request asks for this kind."""

    @classmethod
    @abstractmethod
    def of(cls, request: Request) -> Self:
        """The model with the request's settings."""

    @abstractmethod
    def fit(self, data: Observations) -> "Fit":
        """Fit the model. Raises `ValueError` if these data do not allow it."""

    @abstractmethod
    def describe(self, values: str, rows: str) -> str:
        """What is tested, given phrases such as '"height"' and ' where "sex" = "f"'."""

    def describe_several(self, values: str, rows: str) -> str:
        """The same for several samples, whose fits may differ."""
        return self.describe(values, rows)

    def exported(self) -> dict[str, Any]:
        """The settings that JSON and CSV take from the model, because the request lacks them."""
        return {}


@dataclass(frozen=True, eq=False)
class Fit(ABC):
    """What a model leaves of some data, and how to test that.

    Attributes
    ----------
    model
        The model as fitted, with whatever was chosen from the data.
    data
        What it was fitted to.
    residuals
        What is tested: the values themselves, residuals, standard scores or shocks.
    notes
        What was done, where the user might not expect it.
    """

    model: Model
    data: Observations
    residuals: Observations
    notes: tuple[str, ...]

    is_approximate: ClassVar[bool] = False  # Whether the p-value is good to one digit only.
    headline_topic: ClassVar[str] = "normality"

    @abstractmethod
    def test(self) -> JBResult:
        """The test of the residuals."""

    @abstractmethod
    def test_without(self, index: int, result: JBResult) -> JBResult:
        """The test without one of the residuals, given the `result` with it."""

    def null_samples(self, result: JBResult) -> str:
        """What the p-value compares with, in words."""
        return f"normal samples of {result.n:,} values"

    @property
    def lesson(self) -> str:
        """What the fit itself shows, as a sentence to go with the verdict; or ""."""
        return ""

    @property
    def method_note(self) -> str:
        """What a report's method section must add for this kind, or ""."""
        return ""

    @property
    def second_opinion_obstacle(self) -> str:
        """Why tests for independent samples do not apply to the residuals, or ""."""
        return ""

    @property
    def cells(self) -> Counts | None:
        """The group of each residual, if groups were given means of their own."""
        return None

    @property
    def smallest_group(self) -> int | None:
        """The fewest values behind any mean, if a t test or an ANOVA would compare means here."""
        return None

    @property
    def fitted(self) -> Floats | None:
        """The fitted value of each residual, if the model has predictors."""
        return None

    @property
    def fitted_share(self) -> float:
        """The share of the degrees of freedom that fitted means and slopes use up."""
        return 0.0

    @property
    def residual_df(self) -> float:
        """The degrees of freedom that are left."""
        n = self.residuals.n
        return n - max(self.fitted_share * n, 1)

    @cached_property
    def tally(self) -> Tally:
        """The residuals in order."""
        return Tally.of(self.residuals.values, self.residuals.counts)

    @cached_property
    def data_tally(self) -> Tally:
        """The data in order. They show the ties that a model blurs."""
        if self.data is self.residuals:
            return self.tally
        return Tally.of(self.data.values, self.data.counts)


def retest_replications(asked: int | None, result: JBResult) -> int | None:
    """The replications of a retest: those that the user asked for, or the default up to a cap."""
    assert isinstance(result, ResidualResult)
    if asked is None and result.replications > _MAX_RETEST_REPLICATIONS:
        return _MAX_RETEST_REPLICATIONS
    return asked
