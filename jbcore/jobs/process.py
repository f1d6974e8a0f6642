"""The pool's handle on a worker: start it, talk to it, measure it and end it."""

import os
import pickle
import socket
import subprocess
import threading
from contextlib import suppress
from dataclasses import replace
from typing import IO, Any, cast

import psutil

from jbcore.jobs.interpreter import worker_command, worker_environment
from jbcore.jobs.job import Job, Task, WorkerDiedError
from jbcore.jobs.messages import GREETING, file_of, receive, send

# Python starts in a tenth of a second, but a cold disk or a virus scanner can take far longer.
_GREETING_SECONDS = 10
_LOW_PRIORITY = getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", 15)  # Windows, or else `nice`.


class Worker:
    """A worker process. Raises `OSError` if none can be started.

    `imports` holds the modules that its tasks have asked for. `clock_started` is what
    `total_seconds` was when the present work began, after its imports.
    """

    def __init__(self) -> None:
        self.low_priority = False
        self.imports: set[str] = set()
        self.clock_started: float | None = None
        self._killed = False
        self._start_child()
        try:
            self._process = psutil.Process(self._greeted_by())
            send(self._orders, "pool", os.getpid())
        except (OSError, psutil.Error) as error:
            self.kill()
            self._child.wait()
            raise OSError(f"The program that was started is no worker: {error}") from None

    def _start_child(self) -> None:
        command = worker_command()
        options: dict[str, Any] = {
            "env": worker_environment(),
            "stderr": subprocess.DEVNULL,  # Parsers print the contents of files there.
        }
        if os.name == "posix":
            options["process_group"] = 0  # Ctrl+C is for the parent.
            ours, theirs = socket.socketpair()
            with ours, theirs:
                self._child = subprocess.Popen(
                    command, stdin=theirs.fileno(), stdout=subprocess.DEVNULL, **options
                )
                self._orders = self._replies = file_of(ours)
        else:
            options["creationflags"] = getattr(subprocess, "CREATE_NO_WINDOW", 0)
            self._child = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, **options
            )
            self._orders = cast(IO[bytes], self._child.stdin)
            self._replies = cast(IO[bytes], self._child.stdout)

    def _greeted_by(self) -> int:
        """The process id in the worker's greeting. A thread waits, since a pipe has no timeout."""
        lines: list[bytes] = []

        def listen() -> None:
            with suppress(OSError):
                while (line := self._replies.readline(1000)) and GREETING not in line:
                    pass  # Something printed while Python started.
                lines.append(line)

        listener = threading.Thread(target=listen, daemon=True)
        listener.start()
        listener.join(_GREETING_SECONDS)
        if not lines or not lines[0]:
            raise OSError("it did not answer.")
        return int(lines[0].partition(GREETING)[2])

    def run(self, job: Job[Any], task: Task[Any]) -> object:
        """The outcome of the task: its result, or an error. Reports go to the job."""

        def check(topic: str, size: int) -> None:
            if topic == "outcome" and job.admit is not None and not job.stopping:
                job.admit(size)

        self.imports.update(task.imports)
        try:
            send(self._orders, "task", replace(task, seconds_for=None))
            while True:
                topic, content = receive(self._replies, check)
                if topic == "outcome":
                    return content
                if topic == "started":
                    self.clock_started = self.total_seconds
                    job.stage = "running"
                else:
                    send(self._orders, "stop", job.hear(topic, content))
        except Exception as error:
            self.kill()  # Half a message may be left.
            is_cut_off = isinstance(error, OSError | EOFError | pickle.UnpicklingError)
            return WorkerDiedError() if is_cut_off else error
        finally:
            self.clock_started = None

    @property
    def memory(self) -> int:
        """Resident bytes, or 0 once the process has gone."""
        with suppress(psutil.Error):
            return self._process.memory_info().rss
        return 0

    @property
    def total_seconds(self) -> float:
        """The processor time of the worker's whole life, or 0 once it has gone."""
        with suppress(psutil.Error):
            return sum(self._process.cpu_times()[:2])
        return 0.0

    @property
    def alive(self) -> bool:
        return not self._killed and self._child.poll() is None

    def lower_priority(self) -> None:
        """For good: only an administrator's process could raise it again."""
        self.low_priority = True
        with suppress(psutil.Error):  # The server may be lower still.
            self._process.nice(_LOW_PRIORITY)

    def kill(self) -> None:
        self._killed = True
        if self._child.poll() is None:
            with suppress(psutil.Error):  # The child may be a launcher, with the worker below it.
                for descendant in psutil.Process(self._child.pid).children(recursive=True):
                    descendant.kill()
            self._child.kill()

    def close(self) -> None:
        self.kill()
        self._child.wait()
        for file in (self._orders, self._replies):
            with suppress(OSError):
                file.close()
