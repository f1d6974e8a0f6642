"""Subjects with two rows each, and subjects' means. Expected: NumPy, and statsmodels' residuals."""

import numpy as np
import pandas as pd
import pytest
from statsmodels.formula.api import ols

from tests.inference.samples import NORMAL, SKEWED, compare, find

FIRST, CHANGE = NORMAL[:12], SKEWED[:12]
SUBJECTS = pd.DataFrame(
    {
        "who": list("ABCDEFGHIJKL"),
        "arm": list("aab") * 4,
        "sex": list("fm") * 6,
        "age": NORMAL[20:32],
    }
)


def pairs(earlier="before", later="after"):
    """The later rows come first, so that the order of the file cannot pass for that in time."""
    rows = SUBJECTS.assign(y=FIRST + CHANGE, when=later), SUBJECTS.assign(y=FIRST, when=earlier)
    return pd.concat(rows, ignore_index=True)


@pytest.mark.parametrize(
    ("earlier", "later", "part", "words"),
    [
        ("before", "after", "factors", '"after" minus "before"'),
        ("visit 2", "visit 10", "factors", '"visit 10" minus "visit 2"'),
        (0.5, 2.5, "regressors", '"when" = 2.5 minus "when" = 0.5'),
    ],
)
def test_a_pair_is_the_later_value_minus_the_earlier(earlier, later, part, words):
    finding = find(pairs(earlier, later), id="who", **{part: "when"})
    np.testing.assert_allclose(finding.sample.values, CHANGE)
    assert finding.subject.text == f'the differences of "y" within each "who" ({words})'
    assert (finding.replications, finding.sample.notes, finding.subject.noun) == (
        0,
        (),
        "difference",
    )


def test_two_columns_are_the_second_named_minus_the_first_whatever_their_names():
    data = {"before": FIRST, "after": FIRST + CHANGE}
    for columns, sign in [(["before", "after"], 1), (["after", "before"], -1)]:
        finding = find(data, columns=columns, repeated=True)
        np.testing.assert_allclose(finding.sample.values, sign * CHANGE)
        assert finding.subject.text.endswith(f'("{columns[1]}" minus "{columns[0]}")')


@pytest.mark.parametrize(
    ("fields", "formula"),
    [
        ({"factors": ["arm", "when"]}, "arm"),
        ({"factors": ["when", "arm", "sex"]}, "arm * sex"),
        ({"factors": ["when", "arm"], "additive": True}, None),
        ({"factors": ["when", "room"], "additive": True}, "room"),
        ({"factors": ["when", "same"], "regressors": "age"}, None),
        ({"factors": "when", "regressors": "dose"}, "dose"),
    ],
)
def test_the_differences_keep_the_predictors_that_do_not_cancel(fields, formula):
    room, dose = list("ppqq") * 3, NORMAL[28:]
    data = pairs().assign(same="s", room=room + ["p"] * 12, dose=[*(dose + FIRST), *FIRST])
    expected = CHANGE
    if formula:
        expected = (
            ols(f"y ~ {formula}", SUBJECTS.assign(y=CHANGE, room=room, dose=dose)).fit().resid
        )
    np.testing.assert_allclose(find(data, id="who", **fields).sample.values, expected, atol=1e-12)


def test_a_missing_value_and_its_partner_are_both_counted_as_left_out():
    data = pairs().assign(y=lambda frame: frame.y.mask(frame.index == 2))
    finding = find(data, id="who", factors="when")
    np.testing.assert_allclose(finding.sample.values, np.delete(CHANGE, 2))
    assert finding.result.n_missing == 2
    assert finding.sample.notes[0].startswith("1 row left out for lack of a value")
    assert finding.sample.notes[1] == "Left out for having no partner: row 15."


def test_rows_are_no_pairs_unless_one_predictor_tells_them_apart_in_every_subject():
    twice_before = pairs().assign(when=["before", *["after"] * 11, *["before"] * 12])
    three_occasions = pairs().assign(when=["later", *["after"] * 11, *["before"] * 12])
    for data in (twice_before, three_occasions):
        assert find(data, id="who", factors="when").result.n == 24


@pytest.mark.parametrize(
    ("additive", "formula"), [(True, "arm + sex + age"), (False, "arm * sex + age")]
)
def test_the_means_keep_the_model_and_the_simulation_that_were_asked_for(additive, formula):
    model = {
        "factors": ["arm", "sex"],
        "additive": additive,
        "regressors": "age",
        "replications": 199,
        "seed": 4,
    }
    finding = find(pairs(), id="who", id_means=True, **model)
    means = SUBJECTS.assign(y=FIRST + CHANGE / 2)
    np.testing.assert_allclose(finding.sample.values, ols(f"y ~ {formula}", means).fit().resid)
    assert finding.result.critical_value().value == pytest.approx(
        find(means, **model).result.critical_value().value
    )
    assert finding.remarks == ()


@pytest.mark.parametrize(
    ("fields", "formula", "varying"),
    [
        ({"factors": "when"}, "when", '"when"'),
        ({"regressors": "dose"}, "dose", '"dose"'),
        ({"factors": "when", "regressors": "dose"}, "when + dose", '"when" and "dose"'),
    ],
)
def test_a_missed_visit_does_not_shift_a_subjects_mean(fields, formula, varying):
    data = pairs().assign(dose=50 + 9 * NORMAL[:24], y=lambda frame: frame.y + 100)[1:]
    finding = find(data, id="who", id_means=True, **fields)
    own = ols(f"y ~ 0 + who + {formula}", data).fit().params[:12]
    expected = own + data.y.mean() - np.average(own, weights=data.groupby("who").size())
    np.testing.assert_allclose(np.sort(finding.sample.values), np.sort(expected))
    corrected, sizes = finding.remarks
    assert corrected.endswith(f"what varies within a subject: {varying}.")
    assert sizes.startswith("The means rest on 1 to 2 values.")


def test_the_means_of_complete_rows_need_no_note():
    finding = compare({"a": FIRST, "b": CHANGE}, repeated=True, id_means=True).only()
    np.testing.assert_allclose(finding.sample.values, (FIRST + CHANGE) / 2)
    assert finding.remarks == ()


def test_a_factor_that_changes_within_pairs_counts_by_both_of_its_levels():
    before, after = list("pq") * 6, list("ppqq") * 3
    finding = find(pairs().assign(room=after + before), id="who", factors=["when", "room"])
    cells = pd.DataFrame({"y": CHANGE, "before": before, "after": after})
    np.testing.assert_allclose(finding.sample.values, ols("y ~ before * after", cells).fit().resid)


def test_the_model_of_the_means_has_its_own_words_and_notes():
    data = pairs().assign(y=lambda frame: frame.y + 9, arm=(["a"] * 6 + ["b"] * 5 + ["c"]) * 2)
    finding = find(
        data,
        id="who",
        id_means=True,
        factors="arm",
        regressors="age",
        transform="log",
        raw_regressors=True,
    )
    assert finding.subject.text.endswith('by "arm", adjusted for "age" (untransformed)')
    assert finding.remarks[0].startswith("A row that is alone in its cell")


def test_what_is_constant_within_subjects_does_not_disturb_the_correction():
    data = pairs().assign(dose=NORMAL[:24])[1:]
    means = find(data, id="who", id_means=True, regressors="dose").sample
    adjusted = find(data, id="who", id_means=True, regressors=["age", "dose"]).sample
    table = pd.DataFrame({"y": means.values, "age": data.age.to_numpy()[means.positions]})
    np.testing.assert_allclose(adjusted.values, ols("y ~ age", table).fit().resid, atol=1e-9)


def test_the_means_of_values_that_are_all_0_are_refused_as_constant():
    with pytest.raises(ValueError, match="constant"), np.errstate(all="raise"):
        find(pairs().assign(y=0.0), id="who", id_means=True, factors="when")
