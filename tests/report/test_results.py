"""The fields of JSON, CSV and data frames. Expected: SciPy, `jb_test` and statsmodels."""

import io

import pandas as pd
import pytest
from statsmodels.stats.multitest import multipletests

from jbcore import jb_test
from jbcore.report.results import records, results_csv
from tests.inference.samples import MILDLY_SKEWED, NORMAL, SKEWED, compare

THREE = {"normal": NORMAL, "mild": MILDLY_SKEWED, "skewed": SKEWED}
EXPORTS = {
    "JSON": lambda *given: pd.DataFrame(records(*given)),
    "CSV": lambda *given: pd.read_csv(io.StringIO(results_csv(*given))),
    "frame": lambda comparison, *settings: comparison.to_frame(*settings),
}


@pytest.mark.parametrize("export", EXPORTS)
@pytest.mark.parametrize(
    ("settings", "alone", "after_holm"),
    [
        ((), True, False),
        ((0.06,), True, True),
        ((0.06, "ALM"), True, False),
        ((0.03, "ALM"), False, False),
    ],
)
def test_both_decisions_are_exported(export, settings, alone, after_holm):
    found = EXPORTS[export](compare(THREE), *settings)
    assert found.rejected.tolist() == [False, alone, True]
    assert found.holm_rejected.tolist() == [False, after_holm, True]
    assert (found.level[0], found.method[0]) == (*settings, *(0.05, "LM")[len(settings) :])


@pytest.mark.parametrize("method", ["LM", "ALM"])
def test_each_statistic_has_its_own_p_values_and_critical_value(method):
    found, prefix = pd.DataFrame(records(compare(THREE), 0.01)), method.lower()
    results = [jb_test(values) for values in THREE.values()]
    raw = [result.p(method).value for result in results]
    assert found[f"{prefix}_pvalue"].tolist() == raw
    assert found[f"{prefix}_pvalue_text"].tolist() == [result.p(method).text for result in results]
    holm = multipletests(raw, method="holm")[1]
    assert found[f"{prefix}_holm_pvalue"].tolist() == pytest.approx(holm)
    assert found[f"{prefix}_critical_value"][0] == results[0].critical_value(0.01, method).value
