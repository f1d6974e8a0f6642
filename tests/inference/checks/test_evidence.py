"""The rank tests, and how much a sign counts. Expected: SciPy, and the documented levels."""

import numpy as np
import pytest
from scipy import stats

from jbcore.inference.checks import evidence
from jbcore.inference.checks.evidence import RankTest, Strength
from tests.inference.samples import NORMAL, SKEWED

LEVELS = np.repeat([0, 1, 2], [10, 12, 18])
VALUES = np.round(NORMAL + 0.4 * LEVELS, 1)
RANKS = stats.rankdata(VALUES) - 20.5


def test_ranks_are_scipys_about_their_mean():
    np.testing.assert_array_equal(evidence.centred_ranks(VALUES), RANKS)


def test_groups_are_compared_by_an_anova_of_their_ranks():
    groups = [RANKS[level == LEVELS] for level in range(3)]
    test, h = evidence.groups_test(RANKS, LEVELS, 39), stats.kruskal(*groups).statistic
    assert test.pvalue == pytest.approx(stats.f_oneway(*groups).pvalue)
    assert test.share == pytest.approx((h - 2) / 37)  # Kelley's ε² of the ranks.


def test_the_correlation_test_is_spearmans():
    test = evidence.correlation_test(RANKS, SKEWED[::-1], 39)
    assert test.pvalue == pytest.approx(stats.spearmanr(VALUES, SKEWED[::-1]).pvalue)
    odd = evidence.correlation_test(evidence.centred_ranks(NORMAL[:9]), SKEWED[9:18], 8)
    assert odd.pvalue == pytest.approx(stats.spearmanr(NORMAL[:9], SKEWED[9:18]).pvalue)
    assert evidence.correlation_test(RANKS, VALUES, 39).share == pytest.approx(1)


def test_nothing_is_found_without_variation_or_two_degrees_of_freedom_left():
    nothing = RankTest(1, 0)
    assert evidence.correlation_test(RANKS, np.ones(40), 39) == nothing
    assert evidence.groups_test(0 * RANKS, LEVELS, 39) == nothing
    assert evidence.groups_test(RANKS, 0 * LEVELS, 39) == nothing
    assert (
        evidence.groups_test(RANKS, LEVELS, 3) == nothing != evidence.groups_test(RANKS, LEVELS, 4)
    )


@pytest.mark.parametrize(
    ("pvalue", "strength"), [(0.002, "CLEAR"), (0.0021, "FAINT"), (0.02, "FAINT"), (0.021, "NONE")]
)
def test_a_sign_is_clear_faint_or_none_by_its_p_value(pvalue, strength):
    assert Strength.of(pvalue).name == strength


@pytest.mark.parametrize(
    ("share", "pvalue", "strength"),
    [
        (0.2, 0.002, "CLEAR"),
        (0.19, 0.002, "FAINT"),
        (0.1, 0.02, "FAINT"),
        (0.1, 0.021, "NONE"),
        (0.09, 0.002, "NONE"),
    ],
)
def test_an_effect_counts_by_its_share_of_the_variance(share, pvalue, strength):
    assert evidence.strength_of_effect(RankTest(0, share), pvalue, np.zeros(40)).name == strength


@pytest.mark.parametrize(
    "shape", [SKEWED, np.tile([0.0, 1], 20), NORMAL**3], ids=["skewed", "two groups", "heavy"]
)
@pytest.mark.parametrize(("scale", "strength"), [(0.99, "NONE"), (1.01, "FAINT")])
def test_a_small_effect_counts_once_its_own_shape_adds_1_to_lm(shape, scale, strength):
    effect = stats.zscore(shape)
    sizes = np.linspace(0.1, 1, 2000)
    third, fourth = stats.moment(effect, 3), stats.kurtosis(effect) * effect.var() ** 2
    added = 40 * ((third * sizes**3) ** 2 / 6 + (fourth * sizes**4) ** 2 / 24)
    effect *= scale * np.interp(1, added, sizes)
    assert evidence.strength_of_effect(RankTest(0, 0.01), 0.001, effect).name == strength


@pytest.mark.parametrize(("ratio", "is_harmful"), [(1.31, False), (1.33, True)])
def test_spreads_are_harmful_once_their_mixture_adds_0_4_standard_errors_of_kurtosis(
    ratio, is_harmful
):
    added = 3 * ((ratio**2 - 1) / (ratio**2 + 1)) ** 2  # For two normal halves.
    assert (added > 0.4 * np.sqrt(24 / 80)) == is_harmful
    found = evidence.harmful_spread_ratio(np.append(NORMAL, ratio * NORMAL), np.repeat([0, 1], 40))
    assert found == (pytest.approx(ratio) if is_harmful else None)


def test_groups_without_spread_are_left_out_of_the_ratio():
    levels = np.repeat([0, 1, 2], 40)
    assert evidence.harmful_spread_ratio(np.tile(NORMAL, 3) * levels, levels) == pytest.approx(2)
    assert evidence.harmful_spread_ratio(np.zeros(120), levels) is None
