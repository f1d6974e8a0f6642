"""Build the p-value tables by simulation, or check them against a fresh one."""

import argparse
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from tqdm import tqdm

from jbcore.cli.arguments import add_generator, add_workers, count
from jbcore.core.null.tables import FOLDER_VARIABLE, Tables, active_folder
from jbcore.core.storage import TableError
from jbcore.simulation.chunks import Submit, checked_seed
from jbcore.tabulation.build import build_tables
from jbcore.tabulation.plan import BuildPlan
from jbcore.tabulation.verify import verify_tables

MISMATCH = 1

_EFFORT = ("replications", "long_replications", "tail_draws")
_PARTS = {
    "body": "Body, against direct simulation",
    "expansion": "Body above N = 10,000, against the Edgeworth term",
    "tail": "Far tail, against conditional Monte Carlo",
}
_MISMATCHES_SHOWN = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(required=True, dest="action")
    build = actions.add_parser("build", help="simulate; run it again to resume after a stop")
    add, default = build.add_argument, " (default: %(default)s)"
    add("--output", type=Path, default="tables", metavar="FOLDER", help="where to write" + default)
    for flag, meaning in {
        "replications": "samples of each size up to 1,000",
        "long-replications": "further samples of each size up to 10,000",
        "tail-draws": "conditional draws for each size's far tail",
        "seed": "one seed gives one result",
    }.items():
        value = getattr(BuildPlan, flag.replace("-", "_"))
        add(f"--{flag}", type=count, default=value, metavar="COUNT", help=meaning + default)
    add_generator(build)
    add_workers(build)
    add("--scheduler", metavar="ADDRESS", help="send the work to this Dask scheduler")
    add("--checkpoint-seconds", type=float, default=60, metavar="S", help="between saves" + default)
    add("--force", action="store_true", help="replace tables that came from a longer run")

    verify = actions.add_parser("verify", help="compare with a fresh simulation; status 1 if off")
    add = verify.add_argument
    add("--tables", type=Path, metavar="FOLDER", help="default: the tables in use")
    add("--replications", type=count, default=10**7, help="samples of each size" + default)
    add("--seed", type=count, help="default: a fresh one, which is printed")
    add_workers(verify)


def run(options: argparse.Namespace) -> int:
    return _build(options) if options.action == "build" else _verify(options)


@contextmanager
def _progress_bar(title: str) -> Iterator[Callable[[float], None]]:
    layout = "{desc}: {percentage:3.0f}%|{bar}| {elapsed} gone, {remaining} left"
    bars: list[Any] = []

    def show(share: float) -> None:
        if not bars:  # A resumed run must not count earlier work in its speed.
            bars.append(
                tqdm(desc=title, total=1.0, initial=share, bar_format=layout, smoothing=0.02)
            )
        bars[0].update(share - bars[0].n)

    try:
        yield show
    finally:
        for bar in bars:
            bar.close()


@contextmanager
def _cluster(address: str | None) -> Iterator[tuple[Submit | None, int | None]]:
    """How to send the cluster work, and its number of threads, if there is an address."""
    if address is None:
        yield None, None
        return
    try:
        from distributed import Client
    except ImportError:
        raise ValueError('--scheduler needs Dask: install jbcore with its "dask" extra.') from None
    with Client(address, set_as_default=False) as client:
        # Not `get_executor`: it raises if a worker dies just after handing over a result.
        yield partial(client.submit, pure=False), max(sum(client.nthreads().values()), 2)


def _build(options: argparse.Namespace) -> int:
    plan = BuildPlan(options.seed, options.generator, *(getattr(options, name) for name in _EFFORT))
    if not options.force:
        _refuse_to_downgrade(options.output, plan)
    with _cluster(options.scheduler) as (submit, threads), _progress_bar("Building") as progress:
        build_tables(
            plan,
            options.output,
            workers=threads if options.workers is None else options.workers,
            submit=submit,
            checkpoint_seconds=options.checkpoint_seconds,
            progress=progress,
        )
    print(f"The tables are in {options.output}.")
    if options.output.resolve() != active_folder().resolve():
        print(f"To use them, set {FOLDER_VARIABLE} to that folder.")
    return 0


def _refuse_to_downgrade(folder: Path, plan: BuildPlan) -> None:
    try:
        record = Tables.load(folder).record
    except TableError:
        return
    if any(getattr(plan, name) < record[name] for name in _EFFORT):
        raise ValueError(
            f"The tables in {folder} come from a longer run than this one. "
            "Choose another --output, or replace them with --force."
        )


def _verify(options: argparse.Namespace) -> int:
    folder, seed = options.tables or active_folder(), checked_seed(options.seed)
    tables = Tables.load(folder)
    with _progress_bar("Verifying") as progress:
        checks = verify_tables(
            tables,
            seed=seed,
            replications=options.replications,
            workers=options.workers,
            progress=progress,
        )
    print(f"Tables in {folder}, checked with seed {seed}.")
    for part, title in _PARTS.items():
        if own := [check for check in checks if check.part == part]:
            print(
                f"{title}: {len(own):,} p-values at {len({check.n for check in own})} sizes. The "
                f"largest difference is {max(check.miss for check in own):.0%} of the allowance."
            )
    mismatches = sorted((c for c in checks if not c.miss <= 1), key=lambda c: -c.miss)
    for check in mismatches[:_MISMATCHES_SHOWN]:
        print(
            f"  {check.method}, N = {check.n:,}: the tables give {check.tabulated:.4g} "
            f"where the check finds {check.fresh:.4g}"
        )
    print(f"MISMATCH in {len(mismatches):,} p-values." if mismatches else "The tables agree.")
    return MISMATCH if mismatches else 0
