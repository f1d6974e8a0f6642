"""What step 1 hands to the browser, against SciPy. tests/browser/test_learn.py drags the dots."""

import bisect

import numpy as np
import pytest
from scipy import stats

from jbcore import pjb
from jbcore.lesson.two_numbers import numbers
from jbcore.lesson.two_numbers.numbers import SHAPES, linked_sample, sample_numbers, sample_text


def test_the_steps_round_p_as_the_library_would():
    starts, texts = zip(*numbers.p_value_steps(), strict=True)
    for lm in 10 ** np.random.default_rng(1).uniform(-4, 2.4, 2000):
        p = pjb(lm, 20, lower_tail=False)
        rounded = f"{p:.3f}" if p >= 0.00995 else f"{p:.4f}"
        expected = "> 0.999" if p > 0.999 else "< 0.001" if p < 0.001 else rounded
        assert texts[bisect.bisect_right(starts, lm) - 1] == expected


@pytest.mark.parametrize(
    ("name", "lm_rejects", "shapiro_rejects"),
    [("Normal", 0, 0), ("One outlier", 1, 1), ("Skewed", 1, 1), ("Two clusters", 0, 1)],
)
def test_the_starting_shapes(name, lm_rejects, shapiro_rejects):
    values = SHAPES[name]
    assert (stats.jarque_bera(values).statistic > 3.7954) == lm_rejects  # The paper's 5% value.
    assert (stats.shapiro(values).pvalue < 0.05) == shapiro_rejects
    assert linked_sample(sample_text(values), "").tolist() == values.tolist()


def test_one_normal_sample_in_100_is_plainly_unlike_the_bell():
    samples = np.sort(np.random.default_rng(2).normal(size=(50_000, 20)))
    scores = stats.norm.ppf((np.arange(20) + 0.5) / 20)
    correlations = stats.pearsonr(samples, scores[None], axis=1).statistic
    assert (correlations < numbers.plainly_unlike_bell()).mean() == pytest.approx(0.01, abs=0.002)


def test_a_link_with_one_point_keeps_its_meaning():
    others = stats.norm.ppf((np.arange(19) + 0.5) / 19)
    assert linked_sample("", "-5") == pytest.approx([*others, -5], abs=5e-5)


@pytest.mark.parametrize("values", ["1 2 3", "1 " * 21, "1 " * 19 + "7", "nan " * 20, "<b> " * 20])
def test_an_impossible_sample_gives_way(values):
    assert linked_sample(values, "2")[-1] == 2
    assert linked_sample(values, "6.1")[-1] == 3.5


def test_the_csv():
    values = SHAPES["Skewed"]
    table = sample_numbers(values)
    assert table["value"].tolist() == values.tolist()
    assert table["lm"][0] == pytest.approx(stats.jarque_bera(values).statistic)
    assert sample_numbers(np.ones(20))["value"].tolist() == [1] * 20
