from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from jbcore.core.arrays import Floats
from jbcore.core.formatting import level_text, signed
from jbcore.core.normality import JBResult, jb_test
from jbcore.core.statistic import Statistic, row_shapes
from jbcore.lesson import LEVEL, SMALL_SAMPLE

REACH = 6.0
# Evenly spaced normal quantiles: as bell-shaped as so few values can be.
FIXED = np.array(
    [NormalDist().inv_cdf((i + 0.5) / (SMALL_SAMPLE - 1)) for i in range(SMALL_SAMPLE - 1)]
)


@dataclass(frozen=True)
class MovedSample:
    position: float
    result: JBResult

    @property
    def sentence(self) -> str:
        result = self.result
        share = result.parts()[0] / result.lm
        verdict = (
            "the test **rejects** normality"
            if result.p().is_at_most(LEVEL)
            else "there is **no evidence against normality**"
        )
        return (
            f"With the point at {signed(self.position, 1)}, **LM = {result.lm:.2f}** "
            f"({result.p().statement}): {share:.0%} of it from skewness, the rest from kurtosis. "
            f"At the {level_text(LEVEL)} level, {verdict}."
        )


def moved_sample(position: float) -> MovedSample:
    return MovedSample(position, jb_test(np.append(FIXED, position)))


def parts_along(positions: Floats) -> tuple[Floats, Floats]:
    """What skewness and kurtosis add to LM with the point at each position."""
    samples = np.column_stack([np.tile(FIXED, (positions.size, 1)), positions])
    return Statistic.of(SMALL_SAMPLE, "LM").parts(*row_shapes(samples))
