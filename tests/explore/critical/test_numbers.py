"""Rejection rates, tables and the cloud, against figures computed without jbcore."""

import math

import pytest
from scipy import stats

from jbcore import p_value
from jbcore.explore import critical_table
from jbcore.explore.critical.sentences import critical_table_latex


@pytest.mark.parametrize("method", ["LM", "ALM"])
def test_the_published_values_differ_from_ours_by_their_own_noise(method):
    z = critical_table(method=method)["published_z"]
    assert z.count() == 19 * 5
    assert z.abs().max() < 4
    assert 0.75 < z.std() < 1.3


def test_a_published_value_is_compared_in_its_own_standard_errors():
    table = critical_table([150, 151, math.inf], [0.1, 0.025]).set_index(["n", "level"])
    row = table.loc[150, 0.1]
    assert row["published"] == 3.9041
    # The same on the scale of q: a quantile's standard error is that of p over the density.
    density = (p_value(3.85, 150).value - p_value(3.95, 150).value) / 0.1
    z = (3.9041 - row["critical_value"]) * density / math.sqrt(0.1 * 0.9 / 1e7)
    assert row["published_z"] == pytest.approx(z, rel=0.03)
    assert table["published"].count() == 1
    assert table.loc[math.inf, 0.025]["critical_value"] == pytest.approx(stats.chi2.isf(0.025, 2))


def test_the_latex_table():
    lines = critical_table_latex([100, 1000], [0.2, 0.05], "LM").splitlines()
    assert r"\begin{tabular}{rrr}" in lines
    assert r"$N$ & 20\% & \textbf{5\%} \\" in lines
    assert r"$\infty$ & 3.2189 & \textbf{5.9915} \\" in lines
    (row,) = (line for line in lines if line.startswith("100 &"))
    assert r" & 2.48" in row  # The paper has 2.4865 and 5.4300.
    assert r"\textbf{5.43" in row
