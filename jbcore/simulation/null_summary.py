"""What is shown of a null run: a few kilobytes, where its histograms take a megabyte."""

import math
from dataclasses import dataclass

import numpy as np

from jbcore.core.arrays import Counts, Floats
from jbcore.core.null.distribution import pjb
from jbcore.core.null.pvalue import PValue, p_value
from jbcore.core.statistic import METHODS
from jbcore.simulation.intervals import Estimate, Rate
from jbcore.simulation.null_run import SimulationResult, simulate

LEVELS = (0.1, 0.05, 0.01)
FOLLOWED = (0.05, "LM")  # The test whose false-alarm rate is followed as the run grows.
EDGES = np.arange(51) / 5
_GROWTH = 1.3  # From one point of the history to the next.


@dataclass(frozen=True, eq=False)
class NullSummary:
    """`history` holds (replications so far, false-alarm rate) for the `FOLLOWED` test."""

    n: int
    replications: int
    requested: int
    seed: int
    generator: str
    seconds: float
    histograms: dict[str, Counts]
    critical_values: dict[tuple[float, str], Estimate]
    false_alarms: dict[tuple[float, str], Rate]
    history: tuple[tuple[int, float], ...]


def summarise(result: SimulationResult, history: tuple[tuple[int, float], ...] = ()) -> NullSummary:
    tests = [(level, method) for level in LEVELS for method in METHODS]
    above = {m: np.rint(result.sf(EDGES, m) * result.replications).astype(int) for m in METHODS}
    earlier = [point for point in history if point[0] < result.replications]
    return NullSummary(
        result.n,
        result.replications,
        result.requested,
        result.seed,
        result.generator,
        result.seconds,
        {method: -np.diff(counts) for method, counts in above.items()},
        {test: result.critical_value(*test) for test in tests},
        {test: result.false_alarm_rate(*test) for test in tests},
        (*earlier, _point(result)),
    )


def _point(result: SimulationResult) -> tuple[int, float]:
    return result.replications, result.false_alarm_rate(*FOLLOWED).value


def history_start(requested: int) -> int:
    """Where the history begins: at most four decades before its end."""
    return max(min(100, requested // 10), requested // 10_000, 1)


class History:
    """Follows a run's false-alarm rate. Call `note` after every chunk."""

    def __init__(self) -> None:
        self.points: tuple[tuple[int, float], ...] = ()

    def note(self, result: SimulationResult) -> None:
        if not self.points:
            # A shorter run is the beginning of a longer one, so it shows the first chunk's inside.
            count = history_start(result.requested)
            while count < result.replications:
                shorter = simulate(
                    result.n, count, seed=result.seed, generator=result.generator, workers=1
                )
                self.points += (_point(shorter),)
                count = math.ceil(count * _GROWTH)
        if not self.points or result.replications >= _GROWTH * self.points[-1][0]:
            self.points += (_point(result),)


def expected_shares(n: float, method: str) -> Floats:
    """The share of samples in each bin, by the tables, or by χ²(2) if n is infinite."""
    return np.diff(pjb(EDGES, n, method))


def table_false_alarms(level: float, n: int, method: str) -> PValue:
    """What the tables say a χ²(2) test at this level really rejects, with their own error."""
    return p_value(-2 * math.log(level), n, method)
