"""A finding judged at a level: the decision, how far to trust it, and what to do next."""

from dataclasses import replace
from functools import cached_property

from jbcore.core.null.pvalue import PValue
from jbcore.inference.cautions import Caution, NextStep, Violation
from jbcore.inference.checks import DECISION_CHECKS
from jbcore.inference.decision import Decision
from jbcore.inference.departure import Departure, departure_of, is_plainly_skewed
from jbcore.inference.findings import Comparison
from jbcore.inference.second_opinions import Opinion

_FAMILY_LEVEL = 0.02  # How often one check may raise a doubt in a family of sound samples.
_NOT_REJECTED = "Here normality is not rejected even so."
_SKEWED_WITHOUT_OUTLIER = 0.3  # From this skewness, the outlier may be the tip of a long tail.


class Verdict(Decision):
    """A finding judged at a level, with its cautions and next steps.

    Parameters
    ----------
    finding
        A tested sample.
    level
        The accepted chance of rejecting normal data.
    method
        "LM" or "ALM": the statistic that decides.

    Attributes
    ----------
    rejected
        Whether normality is rejected.
    cautions
        The reasons not to take that at face value, weightiest first.
    doubt
        Why the p-value is not reliable, as a clause; or "".
    departure
        After a rejection, the main way in which the sample is not normal.
    next_steps
        Other tests to run, best first. Each has a `label` and a whole `request`.

    Examples
    --------
    >>> from jbcore.analysis import Verdict, analyse_column
    >>> from jbcore.data import read_text
    >>> verdict = Verdict(analyse_column(read_text("2 3 3 4 4 5 5 6 7 14")), level=0.05)
    >>> verdict.rejected, verdict.departure
    (True, 'one outlier')
    """

    @cached_property
    def cautions(self) -> list[Caution]:
        cautions = [*self.finding.diagnosis.cautions]
        if violation := self.violation:
            cautions.insert(0, self._caution_on(violation))
        return cautions + list(filter(None, (check(self) for check in DECISION_CHECKS)))

    def _caution_on(self, violation: Violation) -> Caution:
        """Its caution, without the doubt where it cannot have changed this verdict."""
        caution = violation.caution
        if violation.can_hide_departure:
            return caution
        if not self.rejected:
            return _without_doubt(caution, _NOT_REJECTED)
        if not caution.next_steps and is_plainly_skewed(self.finding):
            return _without_doubt(caution, "Here the skewness rejects normality even so.")
        return caution

    @cached_property
    def family_cautions(self) -> list[Caution]:
        """The cautions, without those that some sample of its family would earn by chance."""
        size = 1 if self.family is None else len(self.family.findings)
        if size == 1 or self.holm_rejected:
            return self.cautions
        kept = [caution for caution in self.cautions if caution.pvalue * size <= _FAMILY_LEVEL]
        violation = self.violation
        if violation and not violation.can_hide_departure and violation.caution in kept:
            kept[0] = _without_doubt(violation.caution, _NOT_REJECTED)  # After Holm's adjustment.
        return kept

    @property
    def doubt(self) -> str:
        return next((caution.doubt for caution in self.family_cautions if caution.doubt), "")

    @property
    def contrary_opinion(self) -> Opinion | None:
        """The second test, if it rejects where this one does not."""
        if any(caution.kind == "second-opinion" for caution in self.family_cautions):
            return self.second_opinions.fitting
        return None

    def p(self, method: str | None = None) -> PValue:
        """The p-value, with no more precision than the cautions leave it."""
        return self.with_known_digits(self.finding.result.p(method or self.method))

    def with_known_digits(self, p: PValue) -> PValue:
        """Any p-value of this sample, made rough if its assumptions hold only roughly."""
        if self.doubt or self.finding.fit.is_approximate or p.source == "maximum":
            return p.rough()
        return p

    @cached_property
    def departure(self) -> Departure | None:
        if not self.rejected:
            return None
        # Unequal volatility does make tails heavy. Other violations only distort the shape.
        if self.violation and self.cautions[0].doubt and self.cautions[0].kind != "volatility":
            return None
        return departure_of(self)

    @property
    def next_steps(self) -> tuple[NextStep, ...]:
        return *(step for caution in self.cautions for step in caution.next_steps), *self.own_steps

    @property
    def own_steps(self) -> tuple[NextStep, ...]:
        """The steps that answer no caution. They wait until the verdict is beyond doubt."""
        diagnosis = self.finding.diagnosis
        if self.doubt or self.contrary_opinion:
            return ()
        if self._is_right_skewed:
            return *diagnosis.symmetrising_steps, *diagnosis.further_steps
        return diagnosis.further_steps

    @property
    def _is_right_skewed(self) -> bool:
        if self.departure not in ("one outlier", "outliers"):
            return self.departure == "right-skewed"
        rest = self.finding.without_farthest
        return rest is not None and rest.skewness > _SKEWED_WITHOUT_OUTLIER

    def alone(self) -> "Verdict":
        """The verdict on this sample as if it had been the only one."""
        return Verdict(self.finding, self.level, self.method)


def _without_doubt(caution: Caution, reason: str) -> Caution:
    text, general_text = f"{caution.text} {reason}", f"{caution.general_text} {reason}"
    return replace(caution, text=text, general_text=general_text, doubt="")


def verdicts(comparison: Comparison, level: float = 0.05, method: str = "LM") -> list[Verdict]:
    """The verdict on each finding, within its family."""
    return [
        Verdict(finding, level, method, comparison, index)
        for index, finding in enumerate(comparison.findings)
    ]
