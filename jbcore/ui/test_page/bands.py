"""The Q-Q bands of large models, which are simulated for each level, and so go to a worker."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from jbcore import JBResult
from jbcore.analysis.limited import analysis_seconds
from jbcore.data import DataError
from jbcore.data.isolation import worker_memory
from jbcore.inference.quantiles import bands_of, draws_still_needed, keep_band
from jbcore.jobs.job import JobError, Task
from jbcore.jobs.lanes import MEDIUM
from jbcore.ui.waiting import forget_job, is_running, job_result

_MOST_DRAWS_HERE = 10_000_000  # About a third of a second.
_OF_FAMILY, _OF_ONE = "bands", "band"


def bands_are_ready(results: Sequence[JBResult], level: float) -> bool:
    """Whether these Q-Q plots are quick to draw now. If not, the progress has been shown."""
    name = _OF_FAMILY if len(results) > 1 else _OF_ONE
    if sum(draws_still_needed(result, level) for result in results) <= _MOST_DRAWS_HERE:
        forget_job(name)
        return True
    if name == _OF_ONE and is_running(_OF_FAMILY):
        return False  # A visitor has one slot, and the page redraws when that is free.
    task = Task(partial(bands_of, results, level), worker_memory(), analysis_seconds())
    try:
        bands = job_result(name, (results, level), task, MEDIUM, "Simulating the Q-Q plot's band")
    except (JobError, DataError):
        st.caption("The Q-Q plot's band is too much to simulate here.")
        return False
    if bands is None:
        return False
    for result, band in zip(results, bands, strict=True):
        keep_band(result, band)
    return True


def forget_bands() -> None:
    """Stop any such job. Call it whenever the results on the page are replaced."""
    forget_job(_OF_FAMILY)
    forget_job(_OF_ONE)
