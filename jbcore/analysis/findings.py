"""What an analysis finds, for one sample or for several."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from jbcore.core.formatting import quoted
from jbcore.core.normality import JBResult
from jbcore.core.null.pvalue import PValue
from jbcore.data import Sample

_TRANSFORMED = {
    "none": "",
    "log": "the logarithm of ",
    "differences": "the differences of ",
    "returns": "the returns of ",
    "log-returns": "the log returns of ",
}


@dataclass(frozen=True)
class Subject:
    """What was tested."""

    column: str
    transform: str = "none"
    group_by: str | None = None
    group: str | None = None
    regressors: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        """What sets it apart from the others in a comparison."""
        return self.column if self.group is None else self.group

    def __str__(self) -> str:
        text = f"{_TRANSFORMED[self.transform]}{quoted(self.column)}"
        if self.regressors:
            others = ", ".join(quoted(name) for name in self.regressors)
            return f"the residuals from regressing {text} on {others}"
        return (
            text
            if self.group is None
            else f"{text} where {quoted(self.group_by or '')} is {quoted(self.group)}"
        )


@dataclass(frozen=True, eq=False)
class Finding:
    """One tested sample. For a regression, `sample` holds the residuals."""

    subject: Subject
    sample: Sample
    result: JBResult
    _retest_without: Callable[[int], JBResult] = field(repr=False)

    @cached_property
    def farthest(self) -> int:
        """The index in the sample of the value farthest from the mean."""
        return int(np.abs(self.sample.values / 2 - self.result.mean / 2).argmax())

    @cached_property
    def without_farthest(self) -> JBResult | None:
        """The test without that value, or None if the rest cannot be tested."""
        try:
            return self._retest_without(self.farthest)
        except ValueError:
            return None


@dataclass(frozen=True)
class Untestable:
    subject: Subject
    problem: str
    error: type[ValueError] = field(default=ValueError, repr=False, compare=False)

    def __str__(self) -> str:
        return f"Not tested: {self.subject}. {self.problem}"


@dataclass(frozen=True, eq=False)
class Comparison:
    """Several tests that form one family, and the samples that could not be tested."""

    findings: tuple[Finding, ...]
    untestable: tuple[Untestable, ...] = ()

    def only(self) -> Finding:
        """The finding of a request for one sample, or the error that prevented it."""
        for failure in self.untestable:
            raise failure.error(failure.problem)
        return self.findings[0]

    def holm(self, method: str = "LM") -> list[PValue]:
        """Each finding's p-value, adjusted for the number of tests (Holm, 1979)."""
        return _holm([finding.result.p(method) for finding in self.findings])


def _holm(p_values: Sequence[PValue]) -> list[PValue]:
    # In logarithms, because far-tail p-values underflow.
    adjusted, largest = list(p_values), None
    for rank, index in enumerate(sorted(range(len(p_values)), key=lambda i: p_values[i].log)):
        own = p_values[index]
        scaled = replace(own, log=min(own.log + math.log(len(p_values) - rank), 0.0))
        if largest is None or scaled.log > largest.log:
            largest = scaled
        adjusted[index] = largest
    return adjusted
