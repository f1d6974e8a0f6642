"""Groups pooled after standardising. Expected: SciPy's z scores, and `jb_test_pooled`."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from jbcore.analysis import Request, analyse
from jbcore.core.models.pooled import jb_test_pooled
from jbcore.data import DataError, read_text
from jbcore.inference.models.pooled import stacked
from jbcore.inference.observations import Observations
from tests.inference.samples import NORMAL, SKEWED, find

GROUPS = [5 + NORMAL[:3], 9 * SKEWED[:12], NORMAL[3:8]]


def pooled(groups, **fields):
    labels = np.repeat(list("abc")[: len(groups)], [len(group) for group in groups])
    return find({"y": np.concatenate(groups), "g": labels}, group_by="g", pool=True, **fields)


def test_each_group_is_standardised_by_itself():
    finding = pooled(GROUPS)
    np.testing.assert_allclose(finding.sample.values, np.concatenate([*map(stats.zscore, GROUPS)]))
    assert finding.sample.positions.tolist() == list(range(20))
    assert finding.sample.rows.tolist() == list(range(1, 21))
    assert (finding.fit.smallest_group, finding.fitted_share) == (3, 3 / 20)
    assert finding.fit.null_samples(finding.result) == "99 such pools simulated with normal errors"


def test_the_note_gives_the_sizes_of_the_groups():
    assert pooled(GROUPS).remarks == ("3 samples of 3 to 12 values were pooled.",)
    assert pooled([NORMAL[:5], SKEWED[:5]]).remarks == ("2 samples of 5 values were pooled.",)


@pytest.mark.parametrize("seed", [None, 5])
def test_the_test_and_the_retest_use_the_replications_and_the_seed(seed):
    finding = pooled(GROUPS, replications=299, seed=seed)
    rest = [GROUPS[0], np.delete(GROUPS[1], GROUPS[1].argmax()), GROUPS[2]]
    for found, groups in [(finding.result, GROUPS), (finding.without_farthest, rest)]:
        expected = jb_test_pooled(groups, replications=299, seed=seed or 0)
        assert found.critical_value(0.1).value == pytest.approx(expected.critical_value(0.1).value)
        assert (found.lm, found.replications) == (pytest.approx(expected.lm), 299)


def test_a_retest_drops_a_group_that_can_no_longer_be_standardised():
    assert pooled([NORMAL[:5], [1, 1, 1, 1, 1, 1, 1, 9], NORMAL[5:9]]).without_farthest.n == 9
    assert pooled([[0, 1, 99], [-1, -0.9, 0.9, 1], [-1, -0.8, 0.8, 1]]).without_farthest.n == 8


def test_values_that_differ_in_their_last_bit_are_constant():
    with pytest.raises(DataError, match="constant"):
        pooled([NORMAL[:5], [-0.3, -0.1 - 0.2, -0.3]])
    assert pooled([NORMAL[:5], [1, 1 + 1e-14, 1]]).result.n == 8


def test_what_was_said_of_each_column_is_said_of_the_pool():
    table = read_text("a,b\n1.5,2.5\n2.7,n/a\n3.1,-999\n<1,3.5\n2.2,1.1\n1.9,2.9\n2.4,1.6\n1.2,3.3")
    sample = analyse(table, Request(pool=True, replications=99)).only().sample
    a, b = table.sample("a"), table.sample("b")
    assert (sample.column, sample.n_missing) == ("a and b", 2)
    assert (sample.left_out, sample.messages) == (a.left_out + b.left_out, a.messages + b.messages)
    assert set(sample.warnings) == {*a.warnings, *b.warnings} != set(a.warnings)
    assert set(sample.notes) == {*a.notes, *b.notes}


def test_what_several_groups_share_is_said_once_and_a_pool_is_dated_only_if_all_are():
    sample = read_text("y\n1.5\n2.5\n4.5").sample("y")
    said = [(("a",), ("w",), True), (("a", "b"), ("w",), False)]
    groups = [Observations(replace(sample, notes=n, warnings=w, dated=d)) for n, w, d in said]
    pool = stacked(groups, "y", 0).sample
    assert (pool.notes, pool.warnings, pool.dated) == (("a", "b"), ("w",), False)
