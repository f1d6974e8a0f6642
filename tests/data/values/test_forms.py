"""Units, flags, durations and missing codes. The expected values are the ones spelled out."""

import numpy as np
import pytest

from jbcore.data import read_table
from tests.data.formats.writers import X
from tests.data.specimens import numbers_of, read, warnings_of

HALVES = [x + 0.5 for x in X]


def alone(name, cells):
    return read("\n".join([name, *map(str, cells)]))


def beside_labels(name, cells):
    return read(f"who;{name}\n" + "".join(f"{chr(65 + i)};{c}\n" for i, c in enumerate(cells)))


both_layouts = pytest.mark.parametrize("table_of", [alone, beside_labels])


@both_layouts
@pytest.mark.parametrize(
    "form",
    [
        "{}.5秒", "{},5 Sekunden", "{}.5 кг", "{}.5 mg/dL", "{}.5 m2", "{}.5 s", "฿{}.5", "Rp {},5",
        "pH {}.5", "[{}.5]", "np.float64({}.5)", "{}.5#",
    ],
)  # fmt: skip
def test_the_same_unit_or_wrapping_on_every_cell_is_dropped(table_of, form):
    table = table_of("v", map(form.format, X))
    assert (numbers_of(table, "v"), warnings_of(table)) == (HALVES, "")


@pytest.mark.parametrize("form", ["Site {}", "Q{}", "#{}", "AB-{}.5", "{}.png", "{} May"])
def test_numbered_labels_remain_labels(form):
    table = read("g;x\n" + "".join(f"{form.format(x)};{x}.5\n" for x in X))
    assert table.numeric_columns == ("x",)


@both_layouts
@pytest.mark.parametrize(
    ("unit", "stray"),
    [
        (" ms", "1.4 s"), (" s", "300 ms"), ("秒", "1分"), (" days", "2 weeks"), ("", "595nm"),
        ("", "163 lbs"), ("", "163 (lb)"), ("", "1.4 s"), ("", "298K"), ("", "50%"), ("", "3 ft"),
    ],
)  # fmt: skip
def test_a_cell_in_another_unit_is_left_out_with_a_warning(table_of, unit, stray):
    table = table_of("v", [*(f"{x}{unit}" for x in X), stray])
    assert numbers_of(table, "v") == X
    assert stray in warnings_of(table)


def test_the_unit_that_the_name_gives_costs_no_value_and_no_warning():
    table = alone("weight (kg)", [*X[:-1], "14 kg"])
    assert (numbers_of(table), warnings_of(table)) == (X, "")


def test_a_plural_is_the_same_unit():
    assert numbers_of(alone("wait", ["1 day", "2 days", "7 days", "4 days"])) == [1, 2, 7, 4]


@pytest.mark.parametrize("form", ["{}K", "{} M", "{}m", "({})"])
def test_a_form_with_two_meanings_gets_a_warning(form):
    assert form.format(2) in warnings_of(alone("v", map(form.format, X)))


@pytest.mark.parametrize(("name", "form"), [("Volume", "{}M"), ("v", "${}M"), ("v (m)", "{}m")])
def test_no_warning_is_given_that_the_file_answers(name, form):
    assert warnings_of(alone(name, map(form.format, X))) == ""


@pytest.mark.parametrize("flag", ["#", "*", " ?", "†", " p", " (e)", "[12]", "E"])
def test_a_flag_costs_no_value(flag):
    table = alone("sun", [f"{x}.0{flag * (x > 5)}" for x in X])
    assert (numbers_of(table), warnings_of(table)) == (X, "")


@both_layouts
@pytest.mark.parametrize(
    ("form", "offset", "scale"),
    [
        ("1:{:02}.25", 60.25, 1), ("1:{:02},25", 60.25, 1), ("2:{:02}:37", 7237, 60),
        ("125:{:02}:00", 450_000, 60), ("-0:{:02}.0", 0, -1), ("1h {}m 3s", 3603, 60),
        ("PT{}M3S", 3, 60), ("1 days 00:00:{:02}.5", 86_400.5, 1), ("1'{:02}\"", 60, 1),
        ("-1 day, 23:59:{:02}", -60, 1),
    ],
)  # fmt: skip
def test_durations_are_tested_in_seconds(table_of, form, offset, scale):
    sample = table_of("time", map(form.format, X)).sample("time")
    assert (sample.values.tolist(), sample.warnings) == ([offset + scale * x for x in X], ())
    assert "in seconds" in sample.notes[0]


def test_durations_may_be_written_to_different_lengths():
    assert numbers_of(alone("t", ["58.3", "1:01.2", "59.9", "57.1"])) == [58.3, 61.2, 59.9, 57.1]
    assert numbers_of(alone("t", ["59:10", "1:01:02", "57:10"])) == [3550, 3662, 3430]


def test_two_parts_are_minutes_and_seconds_unless_the_name_says_hours():
    cells = ["7:30", "6:45", "8:10"]
    assert numbers_of(alone("sleep (h:mm)", cells)) == [27_000, 24_300, 29_400]
    assert numbers_of(alone("sleep", cells)) == [450, 405, 490]
    assert "hours and minutes" in warnings_of(alone("sleep", cells))


def test_a_time_of_day_is_tested_only_when_asked_for():
    rows = (f"2024-01-01,10:{x:02}:00,2:{x:02}:37,{x}.5\n" for x in X)
    table = read("date,time,finish,x\n" + "".join(rows))
    assert table.numeric_columns == ("finish", "x")
    assert numbers_of(table, "time") == [36_000 + 60 * x for x in X]


def suspected(values):
    return [float(w.split()[2]) for w in alone("v", values).sample("v").warnings]


@pytest.mark.parametrize(
    ("values", "codes"),
    [
        ([100 + x for x in X], [-200] * 3),
        (X, [5000, 5000]),
        ([100 + x for x in X], [0, 0]),
        (np.random.default_rng(0).lognormal(5, 0.8, 300).round(), [-200] * 20),
        ([1, 2, 3, 4, 5] * 4, [9, 9]),
        ([1, 2, 3, 4, 5] * 4, [98, 98, 99]),
        (X, [-999, 999]),
        ([18, 25, 33, 47, 90], [-1] * 3),
    ],
)
def test_a_value_repeated_far_outside_the_rest_is_flagged(values, codes):
    assert suspected([*codes, *values]) == sorted(set(codes))


@pytest.mark.parametrize(
    "values",
    [
        [-9, -9, -7, -8, -4, 0, 3, -5],
        [-9, -3, -2, -4, 0, 1],
        [*X, 14],
        [0, 1, 10] * 4,
        [0] * 20 + [4.5, 5, 6.25, 7, 8],
        [0.4758801] * 3 + [0.01, 0.02, 0.03, 0.05],
        [-1, 0, 1, 2, 3, 4] * 3,
        [95, 99, 97, 99, 92, 98, 90, 96, 94],
    ],
)
def test_an_ordinary_value_is_not(values):
    assert suspected(values) == []


def test_rounded_and_skewed_samples_are_rarely_flagged():
    rng = np.random.default_rng(1)
    draws = [rng.normal(0, 5, (100, 40)), rng.lognormal(2, 1, (100, 40)), rng.poisson(3, (100, 40))]
    table = read_table(np.concatenate(draws).round().T)
    assert sum(bool(table.sample(name).warnings) for name in table.columns) <= 3


@pytest.mark.parametrize(
    ("note", "mark"),
    [
        ("M = missing", "M"),
        ("Missing data is marked by ---.", "---"),
        ("Symbols: - not available; 0 nil", "-"),
        ("'x' means not measured", "x"),
        ("Missing values are tagged with -200 value.", "-200"),
    ],
)
def test_a_mark_that_a_note_names_is_missing_without_a_warning(note, mark):
    table = read(f"{note}\n\nwho\tv\n" + "".join(f"a\t{c}\n" for c in [2, mark, 3, mark, mark, 7]))
    assert (numbers_of(table, "v"), warnings_of(table)) == ([2, 3, 7], "")


@pytest.mark.parametrize("note", ["- nil; .. not available", "Missing data - see the annex"])
def test_a_dash_that_no_note_calls_missing_keeps_its_warning(note):
    assert "dash" in warnings_of(read(f"{note}\n\nwho\tv\na\t2\nb\t-\nc\t7\n"))


def test_the_gravest_warning_comes_first():
    cells = ["-", *(100 + x for x in X), -200, -200]
    table = read("who,v\n" + "".join(f"a,{c}\n" for c in cells) + "Total,653\n", sheet="S")
    ranked = table.warnings_around(table.sample("v").warnings)
    assert [text[:12] for text in ranked] == [
        "The value -2",
        "1 cell left ",
        "Left out as ",
        "This kind of",
    ]


@pytest.mark.parametrize(
    ("unit", "other"),
    [("m2", "m3"), ("cm-1", "cm-2"), ("l/100km", "l/200km"), ("m/s^2", "m/s^3"), ("°C", "K")],
)
def test_a_unit_is_told_from_one_of_like_shape(unit, other):
    table = beside_labels("x", [f"77.5 {other}", *(f"{x} {unit}" for x in HALVES)])
    assert numbers_of(table, "x") == HALVES
    assert f'another unit ("77.5 {other}")' in warnings_of(table, "x")
    assert f'"{unit}" was dropped' in " ".join(table.sample("x").notes)


def test_a_raised_digit_is_a_footnote_only_after_decimals():
    assert numbers_of(beside_labels("x", [*HALVES, "7.25¹", "10²"]), "x") == [*HALVES, 7.25]
    cells = [*HALVES, "7.25<sup>1</sup>", "10<sup>2</sup>"]
    page = "<table><tr><th>x" + "".join(f"<tr><td>{cell}" for cell in cells) + "</table>"
    assert numbers_of(read(page), "x") == [*HALVES, 7.25]


def test_a_flag_does_not_cost_a_duration():
    table = beside_labels("lap", ["1:23.4", "1:20.0*", "1:31.5", "1:25.0#"])
    assert (numbers_of(table, "lap"), warnings_of(table, "lap")) == ([83.4, 80, 91.5, 85], "")


@pytest.mark.parametrize(
    ("note", "code", "kept"),
    [
        ("555 = missing", 555, []),
        ("Note: 0 = not measured", 0, []),
        ("sex: 1 = male, 2 = female, 3 = missing", 3, [3]),
    ],
)
def test_a_note_may_equate_any_number_with_missing(note, code, kept):
    table = read(f"# {note}\nx\n" + "".join(f"{x}\n" for x in [code, *HALVES]))
    assert numbers_of(table, "x") == kept + HALVES


@pytest.mark.parametrize(
    ("values", "flagged"),
    [
        ([10, 9, 0, 8, 10, 7, 9, 0, 10, 8, 9, 10], False),
        ([0, 210, 0, 185, 0, 240, 199, 0, 0, 222], False),
        ([0, 1013, 0, 1009, 0, 1021, 998, 1004], True),
    ],
)
def test_zeros_are_codes_only_where_none_is_unlikely(values, flagged):
    assert ("code for missing" in warnings_of(beside_labels("x", values), "x")) == flagged


def test_a_time_limit_that_many_reach_is_no_code():
    assert warnings_of(beside_labels("x", [60, 5.5, 60, 35, 60, 21, 60, 12.5, 60, 28]), "x") == ""


@pytest.mark.parametrize(
    ("times", "step"),
    [
        (["09:30", "09:15", "09:00", "08:45"], -1),
        (["00:15", "00:00", "23:45", "23:30"], -1),
        (["23:30", "23:45", "00:00", "00:15"], 1),
    ],
)
def test_falling_times_of_day_run_from_newest_to_oldest(times, step):
    values = [5, 2, 9, 4]
    table = read("time,x\n" + "".join(f"{t},{x}\n" for t, x in zip(times, values, strict=True)))
    assert numbers_of(table, "x") == values[::step]
    assert ("taken as the newest" in warnings_of(table, "x", "differences")) == (step < 0)
