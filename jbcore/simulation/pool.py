"""A bounded pool that visitors' runs share.

Runs go to a few worker processes. So neither Numba's compiler, which holds the GIL, nor a crash
can reach the server that draws everyone's pages.
"""

import logging
import os
import pickle
import subprocess
import sys
import threading
from collections import deque
from contextlib import suppress

from jbcore.core.statistic import MIN_SIZE
from jbcore.kernels.streams import XOSHIRO
from jbcore.simulation.alternatives import Alternative
from jbcore.simulation.plans import (
    NullPlan,
    Outcome,
    PowerPlan,
    RefusedError,
    RunPlan,
    check_budget,
)
from jbcore.simulation.worker import Stage, send

SLOTS = 2
MOST_WAITING = 40  # A whole class can press Run at once.
_NICENESS = 15  # Pages come first when the cores are all busy.
_FIRST_RUNS = (
    NullPlan(MIN_SIZE, 1, 0, XOSHIRO),
    PowerPlan(Alternative.of("normal"), MIN_SIZE, 1, 0, 0.05, XOSHIRO),
)


class Run:
    """A plan's way through the pool. `outcome` is the latest, and is kept if the run stops."""

    def __init__(self, plan: RunPlan) -> None:
        self.plan = plan
        self.stage: Stage = "waiting"
        self.outcome: Outcome | None = None
        self.stopping = False
        self.failed = False

    @property
    def active(self) -> bool:
        return self.stage != "ended"


class _Worker:
    """One slot's process, which starts when it is first needed, and again if it has died."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None

    def carry_out(self, run: Run) -> None:
        if self._process is None or self._process.poll() is not None:
            self.close()
            # The server may have found jbcore through its script's folder.
            path = os.pathsep.join(entry or os.curdir for entry in sys.path)
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", "jbcore.simulation.worker"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env={**os.environ, "PYTHONPATH": path},
                creationflags=getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0),  # Windows
            )
            if hasattr(os, "setpriority"):
                with suppress(OSError):  # The server may be lower still.
                    os.setpriority(os.PRIO_PROCESS, self._process.pid, _NICENESS)
        orders, reports = self._process.stdin, self._process.stdout
        assert orders is not None
        assert reports is not None
        send(orders, run.plan)
        while True:
            stage, outcome = pickle.load(reports)
            run.outcome = outcome or run.outcome
            send(orders, run.stopping)
            if stage == "ended":
                return
            run.stage = stage

    def close(self) -> None:
        process, self._process = self._process, None
        if process is not None:
            with suppress(OSError), process:  # Closes the pipes and waits.
                process.kill()


class Pool:
    """At most `slots` runs go at once, and at most `most_waiting` wait their turn."""

    def __init__(self, slots: int = SLOTS, most_waiting: int = MOST_WAITING) -> None:
        self._workers = [_Worker() for _ in range(slots)]
        self._idle = list(self._workers)  # A stack, so that a lone visitor keeps one process warm.
        self._waiting: deque[Run] = deque()
        self._most_waiting = most_waiting
        self._lock = threading.Lock()

    @property
    def full(self) -> bool:
        return not self._idle

    def submit(self, plan: RunPlan) -> Run:
        """Start or queue a run. Raises `RefusedError` if it is over budget or the queue is full."""
        check_budget(plan)
        run = Run(plan)
        with self._lock:
            if self._idle:
                run.stage = "starting"
                self._start(run)
            elif len(self._waiting) < self._most_waiting:
                self._waiting.append(run)
            else:
                raise RefusedError("Too many runs are waiting on this server. Try again shortly.")
        return run

    def prepare(self) -> list[Run]:
        """Have one idle worker load or compile every kernel, before any visitor asks."""
        runs = [Run(plan) for plan in _FIRST_RUNS]
        with self._lock:
            self._start(*runs)
        return runs

    def stop(self, run: Run) -> None:
        with self._lock:
            run.stopping = run.stopping or run.active
            if run.stage == "waiting":
                self._waiting.remove(run)
                run.stage = "ended"

    def place(self, run: Run) -> int:
        """The run's place in the queue, from 1, or 0 if it is not waiting."""
        with self._lock:
            return self._waiting.index(run) + 1 if run.stage == "waiting" else 0

    def close(self) -> None:
        """End the worker processes, once no run is active."""
        for worker in self._workers:
            worker.close()

    def _start(self, *runs: Run) -> None:
        threading.Thread(target=self._work, args=(self._idle.pop(), *runs), daemon=True).start()

    def _work(self, worker: _Worker, run: Run, *further: Run) -> None:
        own = deque(further)
        while True:
            try:
                worker.carry_out(run)
            except Exception as error:  # Whatever went wrong, the slot must come back.
                logging.getLogger(__name__).error("A simulation failed: %r", error)
                run.failed = True
                worker.close()
            with self._lock:
                run.stage = "ended"
                queue = self._waiting or own  # Visitors come first.
                if not queue:
                    self._idle.append(worker)
                    return
                run = queue.popleft()
                run.stage = "starting"
