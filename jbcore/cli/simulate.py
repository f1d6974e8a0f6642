"""Simulate LM and ALM. Ctrl+C stops a run and reports the replications that have finished."""

import argparse
import signal
import sys
import threading
from pathlib import Path

from tqdm import tqdm

from jbcore.cli import INTERRUPTED
from jbcore.cli.arguments import add_workers, count, level
from jbcore.core.formatting import aligned, level_text, percent
from jbcore.kernels.streams import PCG64, RUN_GENERATORS, XOSHIRO
from jbcore.report.simulation import sentences, tables
from jbcore.report.simulation.reproduction import command_line
from jbcore.simulation.alternatives import ALTERNATIVES, Alternative
from jbcore.simulation.chunks import checked_seed, checked_workers
from jbcore.simulation.null_summary import NullSummary
from jbcore.simulation.plans import NullPlan, Outcome, PowerPlan, RunPlan, plan_of
from jbcore.simulation.power_run import DEFAULT_LARGEST, TARGET_POWER
from jbcore.simulation.rejections import usable_generator

_DEFAULT = "default: %(default)s"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    kinds = parser.add_subparsers(required=True, dest="kind")
    null = kinds.add_parser(
        "null", help="critical values and false alarms in normal samples", allow_abbrev=False
    )
    null.add_argument("--n", type=count, required=True, help="the sample size")
    null.add_argument("--generator", choices=RUN_GENERATORS, default=XOSHIRO, help=_DEFAULT)

    power = kinds.add_parser(
        "power", help="rejection rates against N for another distribution", allow_abbrev=False
    )
    power.add_argument(
        "alternative", choices=ALTERNATIVES, metavar="ALTERNATIVE", help=", ".join(ALTERNATIVES)
    )
    parameters = (
        f"{family.parameter.name} of {name} (default {family.parameter.default})"
        for name, family in ALTERNATIVES.items()
        if family.parameter
    )
    power.add_argument("--parameter", type=float, help=", ".join(parameters))
    power.add_argument(
        "--largest", type=count, default=DEFAULT_LARGEST, help=f"the largest N ({_DEFAULT})"
    )
    power.add_argument("--level", type=level, default=0.05, help=_DEFAULT)
    power.add_argument(
        "--generator",
        choices=RUN_GENERATORS,
        default=PCG64,
        help=f"{XOSHIRO} is many times as fast ({_DEFAULT})",
    )

    for kind, replications in ((null, 10**7), (power, 10**5)):
        kind.add_argument(
            "--replications", type=count, default=replications, help=f"such as 1e7 ({_DEFAULT})"
        )
        kind.add_argument("--seed", type=count, help="default: a fresh one, which is printed")
        kind.add_argument("--csv", type=Path, metavar="FILE", help="also write the numbers here")
        add_workers(kind)


def run(options: argparse.Namespace) -> int:
    plan, workers = _plan(options), checked_workers(options.workers)
    if options.csv:
        options.csv.open("a").close()  # A bad path should fail before the run, not after it.
    outcome = _carry_out(plan, workers)
    if options.csv:
        from jbcore.report.simulation.records import records
        from jbcore.report.spreadsheet import to_csv

        options.csv.write_text(to_csv(records(outcome)), encoding="utf-8", newline="")
    print(_report(outcome))
    stopped = outcome.replications < outcome.requested
    print(f"{'Stopped' if stopped else 'Finished'}: {sentences.speed(outcome)}.", file=sys.stderr)
    return INTERRUPTED if stopped else 0


def _plan(options: argparse.Namespace) -> RunPlan:
    seed = checked_seed(options.seed)
    if options.kind == "null":
        return NullPlan(options.n, options.replications, seed, options.generator)
    alternative = Alternative.of(options.alternative, options.parameter)
    generator, why = usable_generator(alternative, options.generator)
    if why:
        print(why, file=sys.stderr)
    counts = options.largest, options.replications, seed
    return PowerPlan(alternative, *counts, options.level, generator)


def _carry_out(plan: RunPlan, workers: int) -> Outcome:
    if plan.compiled:
        from jbcore.simulation.kernels.warm_up import warm_up

        warm_up(plan, lambda: print("Compiling the simulation for this machine…", file=sys.stderr))
    cancel = threading.Event()

    def stop(*_: object) -> None:
        cancel.set()
        signal.signal(signal.SIGINT, usual)  # A second Ctrl+C does not wait.

    usual = signal.signal(signal.SIGINT, stop)
    try:
        with tqdm(total=plan.replications, unit=" samples", unit_scale=True, disable=None) as bar:
            return plan.run(workers, lambda done, _: bar.update(done - bar.n), cancel)
    finally:
        signal.signal(signal.SIGINT, usual)


def _report(outcome: Outcome) -> str:
    if isinstance(outcome, NullSummary):
        parts = {
            "Critical values": tables.critical_values_table(outcome),
            "False alarms with χ²(2) critical values": tables.false_alarms_table(outcome),
        }
    else:
        tests = f"{level_text(outcome.level)} tests"
        parts = {
            f"Rejection rates of {tests}, with 95% intervals": tables.rates_table(outcome),
            f"N for {percent(TARGET_POWER)} power": tables.sizes_needed_table(outcome),
            "LM minus ALM in percentage points, from the same samples": tables.differences_table(
                outcome
            ),
        }
    blocks = ["\n".join([title, *aligned(rows, str.ljust)]) for title, rows in parts.items()]
    again = f"To reproduce: {command_line(plan_of(outcome))}"
    return "\n\n".join([sentences.settings(outcome), *blocks, again])
