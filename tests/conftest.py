import os
import sys
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

ROOT = Path(__file__).parents[1]


def pytest_configure():
    """Give each xdist worker a Numba cache of its own, since Numba writes it without a lock."""
    if worker := os.environ.get("PYTEST_XDIST_WORKER"):
        caches = Path(os.environ.get("NUMBA_CACHE_DIR", ROOT / ".numba_cache"))
        os.environ["NUMBA_CACHE_DIR"] = str(caches / worker)


def pytest_collection_modifyitems(items):
    """Put the slow browser tests first.

    One worker then starts on them at once. The others do the rest, and take over browser tests
    only at the end, so few browsers and servers run at a time.
    """
    items.sort(key=lambda item: not item.path.is_relative_to(ROOT / "tests/browser"))


@pytest.fixture(autouse=True)
def restore_main_module(monkeypatch):
    """AppTest leaves its script as __main__, which a process spawned later would run again."""
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])


@pytest.fixture(autouse=True)
def wait_for_jobs(monkeypatch):
    """AppTest has no timer to redraw a page when its job has ended, so the first redraw waits."""
    monkeypatch.setattr("jbcore.ui.waiting.PATIENCE_SECONDS", 120)


@pytest.fixture
def show():
    """Runs a page, as `show("surface", surface_view="map")`, with these URL parameters."""

    def run(name, **parameters):
        app = AppTest.from_file(ROOT / "app.py", default_timeout=120)
        app.switch_page(f"pages/{name}.py")
        app.query_params.update(parameters)
        app.run()
        assert not app.exception
        return app

    return run
