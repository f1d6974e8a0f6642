"""`jbcore tables` with only a few sizes, so that a build takes seconds."""

import sys
from dataclasses import dataclass
from unittest import mock

from jbcore.cli import main
from jbcore.tabulation.plan import BuildPlan

EFFORT = ["--replications=3e5", "--long-replications=1e5", "--tail-draws=1000"]


@dataclass(frozen=True)
class SmallPlan(BuildPlan):
    sizes: tuple[int, ...] = (4, 10, 30, 100, 200, 500, 700, 1000, 1400, 2000, 20_000)


def build(folder, *flags):
    with (
        mock.patch("jbcore.cli.tables.BuildPlan", SmallPlan),
        mock.patch("jbcore.tabulation.plan._CHUNK_DRAWS", 2**26),
    ):
        return main(["tables", "build", f"--output={folder}", *EFFORT, *flags])


if __name__ == "__main__":
    sys.exit(build(*sys.argv[1:]))
