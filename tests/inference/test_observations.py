"""Rows stay together when observations are chosen. Expected: NumPy and SciPy."""

import numpy as np
from scipy import stats

from jbcore.data import read_text
from jbcore.inference.observations import Observations, difference, group_means, standard_scores

SAMPLE = read_text("y\n1.5\n2.5\n4.5").sample("y")
PLACES = np.arange(3)
ARRAYS = {
    name: PLACES + 10 * k for k, name in enumerate(["subjects", "series", "time", "spans_gap"])
}
DATA = Observations(
    SAMPLE, {"x": PLACES / 2}, {"f": PLACES * 2}, counts=np.array([2, 0, 3]), **ARRAYS
)


def test_every_array_loses_the_same_row():
    rest = DATA.without(1)
    assert (rest.values.tolist(), rest.counts.tolist()) == ([1.5, 4.5], [2, 3])
    assert (rest.sample.rows.tolist(), rest.sample.positions.tolist()) == ([2, 4], [0, 2])
    assert (rest.regressors["x"].tolist(), rest.factors["f"].tolist()) == ([0, 1], [0, 4])
    for name, array in ARRAYS.items():
        np.testing.assert_array_equal(getattr(rest, name), array[[0, 2]])


def test_a_frequency_table_is_written_out_with_a_row_for_each_count():
    written = DATA.written_out()
    assert (DATA.n, written.n, written.counts) == (5, 5, None)
    assert written.values.tolist() == [1.5, 1.5, 4.5, 4.5, 4.5]


def test_standard_scores_are_scipys_even_near_the_largest_float():
    values = np.array([-1.7, 1.7, 1.6, 0.3])
    for unit in (1, 1e308):
        np.testing.assert_allclose(standard_scores(values * unit), stats.zscore(values))


def test_differences_are_made_equal_only_within_the_rounding_of_the_largest_value():
    before = np.array([0.1, 57.7, -4600.7])
    assert np.ptp(before + 0.3 - before) > 0
    np.testing.assert_array_equal(difference(before + 0.3, before), [0.1 + 0.3 - 0.1] * 3)
    after = before + np.array([0.3, 0.3, 0.3 + 1e-10])
    np.testing.assert_array_equal(difference(after, before), after - before)
    assert difference(before[:0], before[:0]).size == 0


def test_group_means_allow_for_lone_values_and_unused_levels():
    assert group_means(np.array([1.0, 5, 3]), np.array([0, 2, 0])).tolist() == [2, 5, 2]
