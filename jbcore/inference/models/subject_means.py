"""The subjects' means in repeated measures: a mixed model assumes that they are normal too."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from jbcore.core.arrays import Counts, Floats
from jbcore.core.formatting import quoted_list
from jbcore.inference.models.base import Fit, Model
from jbcore.inference.models.repeated import RepeatedMeasures, subjects_of
from jbcore.inference.observations import COLUMN_FACTOR, Observations, Summary
from jbcore.inference.request import Request


@dataclass(frozen=True)
class SubjectMeans(Model):
    """The means, adjusted for those predictors of `measures` that are constant in a subject."""

    measures: RepeatedMeasures

    noun = "mean"

    @staticmethod
    def applies_to(request: Request) -> bool:
        return request.id_means

    @classmethod
    def of(cls, request: Request) -> Self:
        return cls(RepeatedMeasures.of(request))

    def fit(self, data: Observations) -> Fit:
        _, first_rows, subjects, sizes = np.unique(
            subjects_of(data), return_index=True, return_inverse=True, return_counts=True
        )

        def is_constant(values: Floats | Counts) -> bool:
            return bool(np.all(values == values[first_rows][subjects]))

        firsts = data.take(first_rows)
        values = np.bincount(subjects, data.values / sizes[subjects]).astype(float)
        means = Observations(
            replace(firsts.sample, values=values),
            factors={k: v for k, v in firsts.factors.items() if is_constant(data.factors[k])},
            regressors={
                k: v for k, v in firsts.regressors.items() if is_constant(data.regressors[k])
            },
            summary=Summary("mean", f"for each {self.measures.subject}"),
        )
        fit = self.measures.between_subjects(means)
        return replace(fit, notes=(*_notes(data, means, sizes), *fit.notes))

    def describe(self, values: str, rows: str) -> str:
        return f"the means of {values} for each {self.measures.subject}{rows}"


def _notes(data: Observations, means: Observations, sizes: Counts) -> list[str]:
    notes = []
    kept = COLUMN_FACTOR, *means.factors, *means.regressors
    if varying := [name for name in (*data.factors, *data.regressors) if name not in kept]:
        notes.append(f"What varies within a subject was averaged over: {quoted_list(varying)}.")
    if sizes.size and sizes.min() < sizes.max():
        notes.append(
            f"The means rest on {sizes.min():,} to {sizes.max():,} values. The test takes them as "
            "equally precise."
        )
    return notes
