"""A process that carries out plans for the pool, one at a time and on one core.

It reads a pickled plan from standard input. For each (stage, outcome so far) that it writes back,
it reads whether to stop. It ends when its input closes, so it never outlives the server.
"""

import os
import pickle
import signal
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import IO, Any, Literal

from jbcore.simulation.plans import Outcome, RunPlan

Stage = Literal["waiting", "starting", "compiling", "running", "ended"]

_REPORT_SECONDS = 0.2


def send(pipe: IO[bytes], message: Any) -> None:
    pickle.dump(message, pipe)
    pipe.flush()


def _carry_out(plan: RunPlan, report: Callable[[Stage, Outcome | None], bool]) -> None:
    cancel, due = threading.Event(), 0.0

    def progress(_: int, outcome: Callable[[], Outcome]) -> None:
        nonlocal due
        if time.monotonic() >= due:
            if report("running", outcome()):
                cancel.set()
            due = time.monotonic() + _REPORT_SECONDS

    if plan.compiled:
        from jbcore.simulation.kernels.warm_up import warm_up

        warm_up(plan, lambda: report("compiling", None))
    stopped = report("running", None)
    report("ended", None if stopped else plan.run(progress=progress, cancel=cancel))


def _serve() -> None:
    orders, reports = sys.stdin.buffer, sys.stdout.buffer
    sys.stdout = sys.stderr  # A stray print must not end up among the reports.
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the server.

    def report(stage: Stage, outcome: Outcome | None) -> bool:
        send(reports, (stage, outcome))
        return bool(pickle.load(orders))

    with suppress(EOFError, BrokenPipeError):
        while True:
            _carry_out(pickle.load(orders), report)
    os._exit(0)  # Nobody is left to flush to.


if __name__ == "__main__":
    _serve()
