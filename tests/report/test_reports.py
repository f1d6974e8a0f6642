import csv
import io

import numpy as np
import pytest
from scipy import stats

from jbcore import jb_test
from jbcore.analysis import Verdict, analyse_column, analyse_columns
from jbcore.data import read_table, read_text
from jbcore.figures.numbers import figure_numbers
from jbcore.figures.observed import null_figure
from jbcore.figures.sample import histogram_figure, qq_figure
from jbcore.report import sentences
from jbcore.report.console import text_report
from jbcore.report.document import html_report
from jbcore.report.results import results_csv

VALUES = [2, 3, 3, 4, 4, 5, 5, 6, 7, 14]


def test_the_sentence_for_a_paper():
    finding = analyse_column(read_text("x\n" + "\n".join(map(str, VALUES))))
    assert sentences.paper_sentence(finding, 0.01).startswith(
        'The Jarque-Bera test rejected normality of "x" at the 1% level (N = 10, '
        f"skewness = {stats.skew(VALUES):.2f}, raw kurtosis = {stats.kurtosis(VALUES) + 3:.2f}, "
        "LM = 7.825, finite-sample p = 0.004"
    )


def test_other_verdicts_are_remarked_on():
    finding = analyse_column(read_text("\n".join(map(str, VALUES))))
    result = finding.result  # χ²(2) gives exp(-7.825 / 2) = 0.02.
    assert sentences.disagreements(Verdict(finding, 0.05)) == []
    assert (
        "0.0200 and would not have rejected" in sentences.disagreements(Verdict(finding, 0.01))[0]
    )
    between = (result.lm_pvalue + result.alm_pvalue) / 2
    assert "ALM gives" in sentences.disagreements(Verdict(finding, between))[-1]
    assert sentences.headline(Verdict(finding, 0.001)).startswith("No evidence against normality")


def test_names_stay_text_in_every_export():
    names = ["=1+1", "</script><b>x", "@flat", "\x1b[2Jy"]
    rows = "\n".join(f"{v},{-v},1,{v * v}" for v in VALUES)
    table = read_table(f"{','.join(names)}\n{rows}".encode(), name="<i>.csv")
    comparison = analyse_columns(table)

    exported = list(csv.DictReader(io.StringIO(results_csv(comparison))))
    assert (exported[0]["column"], exported[-1]["column"]) == ("'=1+1", "'@flat")
    assert float(exported[1]["skewness"]) == pytest.approx(-stats.skew(VALUES))
    assert "constant" in exported[-1]["problem"]

    body = html_report(table, comparison).split("</head>")[-1]
    assert "&lt;/script&gt;&lt;b&gt;x" in body
    assert not any(markup in body for markup in ("<b>", "<i>"))
    assert "\x1b" not in text_report(comparison)


def test_figures_of_a_million_values_are_light_and_keep_the_extremes():
    values = np.random.default_rng(1).standard_t(3, 10**6)
    histogram, qq = histogram_figure(values), qq_figure(values)
    assert len(histogram.to_json()) + len(qq.to_json()) < 150_000
    assert histogram.data[0].y.sum() == 10**6
    assert {values.min(), values.max()} <= set(histogram.data[2].x)
    np.testing.assert_array_equal(qq.data[1].y[-100:], np.sort(values)[-100:])


def test_the_fitted_normal_is_scipys():
    bars, curve, _ = histogram_figure(VALUES).data
    expected = 10 * np.diff(bars.x)[0] * stats.norm.pdf(curve.x, *stats.norm.fit(VALUES))
    np.testing.assert_allclose(curve.y, expected)


def test_the_null_figure_marks_the_observed_value_on_both_curves():
    result = jb_test(VALUES)
    figure = null_figure(result)
    _, true, chi2 = figure.data[:3]
    assert figure.layout.shapes[0].x0 == result.lm
    np.testing.assert_allclose(chi2.y, stats.chi2.pdf(chi2.x, 2))
    # 2.5247 is Würtz and Katzgraber's 5% critical value at N = 10.
    assert true.y[true.x < 2.5247].sum() * np.diff(true.x)[0] == pytest.approx(0.95, abs=0.002)

    tail = figure_numbers(null_figure(result, method="ALM")).set_index(["series", "ALM"])
    found = tail.loc[("ALM, N = 10", result.alm), "log10 of the p-value"]
    assert 10**found == pytest.approx(result.alm_pvalue)


@pytest.mark.parametrize(
    "values",
    [
        [0] * 14 + [1],
        [1, 1, 2, 2],
        np.multiply(VALUES, 1e170),
        np.add(VALUES, 1e15),
        [*range(3000), 1e9],
    ],
)
def test_awkward_samples_can_be_reported(values):
    table = read_text("\n".join(map(str, values)))
    finding = analyse_column(table)
    assert html_report(table, finding).count("<figure>") == 3
    assert "nan" not in text_report(analyse_columns(table)).lower()
    assert histogram_figure(values).data[0].y.sum() == len(values)
