"""Long work on a server of its own, whose processes and memory can be looked at."""

import os

import numpy as np
import psutil
import pytest
from playwright.sync_api import expect

from tests.browser.harness import serving, visit
from tests.browser.test_uploads import VALUES, choose, column, upload, verdict
from tests.jobs.works import wait_for


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    log = tmp_path_factory.mktemp("server") / "log.txt"
    limits = {"JBCORE_UPLOADS_MB": "10", "JBCORE_ANALYSIS_SECONDS": "1000"}
    with serving(log, env=os.environ | limits) as (url, process):
        yield url, psutil.Process(process.pid)
    assert "Traceback" not in log.read_text(), log.read_text()


def test_a_long_analysis_replaces_the_verdict_outlasts_a_level_and_ends_with_its_tab(
    new_visitor, server
):
    url, process = server
    sender, other = new_visitor(), new_visitor()
    # A model in each of 500 groups, each with a simulated p-value: minutes of work.
    y, x = np.random.default_rng(1).normal(size=(2, 20_000)).round(3)
    rows = (f"{y[i]},{x[i]},{i // 40}" for i in range(y.size))
    visit(sender, url)
    upload(sender, "long.csv", "\n".join(["y,x,site", *rows]))
    choose(sender, "Column", "y")
    choose(sender, "Analysis", "Residuals of a model")
    choose(sender, "Regressors", "x")
    sender.keyboard.press("Escape")
    expect(sender.get_by_text("For your paper")).to_be_visible()
    sender.get_by_role("button", name="More").click()
    sender.get_by_role("combobox", name="Within each group of").click()
    sender.get_by_role("option", name="site").click()
    sender.mouse.click(5, 300)
    expect(sender.get_by_text("of at most 1,000 seconds used")).to_be_visible()
    expect(sender.get_by_text("For your paper")).to_have_count(0)
    worker = max(process.children(), key=lambda child: child.cpu_percent(0.5))

    sender.get_by_role("combobox", name="Level").click()
    sender.get_by_role("option", name="1%", exact=True).click()
    visit(other, url)
    upload(other, "small.csv", column("x", VALUES))
    expect(verdict(other)).to_contain_text("LM = 7.825")
    assert worker.cpu_percent(1) > 0

    sender.context.close()

    def is_at_rest():
        try:
            return worker.cpu_percent(0.5) == 0 and worker.status() == psutil.STATUS_SLEEPING
        except psutil.NoSuchProcess:
            return True

    wait_for(is_at_rest)


def test_a_closed_tabs_memory_goes_to_the_next_who_needs_it(new_visitor, server):
    url, _ = server
    first, second = new_visitor(), new_visitor()
    data = column("x", np.random.default_rng(1).normal(size=180_000).round(6))  # About 6 MB in all.
    for page in (first, second):
        visit(page, url)
        upload(page, "large.csv", data)
    expect(verdict(first)).to_contain_text("180,000 values")
    expect(second.get_by_text("the server is full")).to_be_visible()
    first.context.close()
    upload(second, "again.csv", data)
    expect(verdict(second)).to_contain_text("180,000 values")
