"""What each sentence claims, both ways. Expected: SciPy's moments, statistics and χ² p-values."""

import pytest
from scipy import stats

from jbcore import jb_test
from jbcore.report import sentences
from tests.inference.samples import (
    HEAVY,
    MILDLY_SKEWED,
    NORMAL,
    SKEWED,
    family,
    find,
    verdict_on,
)

THREE = {"normal": NORMAL, "mild": MILDLY_SKEWED, "skewed": SKEWED}


@pytest.mark.parametrize(("level", "outcome"), [(0.01, "rejected"), (0.001, "did not reject")])
def test_the_sentence_for_a_paper_gives_the_outcome_and_its_numbers(level, outcome):
    assert sentences.paper_sentence(find(SKEWED), level).startswith(
        f'The Jarque-Bera test {outcome} normality of "y" at the {100 * level:g}% level (N = 40, '
        f"skewness = {stats.skew(SKEWED):.2f}, raw kurtosis = {stats.kurtosis(SKEWED) + 3:.2f}, "
        f"LM = {stats.jarque_bera(SKEWED).statistic:.2f}, finite-sample p = {jb_test(SKEWED).p()})"
    )


def test_the_sentence_for_a_paper_follows_the_chosen_statistic():
    finding, result = find(HEAVY), jb_test(HEAVY)
    by_lm, by_alm = (sentences.paper_sentence(finding, 0.07, method) for method in ("LM", "ALM"))
    assert by_lm.startswith("The Jarque-Bera test did not reject normality")
    assert by_alm.startswith("The Jarque-Bera test with Urzúa's adjustment rejected normality")
    assert by_alm.endswith(f" ALM = {result.alm:.3f}, finite-sample p = {result.p('ALM')}).")


@pytest.mark.parametrize(
    ("values", "level", "method", "expected"),
    [
        (SKEWED, 0.05, "LM", "Normality is rejected at the 5% level"),
        (NORMAL, 0.05, "LM", "No evidence against normality at the 5% level"),
        (HEAVY, 0.07, "LM", "No evidence against normality at the 7% level"),
        (HEAVY, 0.07, "ALM", "Normality is rejected at the 7% level"),
    ],
)
def test_the_headline_gives_the_outcome(values, level, method, expected):
    assert sentences.headline(verdict_on(values, level, method)) == expected


@pytest.mark.parametrize(
    ("data", "level", "expected"),
    [
        (THREE, 0.1, "Normality is rejected in 2 of 3 samples at the 10% level"),
        (THREE, 0.05, "Normality is rejected in 1 of 3 samples at the 5% level"),
        (
            {"normal": NORMAL, "mild": MILDLY_SKEWED},
            0.05,
            "No evidence against normality in any of 2 samples at the 5% level",
        ),
    ],
)
def test_a_familys_headline_counts_rejections_after_holms_adjustment(data, level, expected):
    assert sentences.comparison_headline(family(data, level)) == expected


@pytest.mark.parametrize(
    ("level", "method", "after", "before"),
    [
        (0.1, "LM", '2 of 3 samples ("mild" and "skewed") at the 10% level', 2),
        (0.05, "LM", '1 of 3 samples ("skewed") at the 5% level', 2),
        (0.03, "ALM", '1 of 3 samples ("skewed") at the 3% level', 1),
        (0.003, "LM", "0 of 3 samples at the 0.3% level", 1),
    ],
)
def test_a_familys_sentence_counts_before_and_after_holms_adjustment(level, method, after, before):
    assert sentences.comparison_sentence(family(THREE, level, method)) == (
        f"The Jarque-Bera test ({method}, finite-sample p-values) rejected normality in {after} "
        f"after Holm's adjustment for multiple testing, and in {before} before it. The samples "
        'were "normal", "mild" and "skewed".'
    )
