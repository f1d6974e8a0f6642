"""Rejection rates, tables and the cloud, against figures computed without jbcore."""

import pytest

from jbcore.explore.deviations.numbers import largest_gap


def test_the_edgeworth_term_converges_slowly():
    # The largest errors for LM in a separate simulation.
    assert largest_gap(100, "LM", edgeworth=True).difference == pytest.approx(0.08, abs=0.005)
    assert largest_gap(1000, "LM", edgeworth=True).difference == pytest.approx(0.003, abs=0.0005)
    assert largest_gap(10_000, "LM").difference == pytest.approx(-0.002, abs=0.0005)
