"""The values as they are: one sample, paired differences, returns or a frequency table."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from jbcore.core.normality import JBResult, jb_test, jb_test_counts
from jbcore.inference.models.base import Fit, Model
from jbcore.inference.observations import Observations
from jbcore.inference.request import Request


@dataclass(frozen=True)
class Values(Model):
    noun = "value"

    @staticmethod
    def applies_to(request: Request) -> bool:
        return True

    @classmethod
    def of(cls, request: Request) -> Self:
        return cls()

    def fit(self, data: Observations) -> "ValuesFit":
        return ValuesFit(self, data, residuals=data, notes=())

    def describe(self, values: str, rows: str) -> str:
        return values + rows


class ValuesFit(Fit):
    def test(self) -> JBResult:
        if self.data.counts is None:
            return jb_test(self.data.values)
        return jb_test_counts(self.data.values, self.data.counts)

    def test_without(self, index: int, result: JBResult) -> JBResult:
        if self.data.counts is None:
            return jb_test(np.delete(self.data.values, index))
        counts = self.data.counts.copy()
        counts[index] -= 1
        return jb_test_counts(self.data.values, counts)

    @property
    def smallest_group(self) -> int:
        return self.data.n
