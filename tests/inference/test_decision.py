"""Rejection by either statistic, and Holm's adjustment. Expected: `jb_test` and statsmodels."""

import math

import numpy as np
import pytest
from statsmodels.stats.multitest import multipletests

from jbcore import jb_test
from jbcore.analysis import Verdict
from jbcore.core.null.pvalue import PValue
from jbcore.inference.holm import holm_adjusted
from tests.inference.samples import (
    HEAVY,
    MILDLY_SKEWED,
    NORMAL,
    THREE,
    compare,
    family,
    find,
)


@pytest.mark.parametrize("method", ["LM", "ALM"])
@pytest.mark.parametrize("values", [HEAVY, MILDLY_SKEWED], ids=["ALM lower", "LM lower"])
def test_the_chosen_statistic_decides_at_the_chosen_level(values, method):
    finding, p = find(values), jb_test(values).p(method).value
    above, below = (Verdict(finding, p * factor, method) for factor in (1.001, 0.999))
    assert (above.rejected, below.rejected) == (True, False)
    assert (above.holm_rejected, below.holm_rejected) == (True, False)
    assert above.p().value == above.holm_p(method).value == p


def test_lm_at_5_percent_is_the_default_and_other_settings_are_checked():
    finding = find(NORMAL)
    assert (Verdict(finding).level, Verdict(finding).method) == (0.05, "LM")
    assert Verdict(finding, method="alm").method == "ALM"
    with pytest.raises(ValueError, match="level"):
        Verdict(finding, level=5)
    with pytest.raises(ValueError, match="method"):
        Verdict(finding, method="SW")


@pytest.mark.parametrize(
    "values", [[0.3], [0.04, 0.01, 0.03], [0.02, 0.021, 0.9, 0.6], [0.01, 0.01, 0.5, 1e-200]]
)
def test_holms_p_values_are_those_of_statsmodels(values):
    adjusted = holm_adjusted([PValue(math.log(p), "table", 0.0) for p in values])
    expected = multipletests(values, method="holm")[1]
    np.testing.assert_allclose([p.value for p in adjusted], expected, rtol=1e-12)


@pytest.mark.parametrize("method", ["LM", "ALM"])
def test_a_family_is_adjusted_for_the_chosen_statistic(method):
    raw = [jb_test(values).p(method).value for values in THREE.values()]
    expected = multipletests(raw, method="holm")[1]
    assert [p.value for p in compare(THREE).holm(method.lower())] == pytest.approx(expected)
    for factor, is_rejected in [(1.001, True), (0.999, False)]:
        judged = family(THREE, expected[1] * factor, method)
        assert [verdict.holm_p(method).value for verdict in judged] == pytest.approx(expected)
        assert [verdict.holm_rejected for verdict in judged] == [False, is_rejected, True]
        assert [verdict.rejected for verdict in judged] == [False, True, True]


def test_holm_adjusts_lm_by_default():
    comparison = compare(THREE)
    assert comparison.holm() == comparison.holm("LM") != comparison.holm("ALM")


def test_a_sample_taken_out_of_its_family_is_not_adjusted():
    member = family(THREE, 0.04, "ALM")[1]
    alone = member.alone()
    assert (member.holm_rejected, alone.holm_rejected) == (False, True)
    assert (alone.finding, alone.level, alone.method) == (member.finding, 0.04, "ALM")
