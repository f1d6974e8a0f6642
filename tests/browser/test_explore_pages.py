"""What only a browser shows of the Explore pages: links, clicks, rotation, play and downloads."""

import math
import re
from urllib.parse import parse_qs, urlsplit

import pandas as pd
import pytest
from playwright.sync_api import expect

from tests.browser.harness import download_from_menu, serving, settle, visit

PLOT = ".js-plotly-plot"


def settings(page):
    return {key: values[0] for key, values in parse_qs(urlsplit(page.url).query).items()}


def click_map(page, which, n, statistic):
    box = page.locator(PLOT).nth(which).locator(".nsewdrag").bounding_box()
    x = box["x"] + box["width"] * math.log(n / 10) / math.log(10_000 / 10)
    y = box["y"] + box["height"] * math.log(100 / statistic) / math.log(100 / 0.4)
    page.mouse.move(x, y)
    expect(page.locator(".hovertext")).to_contain_text(f"N = {n:,}, statistic = {statistic}")
    page.mouse.click(x, y)
    expect(page.get_by_text(f"At N = {n:,} and the value {statistic},")).to_be_visible()
    settle(page)


def download(page, label, which=0):
    with page.expect_download() as started:
        page.get_by_role("button", name=label).nth(which).click()
    return started.value.path()


def test_a_link_works_as_the_first_request_to_a_fresh_server(page, tmp_path):
    with serving(tmp_path / "log.txt") as (url, _):
        requests = []
        page.on("request", lambda request: requests.append(request.url))
        visit(
            page, f"{url}/deviations?dev_view=Rejection+rate&dev_level=1&dev_n=100&dev_tolerance=-5"
        )
        # The rate is from a separate simulation.
        expect(page.get_by_text("At N = 100, a 1% LM test")).to_contain_text("rejects 1.88%")
        expect(page.get_by_role("link", name="LM vs ALM")).to_be_visible()
        assert settings(page) == {"dev_view": "Rejection rate", "dev_level": "1", "dev_n": "100"}

        page.get_by_role("tab", name="Sweep").click()
        page.get_by_text("Play", exact=True).click()
        note = page.locator(f"{PLOT} .textpoint").first
        expect(note).to_have_text(re.compile(r"N = [2-9]\d"))
        page.get_by_text("Pause", exact=True).click()
        settle(page)
        paused = note.text_content()
        settle(page)
        assert note.text_content() == paused != "N = 10,000"
        assert [r for r in requests if not r.startswith((url, "data:", "blob:"))] == []
    assert "Traceback" not in (tmp_path / "log.txt").read_text()


def test_clicking_either_map_chooses_the_point(page, url):
    visit(page, f"{url}/surface")
    for which, n, statistic in [(0, 100, 2), (1, 1000, 10), (0, 100, 2)]:
        click_map(page, which, n, statistic)
        link = settings(page)
        assert (int(link["map_n"]), float(link["map_statistic"])) == (n, statistic)
    expect(page.get_by_role("row").last).to_contain_text("0.3679")  # χ²(2): exp(-1)
    numbers = pd.read_csv(download_from_menu(page, "Numbers as CSV").path())
    assert list(numbers.columns) == ["method", "n", "statistic", "p", "reachable"]


def test_the_surface_rotates_and_stays_so_while_a_point_is_typed(page, url):
    def eye():
        return page.locator(PLOT).first.evaluate("plot => plot._fullLayout.scene.camera.eye")

    visit(page, f"{url}/surface?map_view=3D&map_method=LM")
    start = eye()
    page.mouse.move(660, 560)
    page.mouse.down()
    page.mouse.move(760, 580, steps=2)
    page.mouse.up()
    settle(page)
    turned = eye()
    assert turned != pytest.approx(start, abs=0.05)
    page.get_by_role("spinbutton", name="Sample size N").fill("50")
    page.keyboard.press("Enter")
    expect(page.get_by_text("Slice at N = 50")).to_be_visible()
    assert eye() == pytest.approx(turned, abs=0.05)


def test_the_table_downloads(page, url):
    visit(page, f"{url}/critical_values?cv_sizes=100&cv_levels=5")
    table = pd.read_csv(download(page, "Table as CSV", 1))
    assert table["critical_value"][0] == pytest.approx(6.3192, abs=0.02)  # The paper's, for ALM.
    assert r"100 & \textbf{5.43" in download(page, "Table as LaTeX").read_text()


def test_decimal_points_stand_in_line(page, url):
    places = """table => [...table.tBodies[0].rows].map(row => [...row.cells].map(cell => {
        const texts = document.createTreeWalker(cell, NodeFilter.SHOW_TEXT);
        while (texts.nextNode()) {
            const whole = /[\\d,]+/.exec(texts.currentNode.data), range = new Range();
            if (!whole) continue;
            range.setStart(texts.currentNode, whole.index);
            range.setEnd(texts.currentNode, whole.index + whole[0].length);
            return range.getBoundingClientRect().right;
        }
    }))"""
    for link in ("critical_values?cv_sizes=5+100+10000", "surface?map_statistic=20"):
        visit(page, f"{url}/{link}")
        columns = pd.DataFrame(page.get_by_role("table").first.evaluate(places)).iloc[:3, 1:]
        assert (columns.max() - columns.min()).max() < 1


def test_the_3d_surface_shrinks_to_fit_a_phone(new_visitor, url):
    page = new_visitor(viewport={"width": 390, "height": 800})
    visit(page, f"{url}/surface?map_view=3D&map_method=LM")
    # The page is drawn a second time, once it knows the window's width.
    page.wait_for_function(f"""() => {{
        const box = [...document.querySelectorAll("{PLOT} canvas")].at(-1)?.getBoundingClientRect();
        return box?.height < 0.75 * box?.width;
    }}""")


def test_the_critical_values_fit_a_phone(new_visitor, url):
    page = new_visitor(viewport={"width": 390, "height": 800})
    for compare in ("false", "true"):
        visit(page, f"{url}/critical_values?cv_compare={compare}")
        expect(page.get_by_role("table")).not_to_have_count(2)
        settle(page)
        assert page.get_by_role("columnheader", name="0.1%").count() == 2  # LM's and ALM's.
        for table in page.get_by_role("table").all():
            box = table.bounding_box()
            assert box["x"] + box["width"] <= 390 - 15  # The page's margin.
