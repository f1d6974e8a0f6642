"""What an analysis finds, for one sample or for several, before any level is chosen."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from jbcore.core.arrays import Counts, Floats
from jbcore.core.autocorrelation import (
    Correlation,
    is_sorted,
    serial_dependence,
    volatility_clusters,
)
from jbcore.core.console import printable
from jbcore.core.models.null import ResidualResult
from jbcore.core.normality import JBResult
from jbcore.core.null.pvalue import PValue
from jbcore.data import Sample
from jbcore.inference.description import Subject
from jbcore.inference.second_opinions import MOST_VALUES, Case, SecondOpinions, second_opinions
from jbcore.inference.spreads import spread_ratio
from jbcore.inference.tally import Tally

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Finding:
    """One tested sample. `sample` holds what was tested: values, residuals or shocks.

    `observed` holds the values before any model, and `series` those of a time series, with NaN in
    its gaps. `counts` says how often each value of a frequency table occurs, and `cells` in which
    cell of the factors each residual lies. `remarks` say what was done to get this sample.
    `stacked_by` names groups that lie in blocks, which may be why the values look dependent.
    `trend` says that the rows follow a regressor, so that a rising response was not sorted.
    """

    subject: Subject
    sample: Sample
    result: JBResult
    _retest_without: Callable[[int], JBResult] = field(repr=False)
    observed: Floats | None = field(default=None, repr=False)
    series: Floats | None = field(default=None, repr=False)
    counts: Counts | None = field(default=None, repr=False)
    cells: Counts | None = field(default=None, repr=False)
    remarks: tuple[str, ...] = ()
    stacked_by: str | None = None
    trend: bool = False
    _opinions: list[SecondOpinions] = field(default_factory=list, init=False, repr=False)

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

    @cached_property
    def tally(self) -> Tally:
        return Tally.of(self.sample.values, self.counts)

    @cached_property
    def observed_tally(self) -> Tally:
        return self.tally if self.observed is None else Tally.of(self.observed)

    def __str__(self) -> str:
        return str(Comparison((self,)))

    def _repr_html_(self) -> str:
        return Comparison((self,))._repr_html_()

    @property
    def replications(self) -> int:
        """How many the p-value was simulated from, or 0."""
        return self.result.replications if isinstance(self.result, ResidualResult) else 0

    @property
    def fitted_share(self) -> float:
        """The share of the values that the model's means and slopes use up."""
        return self.result.rank / self.result.n if isinstance(self.result, ResidualResult) else 0.0

    @property
    def second_opinions(self) -> SecondOpinions:
        consult([self])
        return self._opinions[0]

    @cached_property
    def dependence(self) -> Correlation | None:
        if not self._order_tells:
            return None
        in_cells = 0 if self.cells is None else self.fitted_share
        return serial_dependence(self.sample.values, in_time=self.sample.dated, in_cells=in_cells)

    @cached_property
    def volatile(self) -> bool:
        if self.cells is not None and self.fitted_share > 0.1:
            return False  # The sizes of residuals in one small cell go together.
        return self._order_tells and not self.dependence and volatility_clusters(self.sample.values)

    @cached_property
    def spread_ratio(self) -> float | None:
        if self.cells is None:
            return None
        return spread_ratio(self.sample.values / self.result.std, self.cells, self.volatile)

    @cached_property
    def _order_tells(self) -> bool:
        """Whether the order of the values can show anything about their independence."""
        if self.subject.counts is not None:
            return False
        if self.cells is not None and self.fitted_share > 0.2:
            return False  # Residuals in small cells are correlated by the fit itself.
        if self.sample.dated or self.series is not None or self.trend:
            return True
        return not is_sorted(self.sample.values if self.observed is None else self.observed)


def consult(findings: Iterable[Finding]) -> None:
    """Get the second opinions that are still lacking, in one go for the samples of each size."""
    by_size: dict[int, list[Finding]] = {}
    for finding in (finding for finding in findings if not finding._opinions):
        if finding.subject.pool:
            finding._opinions.append(SecondOpinions.none("not valid for pooled values"))
        elif finding.fitted_share > 0.25:
            finding._opinions.append(SecondOpinions.none("not valid for so large a model"))
        else:
            by_size.setdefault(finding.result.n, []).append(finding)
    for n, alike in by_size.items():
        step = max(MOST_VALUES // n, 1)  # Frequency tables are written out, so bound the memory.
        for batch in (alike[start : start + step] for start in range(0, len(alike), step)):
            cases = [
                Case(f.tally, f.result.mean, f.result.std, f.observed_tally.step) for f in batch
            ]
            for finding, opinions in zip(batch, second_opinions(cases), strict=True):
                finding._opinions.append(opinions)


@dataclass(frozen=True)
class Untestable:
    subject: Subject
    problem: str
    error: type[ValueError] = field(default=ValueError, repr=False, compare=False)

    def __str__(self) -> str:
        return printable(f"Not tested: {self.subject.text}. {self.problem}")


@dataclass(frozen=True, eq=False)
class Comparison:
    """Several tests that form one family, and the samples that could not be tested.

    `advice` says what to try instead, if none could be and the table's shape tells why.
    """

    findings: tuple[Finding, ...]
    untestable: tuple[Untestable, ...] = ()
    advice: str = ""

    def only(self) -> Finding:
        """The finding of a request for one sample, or the error that prevented it."""
        if len(self.findings) == 1:
            return self.findings[0]
        if not self.findings and len(self.untestable) == 1:
            raise self.untestable[0].error(self.untestable[0].problem)
        raise ValueError(f"{len(self.findings):,} samples were tested, not one.")

    def holm(self, method: str = "LM") -> list[PValue]:
        """Each finding's p-value, adjusted for the number of tests (Holm, 1979)."""
        return _holm([finding.result.p(method) for finding in self.findings])

    def to_frame(self, level: float = 0.05, method: str = "LM") -> "pd.DataFrame":
        """A row for each sample, with the columns of the CSV file."""
        from jbcore.report.results import results_frame

        return results_frame(self, level, method).infer_objects()

    def __str__(self) -> str:
        from jbcore.report.console import text_report

        tested = [text_report(self)] if self.findings else []
        return printable("\n".join([*tested, *map(str, self.untestable)]))

    def _repr_html_(self) -> str:
        from jbcore.report.markup import notebook_html

        return notebook_html(self)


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
