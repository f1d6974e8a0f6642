"""Which outcome is on show, and keeping it fresh while a run goes on."""

import logging
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any

import streamlit as st

from jbcore.jobs.lanes import SIMULATIONS
from jbcore.jobs.pool import POOL
from jbcore.report.simulation import sentences
from jbcore.simulation.plans import (
    Outcome,
    RefusedError,
    RunPlan,
    check_budget,
    plan_of,
    preview_of,
)
from jbcore.simulation.runs import Run
from jbcore.ui.simulate_page.runs import Desk, preview

# Draws an outcome. The flag says whether it is still growing.
Draw = Callable[[Any, bool], None]


def _refresh_seconds() -> float:
    """Slower on a shared server, where these redraws would hold up everyone else's."""
    return 2.0 if POOL.is_full(SIMULATIONS) else 0.5


def watch(desk: Desk, plan: RunPlan | None, draw: Draw, *, kept: bool = True) -> None:
    """Show the run in progress, or else the last one if it is `kept`, or else a preview."""
    run = desk.run
    if run is not None and run.active and run.outcome is not None:
        st.fragment(_growing, run_every=_refresh_seconds())(run, draw)
        return
    own = desk.outcome if kept else None
    shown = own or _preview(plan)
    with st.container():
        if run is not None and run.active:
            st.fragment(_before_results, run_every=_refresh_seconds())(run)
        else:
            if run is not None and run.failed:
                logging.getLogger(__name__).error("A simulation failed: %r", run.job.error)
                st.error("The run's process ended unexpectedly. Press Run to try again.")
            if shown is not None:
                _at_rest(shown, plan, is_preview=own is None)
        if shown is not None:
            draw(shown, False)


def _preview(plan: RunPlan | None) -> Outcome | None:
    with suppress(RefusedError):  # The controls have said why.
        return preview(preview_of(plan)) if plan else None
    return None


def _growing(run: Run, draw: Draw) -> None:
    outcome = run.outcome
    if not run.active or outcome is None:
        st.rerun()
    _bar(outcome, "Stopping" if run.stopping else "Running")
    draw(outcome, True)


def _before_results(run: Run) -> None:
    if not run.active or run.outcome is not None:
        st.rerun()
    if run.stopping:
        text = "**Stopping**"
    elif place := POOL.place(run.job):
        text = f"**Waiting** for other visitors' runs: yours is number {place} in line."
    elif run.compiling:
        text = "**Compiling** the simulation for this machine. Only the first run waits for this."
    else:
        text = "**Starting**"
    st.progress(0.0, text)


def _at_rest(outcome: Outcome, plan: RunPlan | None, *, is_preview: bool) -> None:
    if is_preview and plan is not None:
        text = f"**Quick preview:** {sentences.settings(outcome)}."
        with suppress(RefusedError):
            check_budget(plan)
            if plan != plan_of(outcome):
                text += f" Press Run for {plan.replications:,}."
        st.markdown(text)
        return
    changed = plan != replace(plan_of(outcome), replications=outcome.requested)
    _bar(
        outcome,
        "Stopped" if outcome.replications < outcome.requested else "Finished",
        " **The settings above have changed since.**" if changed else "",
    )


def _bar(outcome: Outcome, state: str, note: str = "") -> None:
    text = f"**{state}:** {sentences.settings(outcome)}. {sentences.speed(outcome)}.{note}"
    st.progress(outcome.replications / outcome.requested, text)
