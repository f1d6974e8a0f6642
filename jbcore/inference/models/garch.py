"""The standardised shocks of a GJR-GARCH(1, 1) model, whose mean may be an autoregression."""

from dataclasses import dataclass, replace
from typing import Any, Self

from jbcore.core.formatting import counted
from jbcore.core.models.series import GarchResult, jb_test_series
from jbcore.data import DataError
from jbcore.inference.models.autoregression import (
    SeriesFit,
    count_gaps,
    model_of_mean,
    shocks_of,
    with_gaps,
)
from jbcore.inference.models.base import Model
from jbcore.inference.observations import Observations
from jbcore.inference.request import Request

_NAME = "GJR-GARCH(1, 1)"
_NOTABLE_EXCESS = 0.2  # Less excess kurtosis than this leaves nothing to explain.


@dataclass(frozen=True)
class Garch(Model):
    """`first` is fitted before it. With `has_lags`, an `order` of None is for AICc to pick."""

    first: Model
    has_lags: bool
    order: int | None

    noun = "shock"

    @staticmethod
    def applies_to(request: Request) -> bool:
        return request.garch

    @classmethod
    def of(cls, request: Request) -> Self:
        return cls(model_of_mean(request), request.series, request.order if request.series else 0)

    def fit(self, data: Observations) -> "GarchFit":
        if data.series is not None and data.series.any():
            raise DataError(
                "The rows stack several series, and each needs a GARCH model of its own. Test them "
                "by group (--group-by)."
            )
        inputs = self.first.fit(data).residuals
        series = with_gaps(inputs)
        result = jb_test_series(
            series, order="aicc" if self.order is None else self.order, garch=True
        )
        assert isinstance(result, GarchResult)
        notes = []
        if self.order is None:
            notes.append(f"The order of the mean, {result.order}, was chosen by AICc.")
        if gaps := count_gaps(inputs):
            notes.append(
                f"The series has {counted(gaps, 'gap')}. No return or lag that spans one is used, "
                "and the volatility carries on after it."
            )
        model = replace(self, order=result.order)
        return GarchFit(model, data, shocks_of(inputs, result), tuple(notes), series, result)

    def describe(self, values: str, rows: str) -> str:
        mean = ""
        if self.has_lags:
            mean = "an autoregressive" if self.order is None else f"an AR({self.order})"
            mean = f" with {mean} mean"
        of = self.first.describe(values, rows)
        return f"the standardised shocks of a {_NAME} model{mean} of {of}"

    def describe_several(self, values: str, rows: str) -> str:
        means = " with autoregressive means" if self.has_lags else ""
        of = self.first.describe(values, rows)
        return f"the standardised shocks of {_NAME} models{means} of {of}"

    def exported(self) -> dict[str, Any]:
        return {"order": self.order}


@dataclass(frozen=True, eq=False)
class GarchFit(SeriesFit):
    result: GarchResult

    @property
    def lesson(self) -> str:
        before, after = self.result.unstandardised_kurtosis, self.result.kurtosis
        if before - 3 < _NOTABLE_EXCESS:
            return (
                f"Raw kurtosis is {before:.1f} before the model, so there is no excess to explain."
            )
        if after >= before:
            return (
                f"Raw kurtosis goes from {before:.1f} to {after:.1f} in the shocks: changing "
                "volatility explains none of the excess over 3."
            )
        explained = "all" if after <= 3 else f"{min((before - after) / (before - 3), 0.99):.0%}"
        return (
            f"Raw kurtosis falls from {before:.1f} to {after:.1f} in the shocks: changing "
            f"volatility explains {explained} of the excess over 3."
        )

    @property
    def method_note(self) -> str:
        return (
            f"The shocks are the errors of a {_NAME} model (Glosten, Jagannathan and Runkle, "
            "1993), each divided by its fitted standard deviation. The model is fitted by normal "
            "quasi-likelihood with the arch package. The p-values are approximate."
        )
