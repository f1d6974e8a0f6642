"""Reading speed against pandas, growth of time and memory, and the stated limits.

Times are the least CPU time of several runs. "Reading" goes from the file on disk to a sample of
the default column, with every cell of the file classified.
"""

import multiprocessing
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.targets import Figure, report
from jbcore.data import MAX_BYTES, MAX_ROWS, DataError, Sample, read_table

MILLION = 1_000_000


def frames(n: int) -> dict[str, pd.DataFrame]:
    rng = np.random.default_rng(1)
    prices = {
        "Date": pd.date_range("2000-01-01", periods=n, freq="min"),
        "Ticker": rng.choice(["AB", "CDE"], n),
        "Close": rng.lognormal(4, 0.2, n).round(4),
        "Volume": rng.integers(0, MILLION, n),
    }
    return {
        "one column": pd.DataFrame({"x": rng.normal(size=n)}),
        "five columns": pd.DataFrame(rng.normal(size=(n, 5)).round(5), columns=list("abcde")),
        "dated prices": pd.DataFrame(prices),
    }


def read(path: Path) -> Sample:
    table = read_table(path)
    return table.sample(table.default_column)


def seconds(work: Callable[[Path], object], path: Path, runs: int = 5) -> float:
    times = []
    for _ in range(runs):
        start = time.process_time()
        work(path)
        times.append(time.process_time() - start)
    return min(times)


def _peak_kilobytes() -> int:
    # Unlike ru_maxrss, this peak is not inherited from the parent process. Linux only.
    return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])


def _memory_added(path: Path) -> int:
    before = _peak_kilobytes()
    read(path)
    return _peak_kilobytes() - before


def memory(path: Path) -> int:
    """What reading adds to the peak memory of a fresh process."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_memory_added, path).result()


def against_pandas(path: Path) -> Iterator[Figure]:
    for name, frame in frames(MILLION).items():
        frame.to_csv(path, index=False)
        ratio = seconds(read, path) / seconds(pd.read_csv, path)
        yield Figure(f"Time over pandas.read_csv, 1,000,000 rows, {name}", ratio, at_most=3)


def growth(small: Path, large: Path) -> Iterator[Figure]:
    frame = frames(5 * MILLION)["dated prices"]
    frame[:MILLION].to_csv(small, index=False)
    frame.to_csv(large, index=False)
    right = np.count_nonzero(read(large).values == frame["Close"].to_numpy())
    yield Figure("Large file: size in MB", large.stat().st_size / 1024**2, at_least=100)
    yield Figure("Large file: millions of values read back exactly", right / MILLION, at_least=5)
    # Linear growth gives 1 and quadratic growth 5.
    slowing = seconds(read, large, 3) / seconds(read, small) / 5
    yield Figure("Time per row, 5,000,000 over 1,000,000 rows", slowing, at_most=1.5)
    peak = memory(large)
    yield Figure("Large file: memory over its size", 1024 * peak / large.stat().st_size, at_most=7)
    swelling = peak / memory(small) / 5
    yield Figure("Memory per row, 5,000,000 over 1,000,000 rows", swelling, at_most=1.5)


def refuse(path: Path) -> None:
    with suppress(DataError):
        read_table(path)
        raise SystemExit("A file past a limit was not refused.")


def refusals(small: Path, path: Path) -> Iterator[Figure]:
    reading = seconds(read, small)
    for name, count in (("rows", MAX_ROWS + 1), ("bytes", MAX_BYTES // 10 + 1)):
        path.write_bytes(b"1.25,3.75\n" * count)
        ratio = seconds(refuse, path) / reading
        yield Figure(f"Refusing too many {name}, over reading 1,000,000 rows", ratio, at_most=1)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        small, large = Path(folder, "small.csv"), Path(folder, "large.csv")
        sys.exit(report(against_pandas(small), growth(small, large), refusals(small, large)))
