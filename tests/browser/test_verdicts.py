"""The Test page's way from a caution or an experiment to the right verdict."""

import numpy as np
from playwright.sync_api import expect

from jbcore.examples import EXAMPLES
from tests.browser.harness import settle, visit
from tests.browser.test_uploads import choose, upload, verdict

LAPTOP, PHONE = {"width": 1366, "height": 768}, {"width": 390, "height": 844}
COUNT_VERDICTS = """() => {
    const count = () => document.querySelectorAll(".st-key-verdict").length;
    window.mostVerdicts = count();
    new MutationObserver(() => { mostVerdicts = Math.max(mostVerdicts, count()); })
        .observe(document.body, { childList: true, subtree: true });
}"""


def test_a_pasted_random_walk_leads_to_the_series_test(new_visitor, url):
    page = new_visitor(viewport=LAPTOP)
    visit(page, url)
    expect(verdict(page)).to_be_in_viewport(ratio=1)
    expect(page.get_by_test_id("stPlotlyChart").first).to_be_in_viewport(ratio=1)

    page.evaluate(COUNT_VERDICTS)
    walk = np.random.default_rng(1).normal(size=500).cumsum().round(3)
    page.get_by_role("button", name="Paste numbers").click()
    page.get_by_role("textbox", name="A column, a row").fill("\n".join(map(str, walk)))
    page.get_by_role("button", name="Test these numbers").click()
    expect(verdict(page)).to_contain_text("but the values are not independent")
    page.keyboard.press("Escape")
    page.get_by_text("Details: precision").click()
    expect(page.get_by_text("No precision is claimed")).to_be_visible()
    expect(page.get_by_text("good to about")).to_have_count(0)
    page.get_by_role("button", name="Test as a time series").click()
    expect(verdict(page)).to_contain_text("No evidence against normality of the shocks")
    expect(page.get_by_text("Autocorrelations before and after")).to_be_visible()
    assert page.evaluate("mostVerdicts") == 1  # The old one never stands beside the new.


def test_the_verdict_its_picture_and_the_next_step_fit_the_first_screen(new_visitor, url):
    page = new_visitor(viewport=LAPTOP)
    visit(page, f"{url}/?example=Repeated+measures")
    for label in ("Test as repeated measures", "Test the subjects"):
        button = page.get_by_role("button", name=label)
        expect(button).to_be_in_viewport(ratio=1)
        settle(page)
        expect(verdict(page)).to_be_in_viewport(ratio=1)
        expect(page.get_by_test_id("stPlotlyChart").first).to_be_in_viewport(ratio=1)
        button.click()


def test_an_uploaded_experiment_gets_its_anova_in_two_choices(page, url):
    visit(page, url)
    upload(page, "trial.csv", EXAMPLES["experiment"].csv())
    choose(page, "Analysis", "Residuals of a model")
    choose(page, "Column", "After")
    expect(verdict(page)).to_contain_text('the residuals of an ANOVA of "After" by "Treatment"')
    expect(page.get_by_text("Residuals against fitted values")).to_be_visible()


def test_back_returns_to_the_page_as_it_was(page, url):
    visit(page, url)
    choose(page, "Or try an example", "Experiment")
    choose(page, "Level", "1%")
    choose(page, "Statistic", "ALM")
    choose(page, "Analysis", "Before and after")
    before = verdict(page).inner_text()
    for link in ("Learn", "See this sample"):
        page.get_by_role("link", name=link).first.click()
        expect(page).not_to_have_title("Test · jbcore")
        settle(page)
        page.go_back()
        expect(page).to_have_title("Test · jbcore")
        settle(page)
        assert verdict(page).inner_text() == before


def test_a_released_link_keeps_its_meaning_and_fits_a_phone(new_visitor, url):
    page = new_visitor(viewport=PHONE)
    visit(page, url)
    expect(verdict(page).get_by_role("heading")).to_be_in_viewport(ratio=1)
    visit(page, f"{url}/?example=US+growth&analysis=Regression+residuals&regressors=Real+GDP")
    for _ in range(2):  # The address that the page rewrote means the same.
        expect(verdict(page)).to_contain_text('regressing "GDP growth" on "Real GDP"')
        visit(page, page.url)
