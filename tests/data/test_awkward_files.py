"""Small made-up files with one quirk each. Their right values were computed with SciPy."""

import json
from pathlib import Path

import pytest
from scipy import stats

from jbcore.data import read_table

FOLDER = Path(__file__).parent / "awkward"
CASES = json.loads((FOLDER / "expected.json").read_text("utf-8"))
# These cannot be settled from the file. All the others must give their right values.
ONLY_WARNED = {"ms_and_s.csv", "kelvin.csv", "case_in_groups.csv", "code_minus_200.csv"}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_the_right_values_or_a_warning_that_names_the_cause(case):
    table = read_table(FOLDER / case["file"])
    warnings, groups = list(table.warnings), [None]
    if "flags" in case:
        labels = table.labels(case["flags"][1])
        groups = [labels == label for label in dict.fromkeys(labels)]
        warnings += table.label_warnings(case["flags"][1])
    samples = [table.sample(case["column"], case.get("transform", "none"), where=g) for g in groups]
    warnings += samples[0].warnings
    if table.name in ONLY_WARNED:
        assert case["or_warning"] in warnings[0]
        return
    for sample, right in zip(samples, case.get("results", [case]), strict=True):
        found = len(sample.values), stats.jarque_bera(sample.values)[0], sample.values.mean()
        assert found == pytest.approx((right["n"], right["lm"], right["mean"]), rel=1e-9)
