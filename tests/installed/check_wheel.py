"""Install jbcore away from the checkout and use it. `make wheel-check` runs this file.

The wheel gets the lowest versions that requirements.txt allows; the Git install gets the newest.
"""

import json
import os
import re
import subprocess
import sys
import venv

import pytest
from playwright.sync_api import expect

from jbcore.ui.navigation import PAGES
from tests.browser.conftest import browser, new_visitor  # noqa: F401 (fixtures)
from tests.browser.harness import ROOT, serving, visit

# Root may write anywhere unless it gives up that right.
AS_A_USER = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module", params=["wheel", "git"])
def installed(request, tmp_path_factory):
    """A read-only environment's bin folder, and the options to run its programs with."""
    folder = tmp_path_factory.mktemp(request.param)
    if request.param == "wheel":
        run(sys.executable, "-m", "build", "--outdir", folder, ROOT)
        lowest = folder / "lowest.txt"
        lowest.write_text((ROOT / "requirements.txt").read_text().replace(">=", "=="))
        wanted = [*folder.glob("*.whl"), "--constraint", lowest]
    else:
        wanted = [f"git+{ROOT.as_uri()}"]
    environment, home = folder / "environment", folder / "home"
    venv.create(environment, with_pip=True, symlinks=True)
    run(environment / "bin/python", "-m", "pip", "install", *wanted)
    home.mkdir()
    run("chmod", "-R", "a-w", environment)
    assert subprocess.run([*AS_A_USER, "touch", environment / "probe"]).returncode != 0
    yield environment / "bin", {"cwd": home, "env": {"HOME": str(home), "PATH": os.environ["PATH"]}}
    run("chmod", "-R", "u+w", environment)


def test_the_command_line(installed):
    programs, options = installed
    command = [*AS_A_USER, programs / "jbcore"]
    printed = run(*command, "test", "-", "--json", input="2\n3\n3\n4\n4\n5\n5\n6\n7\n14", **options)
    assert json.loads(printed)[0]["lm"] == pytest.approx(7.824929)  # As in SciPy.


def test_the_library_is_typed(installed):
    programs, options = installed
    code = "import jbcore; reveal_type(jbcore.jb_test([1, 2, 4, 9]).lm_pvalue)"
    mypy = [sys.executable, "-m", "mypy", "--python-executable", programs / "python"]
    assert 'float"' in run(*mypy, "-c", code, **options)


def test_every_page_with_its_theme(installed, new_visitor, tmp_path):  # noqa: F811
    programs, options = installed
    log, page = tmp_path / "log.txt", new_visitor(color_scheme="dark")
    with serving(log, [*AS_A_USER, programs / "jbcore", "app"], **options) as (url, _):
        for name in [*list(PAGES)[1:], "?example=Nile+flow"]:
            visit(page, f"{url}/{name}")
            expect(
                page.get_by_role("button", name=re.compile("Download|as CSV")).first
            ).to_be_visible()
        expect(page.get_by_test_id("stApp")).to_have_css("background-color", "rgb(17, 22, 29)")
        visit(page, f"{url}/simulate")
        page.get_by_role("button", name="Run").click()
        expect(page.get_by_text("Finished:")).to_be_visible()
    assert "Traceback" not in log.read_text()
