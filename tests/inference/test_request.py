"""Which options combine, and what a request makes of them. Expected: the documented rules."""

import pytest

from jbcore.analysis import Request
from jbcore.data import DataError
from jbcore.inference.request import can_combine

OPTIONS = {
    "minus": "a",
    "where": "a>1",
    "counts": "n",
    "by_row": True,
    "group_by": "g",
    "pool": True,
    "factors": "f",
    "regressors": "x",
    "series": True,
    "garch": True,
    "id": "who",
    "repeated": True,
    "transform": "returns",
}
MODELS = ["factors", "regressors", "id", "repeated"]
# An option, those that it excludes, and the cause that the refusal names.
CLASHES = [
    ("pool", MODELS, "Pooling and a model"),
    ("pool", ["series", "garch"], "cannot be pooled"),
    ("counts", ["series", "garch", "transform"], "no order in time"),
    ("counts", ["id", "repeated"], "has no subjects"),
    ("garch", ["id"], "GARCH model of its own"),
    ("repeated", ["series", "garch", "minus"], "the columns are the measurements"),
    ("by_row", [*MODELS, "group_by", "counts", "minus"], "no column is left"),
]


def given(*names):
    return {name: OPTIONS[name] for name in names}


@pytest.mark.parametrize(("option", "excluded", "cause"), CLASHES)
def test_a_clash_is_refused_with_its_cause(option, excluded, cause):
    for other in excluded:
        with pytest.raises(DataError, match=cause):
            Request(**given(option, other))


def test_all_other_pairs_of_options_combine():
    clashes = [{option, other} for option, excluded, _ in CLASHES for other in excluded]
    for first in OPTIONS:
        for second in OPTIONS:
            combines = can_combine(given(first), **given(second))
            assert combines is ({first, second} not in clashes), (first, second)


@pytest.mark.parametrize(
    ("option", "needs_one_of", "cause"),
    [
        ({"order": 0}, ["series"], "An order needs"),
        ({"additive": True}, MODELS, "Only factors"),
        ({"raw_regressors": True}, ["regressors"], "no regressors"),
        ({"id_means": True}, ["id", "repeated"], "need subjects"),
        ({"transform_first": True}, ["where", "group_by"], "rows to choose"),
        ({"seed": 0}, [*MODELS, "pool"], "for a simulated p-value"),
        ({"replications": 99}, [*MODELS, "pool"], "for a simulated p-value"),
    ],
)
def test_an_option_needs_something_to_act_on(option, needs_one_of, cause):
    with pytest.raises(DataError, match=cause):
        Request(**option)
    assert {name for name in OPTIONS if can_combine(option, **given(name))} == set(needs_one_of)


def test_a_time_series_has_no_seed_and_no_subjects_means():
    assert not can_combine(given("regressors", "series"), seed=1)
    with pytest.raises(DataError, match="no time series"):
        Request(id="who", id_means=True, series=True)


@pytest.mark.parametrize(
    ("field", "least", "needs"),
    [("replications", 19, "pool"), ("seed", 0, "pool"), ("order", 0, "series")],
)
def test_counts_are_whole_and_have_a_least_value(field, least, needs):
    assert repr(getattr(Request(**given(needs), **{field: float(least)}), field)) == str(least)
    for bad in (least - 1, least + 0.5):
        with pytest.raises(ValueError, match=field):
            Request(**given(needs), **{field: bad})


def test_names_become_tuples_without_repeats():
    request = Request(columns=["b", 2020, "b"], group_by="sex", factors=None, where=["a>1"])
    assert (request.columns, request.group_by) == (("b", "2020"), ("sex",))
    assert (request.factors, request.where, Request().columns) == ((), ("a>1",), None)


def test_an_unknown_transform_is_refused():
    with pytest.raises(DataError, match='no transform "cube"'):
        Request(transform="cube")


MODEL = {"factors": "f", "additive": True, "regressors": "x", "raw_regressors": True, "seed": 3}
RETURNS = {"transform": "returns", "transform_first": True, "where": "a>1", "group_by": "g"}


@pytest.mark.parametrize(
    ("fields", "changes", "dropped"),
    [
        (MODEL, {"columns": "y", "replications": 99}, []),
        (MODEL, {"factors": ()}, ["additive"]),
        (MODEL, {"regressors": ()}, ["raw_regressors"]),
        (MODEL | {"replications": 99}, {"series": True}, ["seed", "replications"]),
        (RETURNS, {"where": ()}, []),
        (RETURNS, {"group_by": ()}, []),
        (RETURNS, {"where": (), "group_by": ()}, ["transform_first"]),
        (RETURNS, {"transform": "log"}, ["transform_first"]),
    ],
)
def test_a_change_drops_just_the_options_that_fall_idle(fields, changes, dropped):
    kept = {name: value for name, value in (fields | changes).items() if name not in dropped}
    assert Request(**fields).changed(**changes) == Request(**kept)
