"""What several samples share is said once, and the rest with the names of those it concerns."""

from types import SimpleNamespace

import numpy as np
import pytest

from jbcore.analysis import Comparison, Request, analyse
from jbcore.data import read_text
from jbcore.inference.cautions import Caution, NextStep
from jbcore.inference.verdicts import verdicts
from jbcore.report import remarks
from jbcore.report.next_steps import step_text
from jbcore.report.reading import reading_notes, reading_warnings
from tests.inference.samples import NORMAL, SKEWED, caution, compare, diagnosed

COLUMNS = dict.fromkeys("abc", SKEWED)


def shared(*cautions, data=COLUMNS, **fields):
    """The shared cautions of samples that have just these, a list for each."""
    pairs = zip(compare(data, **fields).findings, cautions, strict=True)
    findings = tuple(diagnosed(finding, cautions=tuple(own)) for finding, own in pairs)
    return remarks.shared_cautions(verdicts(Comparison(findings)))


@pytest.mark.parametrize(
    ("count", "text"), [(1, '"a": Found here.'), (2, '"a" and "b": Found.'), (3, "Found.")]
)
def test_a_caution_names_its_samples_and_keeps_its_numbers_only_for_one(count, text):
    assert [each.text for each in shared(*[[caution()]] * count, *[[]] * (3 - count))] == [text]


def test_doubts_come_first_and_then_second_opinions():
    found = [Caution("ties", "t", "t"), Caution("second-opinion", "s", "s"), caution("groups")]
    assert [each.kind for each in shared(found, [], [])] == ["groups", "second-opinion", "ties"]


def offering(column, *transforms):
    steps = (NextStep(name, Request(columns=column, transform=name)) for name in transforms)
    return [caution(next_steps=tuple(steps))]


def test_a_shared_step_works_for_each_sample_and_changes_no_sound_column():
    a, b, c = offering("a", "sqrt", "log"), offering("b", "log"), offering("c", "log", "sqrt")
    assert shared(a, [], [])[0].next_steps == a[0].next_steps
    assert shared(a, b, [])[0].next_steps == ()
    assert shared(a, b, data=dict.fromkeys("ab", SKEWED))[0].next_steps[0].request.columns is None
    assert shared(a, b, c)[0].next_steps == (NextStep("log", Request(transform="log")),)


def test_a_caution_without_a_shared_step_says_where_the_samples_own_steps_are():
    a, b, none = offering("a", "log"), offering("b", "log"), [caution()]
    hint = "Look at a sample by itself for its next step."
    assert shared(a, b, [])[0].text.endswith(hint)
    assert shared(a, none, none)[0].text.endswith(hint)
    assert hint not in shared(a, [], [])[0].text
    assert hint not in shared(none, none, [])[0].text


def test_a_step_for_some_rows_is_offered_for_all():
    rows = {f"v{i}": [value] * 3 for i, value in enumerate(SKEWED)}
    offer = offering(None, "log")
    assert shared(offer, offer, [], data=rows, by_row=True)[0].next_steps == offer[0].next_steps


def test_notes_on_the_analysis_name_their_samples_unless_they_concern_all():
    data = {"a": NORMAL, "b": [np.nan, *NORMAL[1:]], "x": SKEWED}
    assert remarks.analysis_notes(
        compare(data, columns=["a", "b"], where="x>0", series=True, order=0)
    ) == [
        '40 of 40 rows remain where "x" > 0.',
        '"a": The order, 0, was given; 40 values gave 40 shocks.',
        '"b": The order, 0, was given; 39 values gave 39 shocks.',
    ]


def test_failures_with_one_reason_share_a_line():
    comparison = compare({"y": NORMAL[:7], "g": list("aabbccc")}, group_by="g")
    two, _, three = (failure.problem for failure in comparison.untestable)
    assert remarks.failures(comparison) == [
        f'Not tested: "a" and "b". {two}',
        f'Not tested: "y" where "g" is "c". {three}',
    ]
    assert remarks.failures(Comparison((), comparison.untestable, "Try this.")) == ["Try this."]


@pytest.mark.parametrize(
    ("new", "flags"),
    [
        (Request(group_by="g", pool=True), "--pool"),
        (Request(), "leave out --group-by g"),
        (Request(factors="g"), "--factor g, in place of --group-by g"),
    ],
)
def test_a_step_names_the_flags_to_add_and_to_drop(new, flags):
    assert step_text(NextStep("Go on", new), Request(group_by="g")) == f"Go on: {flags}"


def read(*rows):
    table = read_text(
        "\n".join(["a;b;c", *rows, *(f"{v:.2f};{v:.3f};{v:.4f}" for v in NORMAL[:9])])
    )
    return table, analyse(table, Request())


@pytest.mark.parametrize(
    ("rows", "notes"),
    [
        ([], []),
        (["n/a;1.5;1.5"], ['"a": 1 cell left out for being marked as missing ("n/a"): row 2.']),
        (
            ["n/a;n/a;1.5", "1.5;n/a;1.5"],
            ['Cells left out for being marked as missing: 1 in "a" and 2 in "b".'],
        ),
        (["<1;1.5;1.5"], []),  # That gets a warning.
    ],
)
def test_cells_left_out_get_a_line_for_each_reason(rows, notes):
    table, comparison = read(*rows)
    assert reading_notes(table, comparison) == [*table.description, *notes]
    assert reading_notes(table, None) == list(table.description)


def test_notes_of_one_kind_on_several_samples_share_a_line():
    table = read_text("a;b;c\n" + "\n".join(f"{v:.2f} kg;{v:.3f} cm;{v:.4f}" for v in SKEWED[:9]))
    (note,) = table.sample("a").notes
    assert reading_notes(table, analyse(table, Request()))[-1] == f'"a": {note} Likewise in "b".'
    assert reading_notes(table, analyse(table, Request(columns="a")))[-1] == note


def test_warnings_on_the_reading_name_their_sample():
    table, comparison = read("<1;1.5;1.5")
    expected = [f'"a": {text}' for text in table.sample("a").warnings]
    assert (
        reading_warnings(table, comparison) == reading_warnings(None, comparison) == expected != []
    )
    assert reading_warnings(table, None) == []


def test_a_sign_that_chance_would_give_in_the_family_is_not_shared():
    assert (
        shared([caution(pvalue=0.5)], [], data=dict.fromkeys("ab", NORMAL))[0].kind
        == "little-power"
    )


@pytest.mark.parametrize(
    ("platform", "name", "flags"),
    [
        ("linux", "it's", """--group-by 'it'"'"'s'"""),
        ("linux", "=a", "--group-by '=a'"),
        ("win32", "it's", "--group-by 'it''s' (quoted for PowerShell)"),
        ("win32", "g", "--group-by g"),
    ],
)
def test_a_step_is_quoted_for_the_system_that_shows_it(monkeypatch, platform, name, flags):
    monkeypatch.setattr("jbcore.report.next_steps.sys", SimpleNamespace(platform=platform))
    assert step_text(NextStep("Go", Request(group_by=name)), Request()) == f"Go: {flags}"
    assert step_text(NextStep("Go", Request()), Request(group_by=name)) == f"Go: leave out {flags}"


def test_warnings_on_the_whole_file_are_passed_on():
    table = read_text("a,b\n1.5,2\n2.5,3\n3.5,1,9\n0.5,7\n1.1,4\n2.2,6")
    assert reading_warnings(table, None) == list(table.warnings) != []
