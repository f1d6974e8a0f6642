"""The subjects' means in repeated measures: a mixed model assumes that they are normal too."""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from jbcore.core.arrays import Counts, Floats
from jbcore.core.formatting import quoted_list
from jbcore.inference.models.base import Fit, Model
from jbcore.inference.models.repeated import RepeatedMeasures, subjects_of
from jbcore.inference.observations import COLUMN_FACTOR, Observations, Summary, group_means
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
        factors = {k: v for k, v in firsts.factors.items() if is_constant(data.factors[k])}
        regressors = {k: v for k, v in firsts.regressors.items() if is_constant(data.regressors[k])}
        adjusted = data.values
        if len(factors) + len(regressors) < len(data.factors) + len(data.regressors):
            varying = [x for name, x in data.regressors.items() if name not in regressors]
            adjusted = adjusted - self._within_effects(data, subjects, varying)
        values = np.bincount(subjects, adjusted / sizes[subjects]).astype(float)
        means = Observations(
            replace(firsts.sample, values=values),
            factors=factors,
            regressors=regressors,
            summary=Summary("mean", f"for each {self.measures.subject}"),
        )
        fit = self.measures.between_subjects(means)
        return replace(fit, notes=(*_notes(data, means, sizes), *fit.notes))

    def _within_effects(
        self, data: Observations, subjects: Counts, regressors: list[Floats]
    ) -> Floats:
        """What the predictors add to each value within a subject, centred.

        With all visits made, that is the same for every mean. A missed visit would shift one.
        """
        from scipy import sparse
        from scipy.sparse.linalg import LinearOperator, lsmr

        def within(values: Floats) -> Floats:
            return values - group_means(values, subjects)

        ones, rows = np.ones(data.n), np.arange(data.n)
        factors = self.measures.added_factors(data)[1:]  # The first is the subjects.
        slopes = [x / np.abs(within(x)).max() for x in regressors]
        design: Any = sparse.hstack(
            [sparse.csr_array((ones, (rows, levels))) for levels in factors]
            + [sparse.csr_array(x[:, None] - x.mean()) for x in slopes]
        ).tocsr()
        operator: Any = LinearOperator(
            design.shape,
            lambda b: within(design @ b),
            lambda r: design.T @ within(r),
            dtype=np.float64,
        )
        unit = np.abs(data.values).max() or 1.0
        solution = lsmr(operator, within(data.values / unit), atol=1e-13, btol=1e-13, maxiter=999)
        effects = design @ solution[0] * unit
        return np.asarray(effects - effects.mean())

    def describe(self, values: str, rows: str) -> str:
        return f"the means of {values} for each {self.measures.subject}{rows}"


def _notes(data: Observations, means: Observations, sizes: Counts) -> list[str]:
    notes = []
    kept = COLUMN_FACTOR, *means.factors, *means.regressors
    if varying := [name for name in (*data.factors, *data.regressors) if name not in kept]:
        notes.append(
            f"The means are corrected for what varies within a subject: {quoted_list(varying)}."
        )
    if sizes.size and sizes.min() < sizes.max():
        notes.append(
            f"The means rest on {sizes.min():,} to {sizes.max():,} values. The test takes them as "
            "equally precise."
        )
    return notes
