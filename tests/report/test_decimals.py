import html

from jbcore.report.decimals import indents, on_decimal_point, padded_right

DIGIT, COMMA, SPACE = "\u2007", "\u2008", "\xa0"


def test_each_missing_character_gets_a_blank_of_its_own_width():
    expected = {
        "12,346": SPACE,
        "5.430": 4 * DIGIT + COMMA + SPACE,
        "−0.5": 3 * DIGIT + COMMA + SPACE,
        "≈ 0.03": 3 * DIGIT + COMMA,
        "< 0.001": 3 * DIGIT + COMMA,
        "1.2e-9": 4 * DIGIT + COMMA + SPACE,
        "12.4% (2.1 to 2.7)": 3 * DIGIT + COMMA + SPACE,
        "out of reach": "",
    }
    assert indents(list(expected)) == list(expected.values())


def test_a_column_of_words_is_left_alone_but_blank_cells_do_not_make_one():
    assert indents(["1 a", "100 b", "c", "d", "e"]) == [""] * 5
    assert indents(["1", "100", "–", "", ""]) == [2 * DIGIT, "", "", "", ""]


def test_cells_are_escaped_before_they_are_padded():
    rows = [["<b>", "p"], ["-a", "< 0.1"], ["&", "-2"]]
    assert on_decimal_point(rows, html.escape) == [
        ["&lt;b&gt;", "p"],
        ["-a", "&lt; 0.1"],
        ["&amp;", SPACE + "−2"],
    ]
    assert on_decimal_point(rows[:1]) == rows[:1]


def test_cells_aligned_to_the_right_get_blanks_for_a_missing_point_and_missing_digits():
    point, digit = "\u2008", "\u2007"
    assert padded_right(["1.25", "10.5", "7"]) == ["1.25", f"10.5{digit}", f"7{point}{digit * 2}"]
    assert padded_right(["1.5", "7"]) == ["1.5", f"7{point}{digit}"]
    assert padded_right(["12", "7"]) == ["12", "7"]


def test_a_column_of_blanks_needs_no_indent():
    assert indents(["", ""]) == ["", ""]
