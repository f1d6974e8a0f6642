"""A page's view of a visitor's heavy work: start it once, show its progress, keep its result."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import streamlit as st

from jbcore.data import DataError
from jbcore.jobs.job import Job, Result, Task
from jbcore.jobs.lanes import SMALL, Lane
from jbcore.jobs.pool import POOL
from jbcore.ui.uploads import ServerFullError, hold
from jbcore.ui.visitor import this_visitor

_KEY = "_jobs"
# A redraw waits this long for a job. Then it ends without the result, which takes the earlier one
# off the screen. A small file is worth more patience: all it may need is a worker to start.
PATIENCE_SECONDS, _PATIENCE_FOR_SMALL_SECONDS = 0.4, 3.0
_REFRESH_SECONDS = 0.5


@dataclass
class _Asked:
    inputs: object
    job: Job[Any]


def job_result(
    name: str,
    inputs: object,
    task: Task[Result],
    lane: Lane,
    doing: str,
    footprint: Callable[[Result], int] | None = None,
) -> Result | None:
    """The task's result; or None, after showing its progress. The page redraws when it is there.

    The visitor's job of this `name` goes on, and its result or error is kept, for as long as
    `inputs` are equal. The result counts towards the memory for uploads: as it arrives, or by its
    `footprint` if that is more. `doing` heads the progress bar.
    """
    with st.container():  # Always one, so that what follows keeps its place.
        job = _job_for(name, inputs, task, lane, doing)
        if job.active or job.stopping:
            st.fragment(_show_progress, run_every=_REFRESH_SECONDS)(job, doing)
            return None
    visitor = this_visitor()
    try:
        result = job.result()
        if footprint is not None:
            hold(visitor, **{name: max(visitor.held.get(name, 0), footprint(result))})
    except ServerFullError:
        forget_job(name)  # There may be room at the next try.
        raise
    except DataError as error:
        job.end(error)  # In place of a result that is too large to keep.
        hold(visitor, **{name: 0})
        raise
    return result


def forget_job(name: str) -> None:
    """Stop the visitor's job of this name, if there is one, and let go of its result."""
    if asked := _asked().pop(name, None):
        POOL.stop(asked.job)
        hold(this_visitor(), **{name: 0})


def job_names() -> list[str]:
    return list(_asked())


def _asked() -> dict[str, _Asked]:
    asked: dict[str, _Asked] = st.session_state.setdefault(_KEY, {})
    return asked


def _job_for(name: str, inputs: object, task: Task[Result], lane: Lane, doing: str) -> Job[Result]:
    jobs, visitor = _asked(), this_visitor()
    # A lost connection or a simulation may have stopped it.
    if name in jobs and jobs[name].inputs == inputs and not jobs[name].job.stopping:
        return jobs[name].job
    forget_job(name)
    job = POOL.submit(task, lane, owner=visitor, admit=lambda size: hold(visitor, **{name: size}))
    jobs[name] = _Asked(inputs, job)
    if not job.wait(PATIENCE_SECONDS) and job.lane is SMALL:
        with st.spinner(f"{doing}…"):
            job.wait(_PATIENCE_FOR_SMALL_SECONDS)
    return job


def _show_progress(job: Job[Any], doing: str) -> None:
    if not job.active:
        st.rerun()
    if POOL.is_full(job.lane) and (place := POOL.place(job)):
        text = f"**Waiting** for other visitors' work: yours is number {place} in line."
    elif job.stage != "running":
        text = f"**{doing}…**"
    else:
        used = f"{job.seconds_used:.0f} of at most {job.seconds_allowed:,} seconds used."
        text = " ".join(filter(None, [f"**{doing}…**", str(job.progress or ""), used]))
    st.progress(min(job.seconds_used / job.seconds_allowed, 1.0), text)
