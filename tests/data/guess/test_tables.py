"""Headers, totals, second tables and ragged rows, in tables small enough to check by eye."""

import pytest

from jbcore.data import DataError, ReadOptions, read_table, read_text
from tests.data.specimens import numbers_of, read, warnings_of

SALES = "shop,sales\nAyr,3.5\nBath,8\nCork,2.25\nDerby,6\nEly,4\n"
SOLD = [3.5, 8, 2.25, 6, 4]


@pytest.mark.parametrize(
    "foot",
    [
        "Total,23.75",
        "Average,4.75",
        ",23.75",
        "\nAll shops,23.75",
        "Min,2.25\nMax,8",
        "\n,4.75\n,2.3",
    ],
)
def test_summaries_are_left_out_with_a_warning(foot):
    table = read(SALES + foot)
    assert numbers_of(table) == SOLD
    assert "Left out as totals or summaries" in warnings_of(table)


def test_subtotals_and_a_total_on_top_are_left_out():
    assert numbers_of(read("g,x\nTotal,10\na,1\nb,2\nc,3\nd,4\n")) == [1, 2, 3, 4]
    assert numbers_of(read("g,x\na,1\nb,2\nSubtotal,3\nc,5\nd,4\nSubtotal,9\n")) == [1, 2, 5, 4]


def test_a_person_called_max_is_data():
    assert numbers_of(read(SALES + "Max,7\n")) == [*SOLD, 7]


def test_rows_set_apart_that_summarise_nothing_are_kept_with_a_warning():
    table = read(SALES + "\nFife,7\n")
    assert numbers_of(table) == [*SOLD, 7]
    assert "set apart" in warnings_of(table)


@pytest.mark.parametrize(("last", "what"), [("33", "sum"), ("5.5", "mean")])
def test_a_bare_summary_under_one_column_is_pointed_out(last, what):
    assert f"is the {what} of those" in warnings_of(read(f"x\n5\n7\n3\n4\n8\n6\n{last}\n"))


@pytest.mark.parametrize("between", ["\n", "Last year\n", "\nLast year\n"])
def test_a_second_table_is_offered_and_never_pooled(between):
    text = f"{SALES}{between}shop,sales\nAyr,1\nBath,2\nCork,7\n"
    assert numbers_of(read(text)) == SOLD
    assert "There are 2 tables" in warnings_of(read(text))
    assert numbers_of(read(text, table=2), "sales") == [1, 2, 7]
    with pytest.raises(DataError, match="no table 3"):
        read(text, table=3)


def test_joined_files_with_the_same_labels_are_one_table_with_a_warning():
    text = f"{SALES}shop,sales\nAyr,1\nBath,2\nCork,7\n"
    assert numbers_of(read(text)) == [*SOLD, 1, 2, 7]
    assert "starts over after the header in row 7" in warnings_of(read(text))
    assert numbers_of(read(text, table=2), "sales") == [1, 2, 7]
    with pytest.raises(DataError, match="no table 3"):
        read(text, table=3)


def test_years_quarters_and_months_in_one_column_are_three_tables():
    text = (
        "Title,Prices\n2020,1.5\n2021,2.5\n2022,9.5\n2023,7.5\n2020 Q1,1\n2020 Q2,2\n2020 Q3,4\n"
        "2020 Q4,3\n2020 JAN,5\n2020 FEB,6\n2020 MAR,8\n2020 APR,7\n"
    )
    found = [numbers_of(read(text, table=number), "Prices") for number in (1, 2, 3)]
    assert found == [[1.5, 2.5, 9.5, 7.5], [1, 2, 4, 3], [5, 6, 8, 7]]


@pytest.mark.parametrize(
    "text",
    [
        "a,b\n1,2\n,4\n5,\n7,8\n,9\n",
        "a\tb\n1\t2\n\t4\n5\n7\t8\n\t9\n",
        "a  b\n1  2\n   4\n5\n7  8\n   9\n",
    ],
)
def test_a_gap_in_one_column_drops_nothing_from_another(text):
    table = read(text)
    assert (numbers_of(table, "a"), numbers_of(table, "b")) == ([1, 5, 7], [2, 4, 8, 9])


def test_rows_with_too_many_fields_are_left_out_and_named():
    table = read("id,x\n1,999.5\n2,1,234.5\n3,800.5\n4,700.5\n")
    assert numbers_of(table, "x") == [999.5, 800.5, 700.5]
    assert "number of fields is not 2: row 3" in warnings_of(table, "x")


@pytest.mark.parametrize("keys", [("a", "b", "c"), ("2024-01-01", "2024-01-02", "2024-01-03")])
def test_decimal_commas_between_commas_are_pointed_out(keys):
    text = "key,x\n{},1,5\n{},2,25\n{},7,5\n".format(*keys)
    assert "decimal mark" in " ".join(read(text).warnings)


def test_a_first_row_that_may_be_a_header_is_pointed_out():
    text = "0\n1.5\n2.5\n0.25\n7.5\n3.5\n4.5\n"
    assert "if it is a header" in warnings_of(read(text))
    assert numbers_of(read(text, header_row=1), "0") == [1.5, 2.5, 0.25, 7.5, 3.5, 4.5]


def test_header_row_zero_means_no_header():
    table = read("2019,2020,2021\n1,5,2\n4,3,7\n", header_row=0)
    assert numbers_of(table, "Column 1") == [2019, 1, 4]


def test_the_separator_can_be_set():
    assert numbers_of(read("a:b\nx:1.5\ny:2.5\n", separator=":"), "b") == [1.5, 2.5]
    assert numbers_of(read("1,5\n2,7\n3,1\n", separator="comma"), "Column 2") == [5, 7, 1]
    assert numbers_of(read("10 100\n20 200\n", separator="none")) == [10100, 20200]


def test_the_encoding_can_be_set():
    data = "βάρος\n1\n2\n".encode("cp1253")
    assert read_table(data, options=ReadOptions(encoding="cp1253")).columns == ("βάρος",)


def test_aligned_columns_are_not_thousands():
    table = read("Data:  Instrument   Resistance\n  1   196.305\n  1   196.124\n  2   196.189\n")
    assert numbers_of(table, "Resistance") == [196.305, 196.124, 196.189]


def test_tabs_and_spaces_may_be_mixed():
    table = read("a\tb c\n1\t2.5 3\n4.5 5\t6\n7\t8.5 9\n")
    assert numbers_of(table, "c") == [3, 6, 9]


@pytest.mark.parametrize("separator", [" ", ","])
def test_an_unclosed_quotation_mark_in_a_title_swallows_nothing(separator):
    text = '"Accuracy of\nsoftware", a paper\n"Part two\n\na,b\n1.5,2\n3.5,4\n5.5,7\n'
    assert numbers_of(read(text.replace(",", separator)), "b") == [2, 4, 7]


def test_stray_quotation_marks_that_swallow_rows_are_pointed_out():
    assert "runs over several lines" in warnings_of(read('x,n\n1,a\n2,"b\n3,c\n4,d"\n5,e\n'))


def test_rows_are_numbered_as_in_the_file():
    table = read('Title\n\nnote,x\n"two\nlines",1\nb,\nc,3\n')
    assert table.rows.tolist() == [4, 6, 7]
    assert table.sample("x").rows.tolist() == [4, 7]
    assert table.preview(2).index.tolist() == [4, 6]


def test_repeated_and_missing_names_are_told_apart():
    assert read("a,a,\n1,2,3\n4,5,6\n").columns == ("a", "a (2)", "Column 3")


def test_a_column_is_found_by_another_header_row_or_letter_case():
    table = read("Date,Gold,Oil\nCode,XAU,WTI\nUnit,USD,USD\n2024-01-01,1,2\n2024-01-02,3,4\n")
    assert table.sample("WTI").column == table.sample("oil ").column == "Oil"
    with pytest.raises(DataError, match='The columns are "Date", "Gold"'):
        table.sample("USD")


@pytest.mark.parametrize(
    "text",
    [
        "1.5 2 7 4 3",
        "1.5, 2, 7, 4 and 3",
        "1,5; 2; 7; 4; 3",
        "x <- c(1.5, 2, NA, 7, 4, 3)",
        "[1.5, 2, 7,\n 4, 3]",
        "[1] 1.5 2.0 7.0\n[4] 4.0 3.0",
        "1.5 2 7 4\n3",
        "mass\t1.5\t2\t7\t4\t3",
        "Data: 1.5 2 7 4 3",
        "1,5\n2\n\n7\n4\n3\n",
        "name\tx\r\na\t1.5\r\nb\t2\r\nc\t7\r\nd\t4\r\ne\t3",
    ],
)
def test_pasted_text(text):
    assert numbers_of(read_text(text)) == [1.5, 2, 7, 4, 3]


def test_a_group_called_n_is_no_count():
    assert numbers_of(read("smoker,x\nY,1\nY,4\nY,2\nN,8\nN,5\n")) == [1, 4, 2, 8, 5]


def test_a_first_row_that_happens_to_count_is_data():
    assert numbers_of(read("id,a,b\n1,2,3\n2,2.5,3\n3,2.2,3\n4,5.5,6\n"), "b") == [3, 3, 3, 6]


def test_a_span_of_years_below_the_years_is_no_observation():
    table = read("Year,x\n2019,1.5\n2020,1.2\n2021,1.7\n2019 to 2021,1.4\n")
    assert numbers_of(table) == [1.5, 1.2, 1.7]
    assert "not taken as data: row 5" in warnings_of(table)


def test_one_column_with_spaces_in_its_name_and_its_numbers():
    assert numbers_of(read("Annual income\n12 000\n35 500\n"), "Annual income") == [12000, 35500]


def test_a_stray_byte_does_not_spoil_utf8():
    table = read_table("Größe\n−2\n−4\n6".encode() + b"\xa0000\n")
    assert numbers_of(table, "Größe") == [-2, -4, 6000]


def test_a_late_change_of_notation_in_a_long_column_is_seen():
    table = read("x\n" + "1.25\n" * 500 + "-1.5\n" + "7.25\n" * 500)
    assert numbers_of(table) == [1.25] * 500 + [-1.5] + [7.25] * 500
