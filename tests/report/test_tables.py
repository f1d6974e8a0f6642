"""The cells of each table. Expected: SciPy, NumPy, `jb_test` and statsmodels' Holm adjustment."""

import pytest
from scipy import stats
from statsmodels.stats.multitest import multipletests

from jbcore import jb_test
from jbcore.report import tables
from tests.inference.samples import MILDLY_SKEWED, NORMAL, SKEWED, family

THREE = {"normal": NORMAL, "mild": MILDLY_SKEWED, "skewed": SKEWED}


def columns_of(rows):
    return {heading: cells for heading, *cells in zip(*rows, strict=True)}


def numbers(cells):
    return [float(cell.replace("−", "-").replace(",", "")) for cell in cells]


@pytest.mark.parametrize(
    ("level", "method", "mild"),
    [(0.05, "LM", "not rejected"), (0.06, "LM", "rejected"), (0.06, "ALM", "not rejected")],
)
def test_holms_p_value_decides_in_the_comparison_table(level, method, mild):
    table = columns_of(tables.comparison_table(family(THREE, level, method)))
    assert table[f"Normality at {level:.0%}"] == ["not rejected", mild, "rejected"]


@pytest.mark.parametrize("method", ["LM", "ALM"])
def test_the_numbers_of_the_comparison_table(method):
    table = columns_of(tables.comparison_table(family(THREE, method=method)))
    samples = list(THREE.values())
    statistics = [jb_test(values).statistic(method) for values in samples]
    raw = [jb_test(values).p(method).value for values in samples]
    assert (table["Sample"], table["N"]) == (list(THREE), ["40"] * 3)
    assert "Order" not in table
    assert numbers(table["Skewness"]) == pytest.approx(stats.skew(samples, 1), abs=5e-4)
    assert numbers(table["Raw kurtosis"]) == pytest.approx(stats.kurtosis(samples, 1) + 3, abs=5e-4)
    assert numbers(table[method]) == pytest.approx(statistics, rel=5e-5)
    assert numbers(table["p-value"]) == pytest.approx(raw, rel=0.01)
    holm = multipletests(raw, method="holm")[1]
    assert numbers(table["Holm p-value"]) == pytest.approx(holm, rel=0.01)
    assert numbers(table["χ²(2) p-value"]) == pytest.approx(stats.chi2(2).sf(statistics), rel=0.01)
