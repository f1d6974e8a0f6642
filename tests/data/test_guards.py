"""Guards that keep a huge or hostile file cheap. Most are tried with their thresholds lowered."""

import pytest

from jbcore.data import DataError, read_table, read_text
from jbcore.data.guess import breaks, data_rows, lists, tables, total_rows
from jbcore.data.text import splitting
from jbcore.data.values import cells
from tests.data.specimens import numbers_of, read, warnings_of


def lines(form, count):
    return "".join(form.format(i=i, x=i * 7 % 11) + "\n" for i in range(count))


def test_too_many_tables_are_refused_unless_the_rows_are_given(monkeypatch):
    monkeypatch.setattr(tables, "_MOST_TABLES", 3)
    text = lines("Part {i}\nkey{i}x,value{i}x\na,1.5\nb,2.5\n", 4)
    with pytest.raises(DataError, match="more than 3 separate tables"):
        read(text)
    assert numbers_of(read(text, rows="8:9"), "value1x") == [1.5, 2.5]


def test_among_many_gaps_only_a_likely_break_is_examined(monkeypatch):
    examined, is_break = [], breaks._is_break
    monkeypatch.setattr(breaks, "_is_break", lambda *a: examined.append(a) or is_break(*a))
    table = read("g,x\n" + lines("a,{x}.5\nb,NA", 1200) + "\nplot,y\nA,1\nB,7\n")
    assert (table.n_rows, len(table.tables)) == (2400, 2)
    assert len(examined) == 999 + 1  # The opening, which is searched for its header, has 999.


def test_a_sentence_above_a_long_table_adds_one_column_at_most(monkeypatch):
    monkeypatch.setattr(splitting, "_MANY_CELLS", 100)
    table = read("word " * 50 + "\nx y\n" + lines("{x}.5 {i}", 20))
    assert (table.excerpt.n_columns, table.columns) == (3, ("x", "y"))


def test_many_odd_rows_are_split_the_careful_way_to_the_same_cells(monkeypatch):
    text = "x,y\n" + lines("{x}.5,1\n{x}.25,2\n{x}", 9)
    expected = numbers_of(read(text), "x")
    monkeypatch.setattr(splitting, "_MOST_ODD_ROWS", 2)
    assert numbers_of(read(text), "x") == expected


def test_a_long_text_of_several_lines_is_not_tried_as_a_list(monkeypatch):
    assert read_text("1.5 2 7 4\n3").n_rows == 5
    monkeypatch.setattr(lists, "_LONGEST_WRAPPED", 5)
    assert (read_text("1.5 2 7 4\n3").n_rows, read_text("1.5 2 7 4 3").n_rows) == (2, 5)


def test_only_so_many_rows_are_trimmed_from_an_end(monkeypatch):
    monkeypatch.setattr(data_rows, "_MOST_ODD_ROWS", 3)
    table = read("date,x\n" + lines("2024-01-1{i},{x}", 9) + lines("note,{x}", 5))
    assert table.n_rows == 12


def test_too_many_subtotals_to_check_are_all_kept_with_a_warning(monkeypatch):
    text = "g,x\n" + "a,1\nb,2\nSubtotal,3\n" * 4 + "c,5\n"
    assert read(text).n_rows == 9
    monkeypatch.setattr(total_rows, "_MOST_CHECKED", 4)
    assert (read(text).n_rows, "labelled like a total" in warnings_of(read(text))) == (13, True)


def test_a_column_of_many_names_still_shows_its_total(monkeypatch):
    monkeypatch.setattr(cells, "_MANY_SHAPES", 3)
    table = read("g,x\nAlder,1\nBirch,2\nCedar,7\nHazel,4\nLarch,5\nTotal,19\n")
    assert numbers_of(table) == [1, 2, 7, 4, 5]


def test_an_endless_name_or_cell_is_cut_where_it_is_shown():
    table = read("n" * 50_000 + ",x\n" + "c" * 50_000 + ",1.5\nd,7\n")
    assert len(table.columns[0]) == 2000
    assert max(len(cell) for row in table.excerpt.rows for cell in row.cells) == 200


@pytest.mark.parametrize("start", range(3))
def test_line_breaks_in_the_cells_of_a_long_file_do_not_hide_its_separator(start):
    row = 'k{i};"' + "1, 2 and 3\n" * (6 + start) + '";{x}.5'
    table = read_table(("key;note;x\n" + lines(row, 1500)).encode())
    assert (table.n_rows, table.guess.options.separator, table.warnings) == (1500, ";", ())
