import subprocess
import sys
import time
from dataclasses import replace

import psutil
import pytest

from jbcore.simulation.alternatives import Alternative
from jbcore.simulation.plans import NullPlan, PowerPlan, RefusedError, check_budget, plan_of
from jbcore.simulation.pool import Pool

LONG = PowerPlan(Alternative.of("student-t"), 10, 3 * 10**7, 1, 0.05)
COMPILED = PowerPlan(Alternative.of("laplace"), 1000, 10**6, 1, 0.05, "xoshiro128++")
SHORT = NullPlan(20, 5000, 1, "pcg64")


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.fixture
def pool():
    made = Pool(slots=2, most_waiting=2)
    yield made
    made.close()


@pytest.fixture
def workers():
    """Lists the processes that this test has started."""
    before = set(psutil.Process().children())
    return lambda: sorted(set(psutil.Process().children()) - before, key=lambda p: p.pid)


@pytest.mark.parametrize(
    ("plan", "cause"),
    [
        (NullPlan(1000, 10**7 + 1, 1, "xoshiro128++"), "budget is 10,000,000,000"),
        (NullPlan(100, 10**7, 1, "pcg64"), "budget is 300,000,000"),
        (NullPlan(4, 2 * 10**9, 1, "mlfg1279"), "at most 1,000,000,000 replications"),
        (NullPlan(10**9, 1, 1, "xoshiro128++"), "at most 10,000 values"),
        (PowerPlan(Alternative.of("uniform"), 1000, 10**6, 1, 0.05), "budget is 300,000,000"),
        (replace(COMPILED, replications=10**7 + 1), "budget is 10,000,000,000"),
    ],
)
def test_the_pool_itself_enforces_the_budget(pool, workers, plan, cause):
    with pytest.raises(RefusedError, match=cause):
        pool.submit(plan)
    assert workers() == []


def test_the_budget_itself_is_allowed():
    assert check_budget(NullPlan(1000, 10**7, 1, "xoshiro128++")) is None


def test_runs_beyond_the_slots_wait_in_order_and_the_queue_is_bounded(pool, workers):
    first, second, third, fourth = (pool.submit(plan) for plan in (LONG, LONG, SHORT, SHORT))
    with pytest.raises(RefusedError, match="Too many runs"):
        pool.submit(SHORT)
    wait_for(lambda: first.outcome and second.outcome)
    assert [pool.place(run) for run in (first, second, third, fourth)] == [0, 0, 1, 2]

    pool.stop(third)
    assert (third.active, third.outcome, pool.place(fourth)) == (False, None, 1)
    pool.stop(second)
    wait_for(lambda: not fourth.active)
    assert fourth.outcome.critical_values == SHORT.run().critical_values
    assert first.active
    assert len(workers()) == 2

    pool.stop(first)
    wait_for(lambda: not first.active)
    assert 0 < second.outcome.replications < LONG.replications
    assert plan_of(second.outcome).run().rates() == second.outcome.rates()


def test_a_dead_worker_fails_only_its_own_run(pool, workers):
    doomed = pool.submit(LONG)
    wait_for(lambda: doomed.outcome)
    (process,) = workers()
    process.kill()
    wait_for(lambda: not doomed.active)
    assert doomed.failed
    assert doomed.outcome.replications > 0
    later = pool.submit(SHORT)
    wait_for(lambda: not later.active)
    assert (later.failed, later.outcome.replications) == (False, 5000)


def test_the_server_never_loads_numba_and_its_worker_ends_with_it():
    server = """
import os, sys, time
from jbcore.simulation.plans import NullPlan
from jbcore.simulation.pool import Pool
run = Pool().submit(NullPlan(10, 10**9, 1, "mlfg1279"))
while run.active and run.outcome is None:
    time.sleep(0.01)
print(run.active, "numba" in sys.modules, flush=True)
os._exit(0)
"""
    # The worker shares standard error, so this returns only when it has gone too.
    done = subprocess.run([sys.executable, "-c", server], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("True False\n", "")


def test_a_prepared_pool_has_one_low_priority_worker_that_is_ready(pool, workers):
    first_runs = pool.prepare()
    wait_for(lambda: not any(run.active for run in first_runs))
    assert [run.outcome.generator for run in first_runs] == ["xoshiro128++"] * 2
    (process,) = workers()
    assert process.nice() == getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", 15)
    run = pool.submit(COMPILED)
    wait_for(lambda: not run.active)
    assert (run.outcome.replications, workers()) == (10**6, [process])
