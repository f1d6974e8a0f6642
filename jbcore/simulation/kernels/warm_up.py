"""Get a plan's kernel ready before a run, so that the run's clock times only the run."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from numba.core import event

from jbcore.core.statistic import MIN_SIZE
from jbcore.simulation.plans import RunPlan


class _FirstCompilation(event.Listener):
    def __init__(self, announce: Callable[[], object]) -> None:
        self._unannounced = [announce]

    def on_start(self, event: Any) -> None:
        if self._unannounced:
            self._unannounced.pop()()

    def on_end(self, event: Any) -> None:
        pass


def warm_up(plan: RunPlan, on_compiling: Callable[[], object]) -> None:
    """Load the kernel. `on_compiling` is called first if Numba's disk cache does not hold it."""
    with event.install_listener("numba:compile", _FirstCompilation(on_compiling)):
        replace(plan, n=MIN_SIZE, replications=1).run()
