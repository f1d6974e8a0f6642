import time
import weakref
from unittest import mock

import pytest

from jbcore.jobs.job import StoppedError, Task
from jbcore.jobs.lanes import Lane
from jbcore.jobs.pool import POOL
from jbcore.ui import visitor


@pytest.mark.parametrize(
    ("connected", "seconds_unseen", "is_freed"),
    [(True, 115, False), (False, 1, False), (False, 115, True)],
)
def test_a_closed_tab_loses_its_job_at_once_and_its_data_in_time(
    monkeypatch, connected, seconds_unseen, is_freed
):
    """Streamlit lets a tab reconnect for 120 seconds."""
    tab = mock.Mock(connected=connected, bytes_held=1)
    tab.last_seen = time.monotonic() - seconds_unseen
    job = POOL.submit(Task(print, 1, 1), Lane(slots=0), owner=tab)
    monkeypatch.setattr(visitor, "_visitors", weakref.WeakSet([tab]))
    visitor._attend_to_the_gone()
    assert isinstance(job.error, StoppedError) == (not connected)
    assert tab.close_session.called == is_freed
    POOL.stop(job)
