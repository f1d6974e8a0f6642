"""Ways of writing numbers and missing values. The expected values are the ones spelled out."""

import pytest

from jbcore.data import DataError, read_text
from tests.data.specimens import numbers_of, read, warnings_of


def column(*cells, separator="\t", **options):
    rows = (f"case {i}{separator}{cell}\n" for i, cell in enumerate(cells))
    return read(f"name{separator}x\n" + "".join(rows), **options)


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("1,234,567.5", 1234567.5), ("1.234.567,5", 1234567.5), ("1 234 567,5", 1234567.5),
        ("1’234’567.5", 1234567.5), ("12,34,567", 1234567), ("0,123", 0.123), (".5", 0.5),
        ("5.", 5), ("+5", 5), ("−1.5", -1.5), ("(1,234.50)", -1234.5), ("($12.50)", -12.5),
        ("-$12.50", -12.5), ("12.5-", -12.5), ("R$ 1.234,50", 1234.5), ("12,- €", 12),
        ("-1.71%", -1.71), ("1.1K", 1100), ("103.42M", 103_420_000), ("2.5B", 2.5e9),
        ("£1.2m", 1.2e6), ("1.8m", 1.8), ("12.3 p", 12.3), ("12.3 (e)", 12.3), ("12.3**", 12.3),
        ("1.5E-3", 0.0015), ("1,5E+03", 1500), ("1.5D+03", 1500), ("21.5 °C", 21.5),
        ("1.5 kg", 1.5), ("1.5km", 1.5), ("1.5 MPa", 1.5), ("1,5 Mio. €", 1.5e6), ("15 Kč", 15),
        ("５．６", 5.6),
    ],
)  # fmt: skip
def test_notation(cell, value):
    assert numbers_of(column(cell, cell, cell), "x") == [value] * 3


def test_m_is_a_million_beside_other_such_letters():
    assert numbers_of(column("1.2m", "900k", "1.1bn")) == [1.2e6, 9e5, 1.1e9]


def test_a_letter_that_may_be_a_unit_is_doubted():
    assert "If the letter is a unit" in warnings_of(column("293 K", "295 K", "301 K"))


@pytest.mark.parametrize(
    ("cell", "reason", "warns"),
    [
        ("", "empty", False),
        ("NA", "marked as missing", False),
        (": c", "marked as missing", False),
        ("#DIV/0!", "a spreadsheet error", False),
        ("#WERT!", "a spreadsheet error", False),
        ("-", "a dash", True),
        ("<0.5", "only a bound", True),
        ("2,5", "written with another decimal mark", True),
        ("2.5 g", "in another unit", True),
        ("1O.5", "not a number", True),
        ("1.2.3", "not a number", True),
    ],
)
@pytest.mark.parametrize("place", [0, 2, 4])
def test_a_cell_left_out_is_reported_with_its_row(cell, reason, warns, place):
    cells = ["1.5 kg", "2.25 kg", "7.5 kg", "4.75 kg"]
    cells.insert(place, cell)
    sample = column(*cells).sample("x")
    assert sample.values.tolist() == [1.5, 2.25, 7.5, 4.75]
    assert [(group.reason, group.rows) for group in sample.left_out] == [(reason, (place + 2,))]
    assert (sample.n_missing, bool(sample.warnings)) == (1, warns)


def test_a_mistyped_last_number_is_no_footer():
    assert '"1O"' in warnings_of(read_text("12\n11\n14\n13\n1O"))


def test_an_ambiguous_comma_is_named_and_can_be_set():
    cells = ("1,234", "2,345", "987")
    assert numbers_of(column(*cells)) == [1234, 2345, 987]
    assert '"1,234" can be read in two ways' in warnings_of(column(*cells))
    assert numbers_of(column(*cells, decimal="comma")) == [1.234, 2.345, 987]
    assert not warnings_of(column(*cells, decimal="comma"))


def test_another_column_settles_the_decimal_mark():
    table = read("a;b\n1.234;1,5\n2.345;2,5\n4.100;3\n")
    assert numbers_of(table, "a") == [1234, 2345, 4100]
    assert not warnings_of(table, "a")


def test_one_cell_far_down_settles_the_decimal_mark():
    table = column(*["1,250"] * 20_000, "7,5")
    assert numbers_of(table)[-2:] == [1.25, 7.5]


def test_a_suspicious_code_is_kept_until_it_is_declared():
    cells = ("-999", "1.5", "2.5", "-999.0", "4.5")
    assert numbers_of(column(*cells)) == [-999, 1.5, 2.5, -999, 4.5]
    assert "-999 occurs 2 times" in warnings_of(column(*cells))
    assert numbers_of(column(*cells, missing=("-999",))) == [1.5, 2.5, 4.5]


@pytest.mark.parametrize(
    ("note", "kept"),
    [
        ("Missing values are coded as -7", [3, 5]),
        ("-7 = missing", [3, 5]),
        ("Missing values: 3", [3, -7, 5]),
    ],
)
def test_codes_that_the_file_declares(note, kept):
    assert numbers_of(read(f"{note}\n\nname;x\na;3\nb;-7\nc;5\n")) == kept


def test_words_can_be_declared_missing():
    table = column("absent", "absent", "absent", "1", "2", missing=("absent",))
    assert (numbers_of(table), warnings_of(table)) == ([1, 2], "")


@pytest.mark.parametrize("cell", ["inf", "-Infinity", "1e999"])
def test_infinity_is_refused_by_row(cell):
    with pytest.raises(DataError, match="infinite in row 3"):
        column("1", cell, "2").sample("x")
