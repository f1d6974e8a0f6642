"""Workers under unusual Pythons: in a folder of data, frozen, embedded, or without an answer."""

import os
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

import jbcore
from jbcore.jobs import process
from jbcore.jobs.job import Task, WorkerDiedError
from jbcore.jobs.lanes import OWN_FILES
from jbcore.jobs.pool import Pool
from tests.data.formats.writers import CSV, zipped

ROOT = Path(jbcore.__file__).parents[1]
posix_only = pytest.mark.skipif(os.name != "posix", reason="The stand-ins are shell scripts.")


def process_that_works(pool):
    try:
        return pool.run(Task(os.getpid, 2**30, 60), OWN_FILES)
    finally:
        pool.close()


@pytest.fixture
def host(tmp_path, monkeypatch):
    """Makes `sys.executable` a program that notes its id in the file returned, and never ends."""

    def stand_in(name):
        program, launches = tmp_path / name, tmp_path / "launches"
        program.write_text(f"#!/bin/sh\necho $$ >> '{launches}'\nexec sleep 100\n")
        program.chmod(0o755)
        monkeypatch.setattr(sys, "executable", str(program))
        return launches

    return stand_in


@pytest.mark.parametrize("entry", ["", ".", "in full"])
def test_a_module_beside_the_data_is_not_run(tmp_path, entry):
    (tmp_path / "a.zip").write_bytes(zipped({"a.csv": CSV}))
    for name in ("random", "psutil", "numpy", "jbcore", "sitecustomize"):
        (tmp_path / f"{name}.py").write_text(f"open('ran', 'a').write('{name} ')")
    script = f"""
import os, sys
import jbcore.data.isolation
from jbcore.data import read_table
read_table(b"x\\n1\\n2\\n")
os.chdir({str(tmp_path)!r})
sys.path.insert(0, os.getcwd() if {entry == "in full"} else {entry!r})
os.environ["PYTHONPATH"] = "."
print(read_table("a.zip").n_rows)
"""
    run = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert (run.stdout, run.stderr) == ("10\n", "")
    assert not (tmp_path / "ran").exists()


@posix_only
def test_a_frozen_program_is_not_launched_and_does_the_work_itself(host, monkeypatch, caplog):
    launches = host("python")
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    assert process_that_works(Pool()) == os.getpid()
    assert "not limited" in caplog.text
    assert not launches.exists()


@posix_only
def test_an_embedding_program_is_not_launched_but_the_python_beside_it(host, monkeypatch, tmp_path):
    launches = host("webserver")
    assert process_that_works(Pool()) != os.getpid()
    monkeypatch.setattr(sys, "exec_prefix", str(tmp_path))
    assert process_that_works(Pool()) == os.getpid()
    assert not launches.exists()


@posix_only
def test_a_program_that_never_answers_is_ended_and_tried_only_once(host, monkeypatch):
    launches, pool = host("python3"), Pool()
    monkeypatch.setattr(process, "_GREETING_SECONDS", 1)
    assert [process_that_works(pool) for _ in range(2)] == [os.getpid()] * 2
    (launched,) = launches.read_text().split()
    assert not psutil.pid_exists(int(launched))


def test_where_workers_have_started_before_no_work_is_done_without_limits(monkeypatch, tmp_path):
    pool = Pool()
    assert process_that_works(pool) != os.getpid()
    monkeypatch.setattr(sys, "executable", str(tmp_path / "python"))
    with pytest.raises(WorkerDiedError):
        process_that_works(pool)
