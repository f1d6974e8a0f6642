from dataclasses import dataclass

import numpy as np

from jbcore.core.arrays import Floats
from jbcore.core.caching import computed_once
from jbcore.core.formatting import percent
from jbcore.core.null.distribution import pjb
from jbcore.core.statistic import Statistic
from jbcore.lesson import LEVEL
from jbcore.lesson.samples import REPLICATIONS, normal_shapes

BINS = round(1 / LEVEL)  # The first bin holds the rejections.
EDGES = np.arange(BINS + 1) / BINS


@dataclass(frozen=True, eq=False)
class PValueShares:
    """The share of the same normal samples in each bin, by each kind of LM p-value."""

    n: int
    finite: Floats
    chi2: Floats

    @property
    def sentence(self) -> str:
        return (
            f"Of {REPLICATIONS:,} normal samples with N = {self.n}, "
            f"**{percent(self.finite[0])}** have p below {LEVEL} by the tables, and "
            f"**{percent(self.chi2[0])}** by χ²(2). Every bar should hold {1 / BINS:.0%}: the "
            f"finite-sample bars hold {_span(self.finite)}, and the χ²(2) bars {_span(self.chi2)}."
        )


def _span(shares: Floats) -> str:
    return f"{shares.min():.1%} to {shares.max():.1%}"


@computed_once
def p_value_shares(n: int) -> PValueShares:
    lm = Statistic.of(n, "LM")(*normal_shapes(n))
    finite, chi2 = (
        np.histogram(pjb(lm, size, lower_tail=False), EDGES)[0] / lm.size for size in (n, np.inf)
    )
    return PValueShares(n, finite, chi2)
