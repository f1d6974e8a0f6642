"""What is taken down a column. Expected: NumPy and pandas, on the same numbers."""

import numpy as np
import pytest
from scipy import stats

from tests.inference.samples import NORMAL, SKEWED, find

BEFORE, AFTER = 20 + NORMAL, 20 + NORMAL + SKEWED[::-1]


@pytest.mark.parametrize(
    ("transform", "function"), [("none", np.array), ("log", np.log), ("differences", np.diff)]
)
def test_a_paired_difference_is_the_tested_column_minus_the_other(transform, function):
    finding = find({"y": AFTER, "before": BEFORE}, minus="before", transform=transform)
    expected = function(AFTER) - function(BEFORE)
    np.testing.assert_allclose(finding.sample.values, expected, atol=1e-12)
    assert finding.result.skewness == pytest.approx(stats.skew(expected))
