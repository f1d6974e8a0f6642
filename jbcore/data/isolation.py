"""Read in another process, so that no file can exhaust or end this one.

A few hundred bytes can describe billions of cells, and a native parser may abort. The reading
process is watched from here, and ended when it passes its share of memory or time. It is a plain
subprocess, since `multiprocessing` would run an unguarded script's main module again.
"""

import atexit
import logging
import os
import pickle
import socket
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from typing import IO, Any, TypeVar, cast

import psutil

from jbcore.data.limits import (
    MEGABYTE,
    SAVE_LESS,
    LimitError,
    check_unpacked,
    in_megabytes,
    megabytes_set,
)
from jbcore.data.options import DataError

MEMORY_VARIABLE = "JBCORE_READING_MB"
_DEFAULT_MEMORY = 2048
_LEAST_SECONDS, _SECONDS_PER_MEGABYTE, _MOST_SECONDS = 6, 5, 300
_AT_ONCE = 2
_KEPT_BELOW = 300 * MEGABYTE  # A process that has grown past this is not kept for the next file.
_GLANCE = 0.02

Result = TypeVar("Result")


def apart(
    work: Callable[[], Result], size: int, admit: Callable[[int], None] | None = None
) -> Result:
    """The result of `work`, which reads `size` bytes and can be pickled.

    `admit` is told the size of the result before it enters this process, and may refuse it.
    """
    memory = megabytes_set(MEMORY_VARIABLE, _DEFAULT_MEMORY)
    seconds = min(max(_LEAST_SECONDS, _SECONDS_PER_MEGABYTE * size // MEGABYTE), _MOST_SECONDS)
    with _pool.slots:
        try:
            process = _pool.take()
        except (OSError, EOFError, pickle.UnpicklingError, psutil.Error) as error:
            logging.getLogger(__name__).warning(
                "No reading process could be started (%r), so memory and time are not limited.",
                error,
            )
            return work()
        try:
            outcome = process.run(work, memory, seconds, admit)
        except BaseException:
            process.close()
            raise
        _pool.give_back(process)
    if isinstance(outcome, Exception):
        raise outcome
    return cast(Result, outcome)


class _Process:
    def __init__(self) -> None:
        # The server may have found jbcore through its script's folder.
        path = os.pathsep.join(str(entry) or os.curdir for entry in sys.path)
        ours, theirs = socket.socketpair() if os.name == "posix" else (None, None)
        self._child = subprocess.Popen(
            [sys.executable or "", "-P", "-c", f"from {__name__} import serve; serve()"],
            stdin=theirs.fileno() if theirs else subprocess.PIPE,
            stdout=subprocess.DEVNULL if theirs else subprocess.PIPE,
            stderr=subprocess.DEVNULL,  # Parsers print the contents of files there.
            env={**os.environ, "PYTHONPATH": path, "OPENBLAS_NUM_THREADS": "1"},
            start_new_session=True,  # Ctrl+C is for the parent.
        )
        if ours and theirs:
            with ours, theirs:
                self._orders, self._replies = _files(ours)
        else:
            self._orders = cast(IO[bytes], self._child.stdin)
            self._replies = cast(IO[bytes], self._child.stdout)
        self._passed: str | None = None
        try:
            # On Windows the child may be only a launcher, so the reader tells its own id.
            self._reader = psutil.Process(_receive(self._replies))
        except BaseException:
            self._child.kill()
            self._child.wait()
            raise

    def run(
        self, work: object, memory: int, seconds: int, admit: Callable[[int], None] | None
    ) -> object:
        done = threading.Event()
        watch = threading.Thread(target=self._watch, args=(done, memory, seconds), daemon=True)

        def check(size: int) -> None:
            done.set()
            check_unpacked(size)
            if admit:
                admit(size)

        watch.start()
        try:
            _send(self._orders, (work, memory, seconds))
            return _receive(self._replies, check)
        except (OSError, EOFError):
            raise LimitError(
                f"Reading the file takes more than the limit of {self._passed}. {SAVE_LESS}"
                if self._passed
                else "The file stopped its parser: it needs more than the limit of "
                f"{in_megabytes(memory)} of memory, or it is damaged."
            ) from None
        finally:
            done.set()
            watch.join()

    def _watch(self, done: threading.Event, memory: int, seconds: int) -> None:
        """Processor time counts, so that a busy machine refuses no more than an idle one."""
        with suppress(psutil.Error):
            start, waited = sum(self._reader.cpu_times()[:2]), 0.0
            while not done.wait(_GLANCE):
                waited += _GLANCE
                if self._reader.memory_info().rss > memory:
                    self._passed = f"{in_megabytes(memory)} of memory"
                elif max(sum(self._reader.cpu_times()[:2]) - start, waited / 10) > seconds:
                    self._passed = f"{seconds} seconds for a file of its size"
                if self._passed:
                    self._reader.kill()
                    return

    @property
    def reusable(self) -> bool:
        with suppress(psutil.Error):
            return self._child.poll() is None and self._reader.memory_info().rss < _KEPT_BELOW
        return False

    def close(self) -> None:
        for end in (self._reader.kill, self._orders.close, self._replies.close):
            with suppress(OSError, psutil.Error):
                end()
        self._child.wait()


class _Pool:
    """Processes are kept for the next file, since starting one takes longer than most reading."""

    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        self.slots = threading.Semaphore(_AT_ONCE)
        self._idle: list[_Process] = []

    def take(self) -> _Process:
        with suppress(IndexError):
            while not (process := self._idle.pop()).reusable:
                process.close()
            return process
        return _Process()

    def give_back(self, process: _Process) -> None:
        if process.reusable:
            self._idle.append(process)
        else:
            process.close()

    def close(self) -> None:
        while self._idle:
            self._idle.pop().close()


_pool = _Pool()
atexit.register(_pool.close)
if sys.platform != "win32":
    os.register_at_fork(after_in_child=_pool.reset)


def serve() -> None:
    """The reading process: carry out orders until the parent has gone."""
    if os.name == "posix":
        orders, replies = _files(socket.socket(fileno=0))
    else:
        orders, replies = sys.stdin.buffer, os.fdopen(os.dup(1), "wb")
        os.dup2(2, 1)
    _send(replies, os.getpid())
    with suppress(EOFError):
        while True:
            _send(replies, _outcome(*_receive(orders)))


def _outcome(work: Callable[[], object], memory: int, seconds: int) -> object:
    _set_backstops(memory, seconds)
    try:
        return work()
    except DataError as error:
        return error
    except MemoryError:
        return LimitError(
            f"Reading the file takes more memory than is free, or than the limit of "
            f"{in_megabytes(memory)}. {SAVE_LESS}"
        )
    except Exception as error:  # A fault of ours. Its message might quote the file.
        place = "".join(traceback.format_tb(error.__traceback__))
        return RuntimeError(f"{type(error).__name__} in the reading process:\n{place}")


def _set_backstops(memory: int, seconds: int) -> None:
    """Limits that hold even if the watching parent is killed; and no upload in a core dump."""
    if sys.platform != "win32":
        import resource

        own = psutil.Process()
        for kind, limit in (
            (resource.RLIMIT_CORE, 0),
            (resource.RLIMIT_CPU, int(sum(own.cpu_times()[:2])) + 2 * seconds),
            (resource.RLIMIT_AS, own.memory_info().vms + 3 * memory + 1024 * MEGABYTE),
        ):
            with suppress(ValueError, OSError):  # macOS, or a stricter limit from outside.
                resource.setrlimit(kind, (limit, resource.getrlimit(kind)[1]))


def _files(connection: socket.socket) -> tuple[IO[bytes], IO[bytes]]:
    connection.settimeout(None)
    file = cast(IO[bytes], connection.makefile("rwb"))
    return file, file


def _send(file: IO[bytes], message: object) -> None:
    """The sizes come first, and arrays follow as they are, without a copy."""
    arrays: list[pickle.PickleBuffer] = []
    main = pickle.dumps(message, 5, buffer_callback=arrays.append)
    parts = [memoryview(main), *(array.raw() for array in arrays)]
    pickle.dump([part.nbytes for part in parts], file)
    for part in parts:
        file.write(part)
    file.flush()


def _receive(file: IO[bytes], check: Callable[[int], None] | None = None) -> Any:
    sizes = pickle.load(file)
    if check:
        check(sum(sizes))
    parts = [file.read(size) for size in sizes]
    if list(map(len, parts)) != sizes:
        raise EOFError
    return pickle.loads(parts[0], buffers=parts[1:])
