"""JSON and web pages. The expected values are the ones spelled out."""

import json

import pandas as pd
import pytest

from jbcore.data import DataError, read_table, read_text
from tests.data.formats.writers import X
from tests.data.specimens import numbers_of, read, warnings_of


@pytest.mark.parametrize("orient", ["records", "columns", "index", "split", "table"])
def test_every_layout_of_pandas_keeps_names_and_dates(orient):
    frame = pd.DataFrame({"x": X, "y": 1.5}, pd.date_range("2024-01-01", periods=10, name="date"))
    frame = frame.reset_index() if orient == "records" else frame
    assert numbers_of(read(frame[::-1].to_json(orient=orient, date_format="iso")), "x") == X


@pytest.mark.parametrize(
    ("document", "name"),
    [
        ({"status": "ok", "result": {"rows": [{"x": x} for x in X]}}, "x"),
        ([{"page": 1, "total": 10}, [{"size": {"cm": x}, "tags": [1]} for x in X]], "size.cm"),
        ([["id", "x"], *([f"s{i}", x] for i, x in enumerate(X))], "x"),
        ({"unit": "cm", "x": X}, "x"),
        ([{}, *({"x": str(x)} for x in X), {"x": None}], "x"),
    ],
)
def test_records_are_found_wherever_they_stand(document, name):
    assert numbers_of(read(json.dumps(document)), name) == X
    assert numbers_of(read_text(json.dumps(document, indent=1)), name) == X


def test_several_lists_are_chosen_as_sheets_are():
    text = json.dumps({"a": [{"x": x} for x in X], "b": [{"x": 1.5}, {"x": 2}]})
    assert (read(text).sheets, numbers_of(read(text, sheet="b"))) == (("a", "b"), [1.5, 2])


PAGE = """<!DOCTYPE html><meta charset="windows-1253"><script>document.write(1)</script>
<table><tr><td>Visitors<td>12</table>
<table><caption>Yields</caption>
<thead><tr><th rowspan=2>Field<th colspan=2>2023<th colspan=2>Τιμή<tr><th>a<th>b<th>a<th>b</thead>
<tfoot><tr><td>Total<td>10<td>20<td>30<td>1,018.5</tfoot>
<tr><td rowspan=3>North<td>1<td>5<td>9<td><span style="display: none">007</span>4
<tr><td colspan=2>n/a<td>8<td>1,008.5<sup><a href="#note">12</a></sup>
<tr><td>2<td>6<td>7<td>2<br>3
<tr><td>South<td>7<td>9<td>6<td>&nbsp;6&nbsp;
</table>"""


def test_a_web_page_is_read_as_a_browser_shows_it():
    table = read_table(PAGE.encode("cp1253"))
    assert table.columns == ("Field", "2023 a", "2023 b", "Τιμή a", "Τιμή b")
    assert table.labels("Field").tolist() == ["North", "North", "North", "South"]
    assert numbers_of(table, "Τιμή a") == [9, 8, 7, 6]
    assert numbers_of(table, "Τιμή b") == [4, 1008.5, 6]
    assert '"2; 3"' in warnings_of(table, "Τιμή b")
    assert "Yields" in table.tables[0]
    assert numbers_of(read(PAGE, table=2)) == [12]


def test_a_marked_header_is_believed():
    table = read("<table><tr><th>1<th>2<tr><td>5<td>7<tr><td>3<td>4</table>")
    assert (numbers_of(table, "2"), warnings_of(table)) == ([7, 4], "")


def test_a_page_that_ends_in_its_table_is_pointed_out():
    assert "cut off" in warnings_of(read("<table><tr><th>x<tr><td>15<tr><td>17<tr><td>1"))


def test_entities_fetch_nothing(tmp_path):
    (tmp_path / "secret").write_text("<tr><td>42</td></tr>", "utf-8")
    entity = f'<!DOCTYPE html [<!ENTITY e SYSTEM "{(tmp_path / "secret").as_uri()}">]>'
    with pytest.raises(DataError, match="No numbers"):
        read(f"{entity}<table><tr><th>x</th></tr>&e;</table>")


def test_half_a_character_in_a_name_does_no_harm():
    assert read(r'[{"a\ud800": 1, "\ud83d\ude00": 2}]').preview().columns.tolist() == ["a?", "😀"]
