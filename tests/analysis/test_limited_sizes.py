"""Each size that decides whether the server or a worker analyses a request, from both sides."""

import numpy as np
import pytest

from jbcore.analysis import Request, limited
from jbcore.core.storage import TableError
from tests.inference.designs import table_of
from tests.inference.samples import NORMAL, SKEWED

TABLE = table_of(
    {
        "y": NORMAL,
        "x": SKEWED[::-1],
        "g": list("abcd") * 10,
        "who": np.repeat(list("PQRSTUVWXY"), 4),
    }
)
QUICK = {"replications": 19}


def is_small(**fields):
    return limited.analyse_if_small(TABLE, Request(**fields)) is not None


@pytest.mark.parametrize(
    ("limit", "needed", "fields"),
    [
        ("_SMALL_VALUES", 80, {}),
        ("_SMALL_VALUES", 40, {"columns": "y"}),
        ("_SMALL_CELLS", 160, {"columns": "y"}),
        ("_SMALL_SAMPLES", 4, {"columns": "y", "group_by": "g"}),
        ("_DEFAULT_SAMPLES", 4, {"columns": "y", "group_by": "g"}),
        ("_SMALL_SIMULATED_VALUES", 40, {"columns": "y", "factors": "g", **QUICK}),
        ("_SMALL_SIMULATED_VALUES", 80, {"pool": True, **QUICK}),
        ("_SMALL_SIMULATED_VALUES", 80, {"repeated": True, **QUICK}),
        ("_SMALL_SIMULATED_FAMILY", 80, {"factors": "g", **QUICK}),
        (
            "_SMALL_SIMULATED_FAMILY",
            40,
            {"columns": "y", "regressors": "x", "group_by": "g", **QUICK},
        ),
    ],
)
def test_a_size_may_be_reached_but_not_passed(monkeypatch, limit, needed, fields):
    monkeypatch.setattr(limited, limit, needed)
    assert is_small(**fields)
    monkeypatch.setattr(limited, limit, needed - 1)
    assert not is_small(**fields)


@pytest.mark.parametrize(
    ("fields", "columns"),
    [
        ({"factors": "g"}, 0),
        ({"id": "who", "regressors": "x"}, 1),
        ({"id": "who", "factors": "g", "regressors": "x"}, 21),
        ({"factors": ["g", "who"], "additive": True}, 20),
    ],
)
def test_added_factors_are_taken_to_have_a_level_for_every_other_row(monkeypatch, fields, columns):
    sizes = []
    monkeypatch.setattr(limited, "is_heavy", lambda *size: sizes.append(size) or True)
    assert not is_small(columns="y", **fields, **QUICK)
    assert sizes == [(40, columns, 19)]


def test_garch_always_goes_to_a_worker_which_loads_arch_first():
    assert not is_small(columns="y", garch=True)
    assert "arch" in limited.analysis_task(TABLE, Request(garch=True)).imports
    assert "arch" not in limited.analysis_task(TABLE, Request()).imports


def test_a_task_reports_its_progress_and_keeps_to_the_limits_that_are_set(monkeypatch):
    reports = []
    monkeypatch.setattr(limited, "report_progress", reports.append)
    monkeypatch.setattr(limited, "_SAMPLES_BETWEEN_REPORTS", 4)
    monkeypatch.setenv(limited.TIME_VARIABLE, "7")
    request = Request(columns="y", group_by="who")
    task = limited.analysis_task(TABLE, request)
    assert "second_opinions" in vars(task.work())
    assert reports == [
        "4 of 10 samples are done.",
        "8 of 10 samples are done.",
        "Now the cautions and second opinions.",
    ]
    assert task.seconds == 7
    monkeypatch.setenv(limited.SAMPLES_VARIABLE, "9")
    assert set(task.refusals) == {ValueError, TableError, limited.TooManySamplesError}
    monkeypatch.setattr(limited, "analyse_plan", None)  # The refusal comes before any work.
    with pytest.raises(limited.TooManySamplesError, match="9"):
        limited.analysis_task(TABLE, request).work()
