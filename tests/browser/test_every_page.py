"""What must hold on every page: no other host, a quiet console, text alternatives, the keyboard."""

from playwright.sync_api import expect

from jbcore.ui.navigation import PAGES
from tests.browser.harness import settle, visit


def tab_to(page, target):
    for _ in range(60):
        page.keyboard.press("Tab")
        if target.evaluate("target => target === document.activeElement"):
            return
    raise AssertionError(f"The Tab key never reaches {target}.")


def test_a_tour_by_keyboard(page, url):
    trouble = []
    own = (url, url.replace("http", "ws"), "data:", "blob:")
    for event in ("request", "websocket"):
        page.on(event, lambda sent: sent.url.startswith(own) or trouble.append(sent.url))
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("console", lambda said: said.type in ("warning", "error") and trouble.append(said.text))

    visit(page, url)
    tab_to(page, page.get_by_role("combobox", name="Level"))
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.type("0.5")
    expect(page.get_by_role("option")).to_have_count(1)
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(page.get_by_text("No evidence against normality at the 0.5% level")).to_be_visible()

    for title in reversed(PAGES.values()):
        tab_to(page, page.get_by_role("link", name=title, exact=True))
        page.keyboard.press("Enter")
        expect(page).to_have_title(f"{title} · jbcore")
        settle(page)
        charts = page.locator("[data-testid=stPlotlyChart], #heap, #meter")
        assert charts.count() or title == "Critical values"
        for chart in charts.all():
            assert len(chart.get_attribute("aria-label").split()) > 5
    assert trouble == []
