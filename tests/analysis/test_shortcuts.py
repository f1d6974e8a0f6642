"""Each shortcut makes the request that it stands for, and a comparison gives up its findings."""

import io

import numpy as np
import pytest

from jbcore import analysis
from jbcore.analysis import Request, Verdict, analyse
from jbcore.core.storage import TableError
from jbcore.data import DataError
from tests.inference.designs import table_of
from tests.inference.samples import HEAVY, NORMAL, SKEWED, compare, find

TABLE = table_of({"y": SKEWED, "dose": 5 + NORMAL[::-1], "g": list("ab") * 20})


def asked(found):
    return getattr(found, "findings", [found])[0].subject.request


def test_the_shortcuts_for_columns_and_groups():
    assert asked(analysis.analyse_column(TABLE)) == Request(columns=TABLE.default_column)
    for name in ("y", "dose"):
        assert asked(analysis.analyse_column(TABLE, name, "log")) == Request(
            columns=name, transform="log"
        )
    assert asked(analysis.analyse_columns(TABLE)) == Request()
    assert asked(analysis.analyse_columns(TABLE, ["y"], "log")) == Request(
        columns="y", transform="log"
    )
    assert asked(analysis.analyse_groups(TABLE, "y", "g", "log")) == Request(
        columns="y", group_by="g", transform="log"
    )


def test_the_shortcut_for_residuals():
    plain = Request(columns="y", regressors="dose", replications=99, seed=0)
    assert asked(analysis.analyse_residuals(TABLE, "y", "dose", replications=99)) == plain
    found = analysis.analyse_residuals(
        TABLE, "y", ["dose"], "log", transform_regressors=False, replications=99, seed=3
    )
    assert asked(found) == plain.changed(transform="log", raw_regressors=True, seed=3)
    with pytest.raises(DataError, match="at least one regressor"):
        analysis.analyse_residuals(TABLE, "y", [])


@pytest.mark.parametrize("settings", [(), (0.07,), (0.07, "ALM")])
def test_the_cautions_are_those_of_the_verdict_at_the_same_settings(settings):
    finding = find(HEAVY)
    assert analysis.cautions(finding, *settings) == [
        each.text for each in Verdict(finding, *settings).cautions
    ]


def test_only_gives_the_one_finding_or_says_why_there_is_none():
    flat = [1.5] * 40
    assert compare({"y": NORMAL, "flat": flat}).only().subject.column == "y"
    with pytest.raises(DataError, match="Logs need"):
        compare({"y": NORMAL}, transform="log").only()
    with pytest.raises(ValueError, match="2 samples were tested"):
        compare({"y": NORMAL, "x": SKEWED, "flat": flat}).only()
    with pytest.raises(ValueError, match="0 samples were tested"):
        compare({"a": flat, "b": flat}).only()


def test_a_comparison_prints_its_findings_and_then_its_failures():
    flat = [1.5] * 40
    text = str(compare({"flat": flat, "y": NORMAL}))
    assert text.startswith('Jarque-Bera test of "y"')
    assert text.splitlines()[-1] == str(compare({"flat": flat}))
    assert str(compare({"flat": flat})).startswith('Not tested: "flat".')


def test_the_hint_to_test_by_row_is_advice_if_nothing_was_tested_and_else_a_warning():
    def wide(rows):
        return {f"v{i}": np.roll(NORMAL, i)[:rows] for i in range(20)}

    assert "--by-row" in compare(wide(3)).advice
    assert compare(wide(3), columns="v1").advice == ""
    tested = compare(wide(4))
    assert (tested.advice, tested.findings[0].sample.warnings) == (
        "",
        (compare(wide(3)).advice.replace("3", "4"),),
    )
    assert compare(wide(4), by_row=True).findings[0].sample.warnings == ()


def test_a_finding_keeps_what_was_said_of_the_request_the_sample_and_the_fit():
    data = {"y": [-999, np.nan, *NORMAL[2:]], "x": [*SKEWED[:39], -999]}
    finding = find(data, where=["x>0", "x<99"], series=True, order=0)
    assert [note.split(" ")[:2] for note in finding.remarks[:2]] == [
        ["39", "of"],
        ["The", "order,"],
    ]
    assert [text.startswith('"x"') for text in finding.sample.warnings] == [True, False]
    assert find(data).result.n_missing == 1


def test_damaged_tables_stop_the_whole_analysis(monkeypatch):
    def fail(values):
        raise TableError("damaged")

    monkeypatch.setattr("jbcore.inference.models.values.jb_test", fail)
    with pytest.raises(TableError):
        analyse(TABLE, Request())


def test_results_print_on_a_console_without_unicode(monkeypatch):
    monkeypatch.setattr("sys.stdout", io.TextIOWrapper(io.BytesIO(), encoding="ascii"))
    comparison = compare({"α": NORMAL, "β": [1.5] * 40})
    for shown in (comparison, comparison.only().subject, comparison.untestable[0]):
        assert str(shown).isascii()
