import sys
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest


@pytest.fixture(autouse=True)
def restore_main_module(monkeypatch):
    """AppTest leaves its script as __main__, which a process spawned later would run again."""
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])


@pytest.fixture
def show():
    """Runs a page, as `show("surface", surface_view="map")`, with these URL parameters."""

    def run(name, **parameters):
        app = AppTest.from_file(Path(__file__).parents[1] / "app.py", default_timeout=120)
        app.switch_page(f"pages/{name}.py")
        app.query_params.update(parameters)
        app.run()
        assert not app.exception
        return app

    return run
