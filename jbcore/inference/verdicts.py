"""A finding judged at a level: the decision, how far to trust it, and what to do next."""

from functools import cached_property

from jbcore.core.null.pvalue import PValue
from jbcore.inference.cautions import Caution, NextStep
from jbcore.inference.checks import DECISION_CHECKS
from jbcore.inference.decision import Decision
from jbcore.inference.departure import Departure, departure_of
from jbcore.inference.findings import Comparison
from jbcore.inference.second_opinions import Opinion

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
        on_decision = (check(self) for check in DECISION_CHECKS)
        return [*self.finding.violations, *filter(None, on_decision)]

    @property
    def doubt(self) -> str:
        return next((caution.doubt for caution in self.cautions if caution.doubt), "")

    @property
    def contrary_opinion(self) -> Opinion | None:
        """The second test, if it rejects where this one does not."""
        if any(caution.kind == "second-opinion" for caution in self.cautions):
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
        if not self.rejected or any(caution.kind == "dependence" for caution in self.cautions):
            return None
        return departure_of(self)

    @property
    def transform_steps(self) -> tuple[NextStep, ...]:
        """The logarithm, for positive values that are skewed to the right."""
        request = self.finding.description.request
        is_untransformed = request.transform == "none" and request.minus is None
        is_positive = self.finding.fit.data_tally.values[0] > 0
        if not (self._is_right_skewed and is_untransformed and is_positive):
            return ()
        logged = request.changed(transform="log", raw_regressors=True)
        return (NextStep("Test the logarithm", logged),)

    @property
    def _is_right_skewed(self) -> bool:
        if self.departure != "one outlier":
            return self.departure == "right-skewed"
        rest = self.finding.without_farthest
        is_high = self.finding.result.skewness > 0
        return is_high and rest is not None and rest.skewness > _SKEWED_WITHOUT_OUTLIER

    def alone(self) -> "Verdict":
        """The verdict on this sample as if it had been the only one."""
        return Verdict(self.finding, self.level, self.method)


def verdicts(comparison: Comparison, level: float = 0.05, method: str = "LM") -> list[Verdict]:
    """The verdict on each finding, within its family."""
    return [
        Verdict(finding, level, method, comparison, index)
        for index, finding in enumerate(comparison.findings)
    ]
