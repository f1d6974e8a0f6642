"""Numbers print the digits that are known. Expected texts follow from the rounding rule."""

import math

import pytest

from jbcore import CriticalValue, PValue, critical_value, p_value
from jbcore.core.formatting import number, percent

LN10 = math.log(10)


@pytest.mark.parametrize(
    ("log_p", "relative_error", "text"),
    [
        (math.log(0.291137), 1e-4, "0.2911"),
        (math.log(0.291137), 1e-2, "0.29"),
        (math.log(0.0040123), 1e-3, "0.00401"),
        (math.log(1.1712e-13), 5e-3, "1.17e-13"),
        (math.log(9.97e-7), 0.02, "1.0e-6"),
        (math.log(3.1) - 420 * LN10, 0.2, "3e-420"),
        (-5003.2 * LN10, 8, "≈ 1e-5000"),
        (-1e-7, 1e-5, "> 0.9999"),
        (0, 1e-5, "1"),
    ],
)
def test_p_values(log_p, relative_error, text):
    assert str(PValue(log_p, "tail", relative_error)) == text


@pytest.mark.parametrize(
    ("q", "n", "source"),
    [
        (3, 50, "table"),
        (3, 137, "interpolated"),
        (3, 50_000, "expansion"),
        (500, 100, "tail"),
        (500, 10**9, "extrapolated"),
        (1e9, 100, "maximum"),
        (3, math.inf, "chi2"),
    ],
)
def test_a_p_value_says_where_it_came_from(q, n, source):
    assert p_value(q, n).source == source


def test_the_papers_fat_tailed_example_prints_in_full():
    assert str(p_value(1933.967, 100)) == "1.17e-13"
    assert str(p_value(1933.967)) == "1.11e-420"  # 1933.967 / (2 ln 10) = 419.956
    assert "good to about ±" in p_value(1933.967, 100).provenance


def test_critical_values():
    assert str(CriticalValue(5.43127, 0.0007)) == "5.431"
    assert str(CriticalValue(1234.5, 8)) == "1,230"
    assert str(critical_value(0.05)) == "5.9915"  # -2 ln 0.05
    with pytest.raises(ValueError, match="between 0 and 1"):
        critical_value(5, 100)


def test_other_numbers():
    assert [number(x) for x in (5.43, 12345.6, 1.2e-9, 0)] == ["5.430", "12,346", "1.200e-9", "0"]
    assert [percent(x) for x in (0.0244, 0.9999, 1)] == ["2.4%", "over 99%", "100%"]


def test_a_rough_p_value_has_one_digit_and_no_claim_of_precision():
    found = [PValue(math.log(p), "table", 1e-4).rough() for p in (0.0349, 0.97, 1e-30)]
    found += [PValue(math.log(p), "simulated_least", 2).rough() for p in (1e-5, 0.01)]
    assert [p.text for p in found] == ["≈ 0.03", "> 0.9", "< 0.001", "< 0.001", "≤ 0.01"]
    assert "±" not in found[0].provenance
