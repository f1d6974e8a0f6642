"""What a check of an assumption may look at."""

from dataclasses import dataclass
from functools import cached_property

from jbcore.core.autocorrelation import (
    Correlation,
    is_sorted,
    serial_dependence,
    volatility_clusters,
)
from jbcore.core.formatting import quoted
from jbcore.data import Table
from jbcore.inference import roles
from jbcore.inference.cautions import NextStep
from jbcore.inference.description import Description
from jbcore.inference.models.base import Fit
from jbcore.inference.request import Request

# With fewer than five rows to a cell, the fit itself correlates the residuals.
_MAX_SHARE_FOR_DEPENDENCE = 0.2
# With fewer than ten, the sizes of the residuals in one cell go together.
_MAX_SHARE_FOR_VOLATILITY = 0.1


@dataclass(frozen=True, eq=False)
class Case:
    """One fitted sample, in its table."""

    table: Table
    description: Description
    fit: Fit

    @property
    def request(self) -> Request:
        return self.description.request

    @cached_property
    def dependence(self) -> Correlation | None:
        if not self._order_is_informative:
            return None
        sample = self.fit.residuals.sample
        return serial_dependence(sample.values, in_time=sample.dated, in_cells=self._share_in_cells)

    @cached_property
    def is_volatile(self) -> bool:
        if self._share_in_cells > _MAX_SHARE_FOR_VOLATILITY or not self._order_is_informative:
            return False
        return volatility_clusters(self.fit.residuals.values)

    @cached_property
    def stacked_by(self) -> str | None:
        """The column whose groups lie in blocks, which may be why the values look dependent."""
        request = self.request
        if request.group_by or request.has_model or request.series or request.by_row:
            return None
        if request.pool or self.fit.data.sample.dated:
            return None
        name = roles.stacked_groups(self.table)
        return None if name == self.table.resolve(self.description.column) else name

    def test_each_group(self, name: str) -> NextStep:
        label = f"Test each group of {quoted(name, 30)}"
        return NextStep(label, self.request.changed(group_by=name))

    @property
    def _share_in_cells(self) -> float:
        return 0.0 if self.fit.cells is None else self.fit.fitted_share

    @cached_property
    def _order_is_informative(self) -> bool:
        """Whether the order of the values can show anything about their independence."""
        data = self.fit.data
        if self.request.counts is not None or self._share_in_cells > _MAX_SHARE_FOR_DEPENDENCE:
            return False
        follows_regressor = any(
            2 * (values[1:] != values[:-1]).sum() > values.size and is_sorted(values)
            for values in data.regressors.values()
        )
        if data.sample.dated or self.request.series or follows_regressor:
            return True
        return not is_sorted(data.values)
