"""Start the real server on loopback, and drive it in the Chromium found on PATH."""

import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).parents[2]
JBCORE_APP = sys.executable, "-m", "jbcore", "app"
STREAMLIT_RUN = sys.executable, "-m", "streamlit", "run", "app.py"
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
# For WebGL alone: a graphics card emulated for the whole page is a quarter slower.
_SOFTWARE_3D = ["--enable-unsafe-swiftshader", "--use-angle=swiftshader-webgl"]
_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def chromium_path():
    return next(filter(None, map(shutil.which, ["chromium", "chromium-browser"])), None)


def launch(playwright):
    return playwright.chromium.launch(executable_path=chromium_path(), args=_QUIET + _SOFTWARE_3D)


@contextmanager
def serving(log, command=STREAMLIT_RUN, cwd=ROOT, env=None):
    """Yield the URL and process of a fresh server, whose output goes to the file `log`."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    url, flags = f"http://localhost:{port}", [f"--server.port={port}", "--server.headless=true"]
    with log.open("wb") as output:
        process = subprocess.Popen(
            [*command, *flags], cwd=cwd, env=env, stdout=output, stderr=subprocess.STDOUT
        )
    try:
        while not _answers(url):
            assert process.poll() is None, log.read_text()
            time.sleep(0.1)
        yield url, process
    finally:
        process.kill()
        process.wait()


def _answers(url):
    try:
        return _DIRECT.open(f"{url}/_stcore/health", timeout=5).status == 200
    except OSError:
        return False


def settle(page):
    """Wait until the script has finished and every element has been drawn."""
    done = """() => {
        const app = document.querySelector('[data-testid=stApp]');
        const busy = '[data-testid=stSkeleton], [data-stale=true]';
        const charts = [...document.querySelectorAll('[data-testid=stPlotlyChart]')];
        const idle = app?.dataset.testScriptState === 'notRunning' && document.querySelector('h1')
            && !document.querySelector(busy) && charts.every(c => c.querySelector('.main-svg'));
        window.idleSince = idle ? window.idleSince ?? performance.now() : undefined;
        return idle && performance.now() - window.idleSince > 300;
    }"""
    page.evaluate("window.idleSince = undefined")
    page.wait_for_function(done, polling=50)
    assert page.get_by_test_id("stException").count() == 0


def download_from_menu(page, label, which=0):
    """Take one file from a figure's menu."""
    page.get_by_role("button", name="Download").nth(which).click()
    item = page.get_by_text(label, exact=True)
    with page.expect_download() as started:
        item.click()
    page.keyboard.press("Escape")
    item.wait_for(state="hidden")
    return started.value


def visit(page, address):
    page.goto(address)
    settle(page)
