from playwright.sync_api import expect

from tests.browser.harness import settle, visit
from tests.browser.test_uploads import upload, verdict

# Read rightly, these are 2, 3, 3, 4, 4, 5, 5, 6, 7 and 14, less 3: LM = 7.825 by SciPy.
FIRMS = "Margins\nfirm;x\nA;-1\nB;-\nC;-\nD;1\nE;1\nF;2\nG;2\nH;3\nI;4\nTotal;11\n"


def preview_row(page, first_cell):
    """The grid is drawn on a canvas, behind which it keeps a table for screen readers."""
    grid = page.get_by_test_id("stExpander").get_by_test_id("stDataFrame")
    return grid.locator("tbody tr").filter(has_text=first_cell)


def enter(page, label, text):
    page.get_by_role("textbox", name=label).fill(text)
    page.keyboard.press("Enter")
    settle(page)


def test_a_wrong_guess_is_seen_in_the_preview_and_corrected_there(page, url):
    visit(page, url)
    upload(page, "firms.csv", FIRMS)
    expect(verdict(page)).to_contain_text("7 values")
    expect(page.get_by_text("Check how the data were read")).to_be_visible()
    page.get_by_role("link", name="See the file, and correct the reading").click()
    expect(page.get_by_role("textbox", name="Data rows")).to_be_in_viewport()
    # The warning has opened the preview, and the settings hold the guess.
    expect(page.get_by_role("textbox", name="Data rows")).to_have_value("3:11")
    expect(page.get_by_role("spinbutton", name="Header row")).to_have_value("2")
    expect(preview_row(page, "Margins")).to_contain_text("skipped")
    expect(preview_row(page, "firm")).to_contain_text("header")
    expect(preview_row(page, "Total")).to_contain_text("skipped")

    enter(page, "Data rows", "3:12")
    expect(preview_row(page, "Total")).to_contain_text("data")
    enter(page, "Replace", "-=0")
    expect(verdict(page)).to_contain_text("LM = 7.825")
    expect(page.get_by_text("Check how the data were read")).to_have_count(0)
    expect(page.locator("code", has_text="--rows 3:12 --replace=-=0")).to_have_count(1)

    page.get_by_role("button", name="Guess again").click()
    expect(verdict(page)).to_contain_text("7 values")
    expect(page.get_by_role("textbox", name="Data rows")).to_have_value("3:11")


def test_the_preview_of_a_sound_file_is_drawn_once_it_is_opened(page, url):
    visit(page, f"{url}/?example=Nile+flow")
    expect(page.get_by_test_id("stDataFrame")).to_have_count(0)
    page.get_by_text("The data, and how they were read").click()
    expect(preview_row(page, "header")).to_have_count(1)
