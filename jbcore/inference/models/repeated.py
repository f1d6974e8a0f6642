"""Repeated measures: the residuals after each subject's own mean, or the differences of pairs."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from jbcore.core.arrays import Counts, Indices
from jbcore.core.formatting import quoted, rows_phrase
from jbcore.core.models.predictors import crossed
from jbcore.data import DataError
from jbcore.inference.models.base import Fit
from jbcore.inference.models.linear import LinearModel
from jbcore.inference.models.values import Values
from jbcore.inference.observations import COLUMN_FACTOR, Observations, Summary, difference
from jbcore.inference.occasions import occasion_order
from jbcore.inference.request import Request


@dataclass(frozen=True)
class RepeatedMeasures(LinearModel):
    """A linear model with a mean added for each subject. `subject` says what one is, in words.

    That makes the test exact for a random intercept of any distribution.
    """

    subject: str = "row"

    @staticmethod
    def applies_to(request: Request) -> bool:
        return request.has_subjects

    @classmethod
    def of(cls, request: Request) -> Self:
        model = super().of(request)
        if request.repeated:
            model = replace(model, factors=(COLUMN_FACTOR, *model.factors))
        return model if request.id is None else replace(model, subject=quoted(request.id))

    def fit(self, data: Observations) -> Fit:
        most_rows = np.bincount(subjects_of(data)).max(initial=0)
        if most_rows == 1:
            raise DataError(
                f"No {self.subject} has more than one value, so there are no repeated measures. If "
                "they lie side by side in columns, use --repeated."
            )
        if most_rows == 2 and (pairs := self._pairs(data)):
            return self._fit_differences(data, *pairs)
        return super().fit(data)

    def added_factors(self, data: Observations) -> list[Counts]:
        return [subjects_of(data), *super().added_factors(data)]

    def describe(self, values: str, rows: str) -> str:
        text = f"the residuals of {values} after a mean for each {self.subject}"
        if self.factors:
            text += f" and the effect of {self.factors_phrase()}"
        if self.regressors:
            text += f", adjusted for {self.regressors_phrase()}"
        return text + rows

    def between_subjects(self, data: Observations) -> Fit:
        """Fit whichever predictors remain in data that have one value for each subject."""
        if not (data.factors or data.regressors):
            return Values().fit(data)
        model = LinearModel(
            factors=tuple(data.factors),
            regressors=tuple(data.regressors),
            additive=self.additive,
            regressor_note=self.regressor_note,
            replications=self.replications,
            seed=self.seed,
        )
        return model.fit(data)

    def _pairs(self, data: Observations) -> tuple[str, Indices, Indices] | None:
        """The predictor that tells a subject's two rows apart, and the earlier and later rows."""
        subjects = subjects_of(data)
        paired = np.flatnonzero(np.bincount(subjects)[subjects] == 2)
        for name, occasions in _occasion_ranks(data).items():
            if np.unique(occasions[paired]).size == 2:
                in_order = paired[np.lexsort((occasions[paired], subjects[paired]))]
                earlier, later = in_order[::2], in_order[1::2]
                if np.all(occasions[earlier] < occasions[later]):
                    return name, earlier, later
        return None

    def _fit_differences(
        self, data: Observations, occasion: str, earlier: Indices, later: Indices
    ) -> Fit:
        """Test each pair's difference. Its residuals would be mirror images, and never skewed."""
        before, after = data.take(earlier), data.take(later)
        factors = {
            name: crossed([before.factors[name], levels])
            for name, levels in after.factors.items()
            if name != occasion and (not self.additive or np.any(levels != before.factors[name]))
        }
        changes = {
            name: values - before.regressors[name] for name, values in after.regressors.items()
        }
        later_label, earlier_label = (_label(side, occasion) for side in (after, before))
        sample = replace(after.sample, values=difference(after.values, before.values))
        unpaired = np.setdiff1d(np.arange(data.n), np.append(earlier, later))
        if unpaired.size:
            note = f"Left out for having no partner: {rows_phrase(data.sample.rows[unpaired])}."
            sample = replace(
                sample, n_missing=sample.n_missing + unpaired.size, notes=(*sample.notes, note)
            )
        detail = f"within each {self.subject} ({later_label} minus {earlier_label})"
        differences = Observations(
            sample,
            factors={name: levels for name, levels in factors.items() if levels.any()},
            regressors={name: values for name, values in changes.items() if np.ptp(values)},
            summary=Summary("difference", detail),
        )
        return self.between_subjects(differences)


def subjects_of(data: Observations) -> Counts:
    assert data.subjects is not None
    return data.subjects


def _occasion_ranks(data: Observations) -> dict[str, Counts]:
    """Each predictor's values as ranks in which the earlier occasion comes first."""
    ranks = {}
    for name, levels in data.factors.items():
        labels = data.labels[name]
        order = list(range(len(labels)))
        if name != COLUMN_FACTOR:  # Columns are taken in the order that they were named in.
            order.sort(key=lambda level: occasion_order(labels[level]))
        ranks[name] = np.argsort(order)[levels]
    for name, values in data.regressors.items():
        ranks[name] = np.unique(values, return_inverse=True)[1]
    return ranks


def _label(side: Observations, occasion: str) -> str:
    """What the earlier or the later rows of the pairs are called."""
    if occasion in side.factors:
        return quoted(side.labels[occasion][side.factors[occasion][0]])
    return f"{quoted(occasion)} = {side.regressors[occasion][0]:.7g}"
