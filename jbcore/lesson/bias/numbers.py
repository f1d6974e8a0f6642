from dataclasses import dataclass

import numpy as np
import pandas as pd

from jbcore.core.arrays import Floats
from jbcore.core.formatting import level_text, percent
from jbcore.core.statistic import Statistic
from jbcore.explore import chi2_rejection_rate
from jbcore.lesson import LEVEL
from jbcore.lesson.samples import normal_shapes


@dataclass(frozen=True, eq=False)
class Shapes:
    """Skewness and raw kurtosis of many normal samples of size n."""

    n: int
    skewness: Floats
    kurtosis: Floats

    @property
    def mean_kurtosis(self) -> float:
        """Exact, not simulated."""
        return Statistic.of(self.n, "ALM").kurtosis_mean

    @property
    def share_below_three(self) -> float:
        return float((self.kurtosis < 3).mean())

    @property
    def tie(self) -> float:
        """The correlation of squared skewness with kurtosis, which χ²(2) takes to be 0."""
        return float(np.corrcoef(self.skewness**2, self.kurtosis)[0, 1])

    def numbers(self) -> pd.DataFrame:
        return pd.DataFrame({"n": self.n, "skewness": self.skewness, "kurtosis": self.kurtosis})

    @property
    def sentence(self) -> str:
        return (
            f"At N = {self.n}, kurtosis averages **{self.mean_kurtosis:.2f}**, not 3, and "
            f"**{percent(self.share_below_three)}** of normal samples fall below 3. Its "
            f"correlation with squared skewness is **{self.tie:.1f}**, not 0. So "
            f"**{percent(chi2_rejection_rate(LEVEL, self.n))}** of samples land outside the ring, "
            f"not {level_text(LEVEL)}."
        )


def shapes(n: int) -> Shapes:
    return Shapes(n, *normal_shapes(n))
