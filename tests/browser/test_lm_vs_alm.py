from playwright.sync_api import expect

from tests.browser.harness import visit
from tests.browser.test_explore_pages import settings


def test_the_tested_sample_appears_on_the_plane(page, url):
    visit(page, url)
    page.get_by_role("link", name="See this sample among normal ones").click()
    expect(page.get_by_text("The tested sample,")).to_contain_text("has N = 20")
    expect(page.locator(".legendtext", has_text="Tested sample")).to_have_count(2)
    page.get_by_role("slider").press("ArrowRight")
    expect(page.get_by_text("The tested sample,")).to_contain_text("drawn are for N = 25")
    assert settings(page) == {"plane_n": "25"}
