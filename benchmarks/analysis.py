"""Runs of `jbcore test` beside the first release and with a very large factor, and GARCH."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.releases import FIRST_RELEASE, ROOT, unpacked
from benchmarks.targets import Figure, least_seconds, report
from jbcore import jb_test_series

RNG = np.random.default_rng(1)


def peak_megabytes(code: Path, *arguments: object) -> float:
    """Run `jbcore test` from the package in this folder."""
    command = [sys.executable, "-m", "jbcore", "test", *map(str, arguments), "--json"]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, cwd=code, **quiet) as process:
        _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, command
    return usage.ru_maxrss / 1024


def beside_the_release(folder: Path) -> Iterator[Figure]:
    release = unpacked(FIRST_RELEASE, folder)
    for rows, columns, target in [(100, 2000, 3), (10**6, 1, 2)]:
        frame = pd.DataFrame(RNG.normal(size=(rows, columns))).add_prefix("x")
        frame.to_csv(file := folder / "data.csv", index=False, float_format="%.6f")
        runs = [partial(peak_megabytes, code, file) for code in (ROOT, release)]
        now, then = least_seconds(*runs)
        label = f"Time over the first release's, {columns:,} × {rows:,} values"
        yield Figure(label, now / then, at_most=target)


def large_factor(folder: Path) -> Iterator[Figure]:
    rows, file = 100_000, folder / "factor.csv"
    frame = pd.DataFrame({"y": RNG.normal(size=rows), "x": RNG.normal(size=rows)})
    frame.assign(level=RNG.integers(1000, size=rows)).to_csv(file, index=False)
    plain = partial(peak_megabytes, ROOT, file, "--column=y")
    for name, flags in {"ANOVA": [], "ANCOVA": ["--regressor=x"]}.items():
        model = partial(plain, "--factor=level", *flags)
        with_factor, without = least_seconds(model, plain, runs=3)
        label = f"{name}, 1,000 levels on 100,000 rows"
        yield Figure(f"{label}: seconds", with_factor)
        yield Figure(f"{label}: time over the column's", with_factor / without, at_most=3)
        yield Figure(f"{label}: peak MB", model(), at_most=1000)


def garch() -> Iterator[Figure]:
    from arch import arch_model
    from arch.data import sp500

    returns = np.log(sp500.load()["Adj Close"]).diff().dropna().to_numpy()[:5000]
    direct = arch_model(returns / returns.std(), p=1, o=1, q=1)
    ours, theirs = least_seconds(
        partial(jb_test_series, returns, garch=True), partial(direct.fit, disp="off")
    )
    yield Figure("The GARCH test of 5,000 returns: seconds", ours, at_most=1)
    yield Figure("The same: time over a direct fit by arch", ours / theirs, at_most=2)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(report(beside_the_release(Path(scratch)), large_factor(Path(scratch)), garch()))
