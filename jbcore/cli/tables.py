"""Build the tables of p-values or powers by simulation, or check p-values against a fresh one."""

import argparse
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import asdict
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any

from tqdm import tqdm

from jbcore.cli.arguments import add_generator, add_workers, count
from jbcore.core.null.tables import FOLDER_VARIABLE, Tables, active_folder
from jbcore.core.storage import TableError
from jbcore.simulation.chunks import checked_seed
from jbcore.tabulation.build import build_tables
from jbcore.tabulation.cluster import dask_cluster
from jbcore.tabulation.plan import BuildPlan
from jbcore.tabulation.power import POWER_FILE, PowerTable, PowerTablePlan, simulate_power_table
from jbcore.tabulation.verify import verify_tables

MISMATCH = 1

_EFFORT = ("replications", "long_replications", "tail_draws")
_POWER_EFFORT = ("replications", "shapiro_replications")
_PARTS = {
    "body": "Body, against direct simulation",
    "expansion": "Body above N = 10,000, against the Edgeworth term",
    "tail": "Far tail, against conditional Monte Carlo",
}
_MISMATCHES_SHOWN = 10
_DEFAULT = " (default: %(default)s)"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(required=True, dest="action")
    build = actions.add_parser("build", help="simulate; run it again to resume after a stop")
    _add_plan(
        build,
        BuildPlan,
        replications="samples of each size up to 1,000",
        long_replications="further samples of each size up to 10,000",
        tail_draws="conditional draws for each size's far tail",
    )
    add_generator(build)
    add = build.add_argument
    add("--scheduler", metavar="ADDRESS", help="send the work to this Dask scheduler")
    add(
        "--checkpoint-seconds", type=float, default=60, metavar="S", help="between saves" + _DEFAULT
    )

    _add_plan(
        actions.add_parser("power", help="simulate the powers that the LM vs ALM page shows"),
        PowerTablePlan,
        replications="samples of each size for LM and ALM",
        shapiro_replications="samples of each size for Shapiro-Wilk",
    )

    verify = actions.add_parser("verify", help="compare with a fresh simulation; status 1 if off")
    add = verify.add_argument
    add("--tables", type=Path, metavar="FOLDER", help="default: the tables in use")
    add("--replications", type=count, default=10**7, help="samples of each size" + _DEFAULT)
    add("--seed", type=count, help="default: a fresh one, which is printed")
    add_workers(verify)


def _add_plan(parser: argparse.ArgumentParser, plan: type, **meanings: str) -> None:
    add = parser.add_argument
    add("--output", type=Path, default="tables", metavar="FOLDER", help="where to write" + _DEFAULT)
    for name, meaning in {**meanings, "seed": "one seed gives one result"}.items():
        flag, value = f"--{name.replace('_', '-')}", getattr(plan, name)
        add(flag, type=count, default=value, metavar="COUNT", help=meaning + _DEFAULT)
    add("--force", action="store_true", help="replace tables that came from a longer run")
    add_workers(parser)


def run(options: argparse.Namespace) -> int:
    return {"build": _build, "power": _power, "verify": _verify}[options.action](options)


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


def _build(options: argparse.Namespace) -> int:
    plan = BuildPlan(options.seed, options.generator, *(getattr(options, name) for name in _EFFORT))
    _refuse_to_downgrade(options, _EFFORT, lambda folder: Tables.load(folder).record)
    address, threads = options.scheduler, options.workers
    place = nullcontext(threads) if address is None else dask_cluster(address, threads)
    with place as workers, _progress_bar("Building") as progress:
        build_tables(
            plan,
            options.output,
            workers=workers,
            checkpoint_seconds=options.checkpoint_seconds,
            progress=progress,
        )
    print(f"The tables are in {options.output}.")
    if options.output.resolve() != active_folder().resolve():
        print(f"To use them, set {FOLDER_VARIABLE} to that folder.")
    return 0


def _power(options: argparse.Namespace) -> int:
    plan = PowerTablePlan(options.seed, *(getattr(options, name) for name in _POWER_EFFORT))
    _refuse_to_downgrade(
        options, _POWER_EFFORT, lambda folder: asdict(PowerTable.load(folder).plan)
    )
    options.output.mkdir(parents=True, exist_ok=True)
    TemporaryFile(dir=options.output).close()  # A bad folder should fail before the run.
    with _progress_bar("Simulating") as progress:
        simulate_power_table(plan, options.workers, progress).save(options.output)
    print(f"The powers are in {options.output / POWER_FILE}.")
    return 0


def _refuse_to_downgrade(
    options: argparse.Namespace, effort: tuple[str, ...], read: Callable[[Path], dict[str, Any]]
) -> None:
    try:
        record = read(options.output)
    except TableError:
        return
    if not options.force and any(getattr(options, name) < record[name] for name in effort):
        raise ValueError(
            f"The tables in {options.output} come from a longer run than this one. "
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
