from playwright.sync_api import expect

from tests.browser.harness import visit
from tests.browser.test_uploads import choose, upload, verdict
from tests.data.formats.writers import CSV, ods, ods_cell, ods_row, zipped


def test_a_file_of_too_many_cells_is_refused_and_others_carry_on(new_visitor, url):
    sender, other = new_visitor(), new_visitor()
    visit(sender, url)
    visit(other, url)
    cells = ods_row(ods_cell(1, 'table:number-columns-repeated="1000"'), repeated=90_000)
    upload(sender, "small.ods", ods(cells))
    expect(sender.get_by_text("the limit is 20,000,000")).to_be_visible()

    upload(other, "both.zip", zipped({"a.csv": CSV, "b.json": "[1.5, 2, 7, 4, 3]"}))
    expect(verdict(other)).to_contain_text("LM = 7.825")
    choose(other, "Sheet", "b.json")
    expect(verdict(other)).to_contain_text("5 values")
