"""Which samples a request names, and the limits on them. Expected: counted from each table."""

import numpy as np
import pytest

from jbcore.analysis import Request, analyse
from jbcore.data import DataError, read_text
from jbcore.inference import plan as planning
from jbcore.inference.layout import Layout
from jbcore.inference.plan import Plan
from tests.inference.designs import table_of
from tests.inference.samples import NORMAL, SKEWED, compare, find

DATA = {"y": NORMAL[:12], "x": SKEWED[:12], "g": list("bbbbaaaacccc"), "n": [2, 0, 3, 1] * 3}
TABLE = table_of(DATA)


def plan_of(table=TABLE, **fields):
    return Plan(Layout(table), Request(**fields))


def names(plan):
    return [sample.description.name for sample in plan.samples]


def test_samples_are_named_by_what_sets_them_apart():
    assert names(plan_of(columns=["x", "y"])) == ["x", "y"]
    assert names(plan_of(columns="y", group_by="g")) == ["b", "a", "c"]
    both = plan_of(columns=["x", "y"], group_by="g", where="g!=c")
    assert names(both) == ["x: b", "x: a", "y: b", "y: a"]


def test_a_sample_has_the_rows_of_its_group_that_meet_the_conditions():
    plan = plan_of(columns="y", group_by="g", where="n>0")
    assert np.flatnonzero(plan.rows_of(plan.samples[1].description)).tolist() == [4, 6, 7]
    np.testing.assert_array_equal(plan.samples[1].take().values, NORMAL[[4, 6, 7]])
    whole = plan_of(columns="y", where="n>2")
    assert np.flatnonzero(whole.rows_of(whole.samples[0].description)).tolist() == [2, 6, 10]


@pytest.mark.parametrize(
    ("text", "columns", "expected", "named_by"),
    [
        (
            "name,a,b\nP,1.5,2\nQ,4.5,3\n,7.5,9\nP,2.5,1",
            None,
            ["P (row 2)", "Q", "row 4", "P (row 5)"],
            '"name"',
        ),
        ("a,b\n1.5,2\n4.5,3", None, ["row 2", "row 3"], "its place in the file"),
        ("id,a,b\n7,1.5,2\n8,4.5,3", None, ["7", "8"], '"id"'),
        ("id,a,b\n7,1.5,2\n8,4.5,3", ["id", "a"], ["row 2", "row 3"], "its place in the file"),
    ],
)
def test_rows_are_named_by_a_label_or_by_their_place(text, columns, expected, named_by):
    plan = plan_of(read_text(text), columns=columns, by_row=True)
    assert names(plan) == expected
    assert plan.remarks.notes[0].endswith(f"and is named by {named_by}.")


@pytest.mark.parametrize(
    ("limit", "needed", "fields", "cause"),
    [
        ("MAX_GROUPS", 3, {"columns": "y", "group_by": "g"}, "3 different values; the limit is 2 "),
        ("MAX_SAMPLES", 3, {"columns": "y", "group_by": "g"}, "the limit is 2 groups"),
        ("MAX_SAMPLES", 6, {"columns": ["y", "x"], "group_by": "g"}, "the limit is 2 groups"),
        ("MAX_SAMPLES", 9, {"by_row": True, "where": "n>0"}, "9 rows; the limit is 8 samples"),
        ("MAX_WRITTEN_OUT", 36, {"counts": "n", "factors": "g"}, "sum to 36 .* limit is 35"),
        ("MAX_WRITTEN_OUT", 24, {"counts": "n", "pool": True, "where": "g!=c"}, "sum to 24 "),
    ],
)
def test_a_limit_may_be_reached_but_not_passed(monkeypatch, limit, needed, fields, cause):
    monkeypatch.setattr(planning, limit, needed)
    assert plan_of(**fields).samples
    monkeypatch.setattr(planning, limit, needed - 1)
    with pytest.raises(DataError, match=cause):
        plan_of(**fields)


def test_pooled_groups_and_plain_frequency_tables_are_spared_those_limits(monkeypatch):
    monkeypatch.setattr(planning, "MAX_GROUPS", 1)
    monkeypatch.setattr(planning, "MAX_WRITTEN_OUT", 1)
    assert names(plan_of(columns="y", group_by="g", pool=True)) == ["y"]
    assert names(plan_of(columns="y", counts="n")) == ["y"]


def test_a_negative_count_does_not_offset_the_others(monkeypatch):
    monkeypatch.setattr(planning, "MAX_WRITTEN_OUT", 17)
    with pytest.raises(DataError, match="sum to 18 "):
        plan_of(table_of(DATA | {"n": [2, -9, 3, 1] * 3}), columns="y", counts="n", factors="g")


def test_groups_that_cannot_be_pooled_are_named_and_their_values_counted():
    y = [*NORMAL[:9], np.nan, 1, 2, 5, 5, 5]
    comparison = compare({"y": y, "g": list("aaabbbbbbbccddd")}, group_by="g", pool=True)
    finding = comparison.only()
    assert (finding.result.n, finding.result.n_missing) == (9, 6)
    assert finding.subject.not_pooled == ("c", "d")
    assert finding.subject.text.endswith('each group of "g", except "c" and "d")')
    assert [str(failure) for failure in comparison.untestable] == [
        'Not tested: "y" where "g" is "c". Pooling needs at least 3 values, not 2.',
        'Not tested: "y" where "g" is "d". Its values are constant, so they cannot be '
        "standardised.",
    ]


def test_a_group_whose_values_cannot_be_taken_is_left_out_of_the_pool():
    data = {"y": [*SKEWED[:8], -1, 2, 3], "g": list("aaaabbbbccc")}
    finding = find(data, group_by="g", pool=True, transform="log")
    assert (finding.result.n, finding.result.n_missing, finding.subject.not_pooled) == (
        8,
        0,
        ("c",),
    )


def test_pooling_one_sample_is_refused_with_the_reason():
    with pytest.raises(DataError, match=r"at least two .* Name the groups"):
        plan_of(columns="y", pool=True)
    with pytest.raises(DataError, match=r'at least two .* Not tested: "x"'):
        plan_of(table_of({"y": NORMAL, "x": [1.5] * 40}), pool=True)


def test_progress_counts_the_samples_that_are_done():
    done = []
    analyse(TABLE, Request(columns="y", group_by="g"), progress=done.append)
    assert done == [0, 1, 2]


@pytest.mark.parametrize(
    ("fields", "kind"),
    [
        ({}, "Values"),
        ({"factors": "g"}, "LinearModel"),
        ({"id": "g", "regressors": "x"}, "RepeatedMeasures"),
        ({"id": "g", "id_means": True}, "SubjectMeans"),
        ({"group_by": "g", "pool": True}, "PooledGroups"),
        ({"id": "g", "series": True}, "Autoregression"),
        ({"series": True, "garch": True}, "Garch"),
    ],
)
def test_each_request_gets_its_kind_of_analysis(fields, kind):
    assert type(plan_of(columns="y", **fields).samples[0].description.model).__name__ == kind
