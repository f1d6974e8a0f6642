"""Pairs, cells, filters, counts, rows and their combinations. Expected: pandas with SciPy."""

import tracemalloc

import numpy as np
import pandas as pd
import pyreadstat
import pytest
from scipy import stats
from statsmodels.formula.api import ols
from statsmodels.tsa.ar_model import AutoReg

from jbcore.analysis import Request, analyse
from jbcore.data import DataError, read_table, read_text
from jbcore.inference.roles import obvious_groups
from jbcore.report.document import html_report
from jbcore.report.remarks import failures
from jbcore.report.results import records

RNG = np.random.default_rng(1)
FRAME = pd.DataFrame(
    {
        "drug": np.repeat(["placebo", "low", "high"], 24),
        "dose": np.repeat([1, 2, 3], 24),
        "sex": ["f", "m"] * 36,
        "age": RNG.integers(20, 70, 72),
        "before": RNG.normal(50, 5, 72).round(2),
        "after": RNG.normal(55, 5, 72).round(2),
        "times": RNG.integers(0, 5, 72),
    }
)
FRAME.loc[3, "before"] = np.nan


def table_of(frame):
    return read_table(frame.to_csv(index=False).encode())


TABLE = table_of(FRAME)


def found(table=TABLE, **fields):
    return analyse(table, Request(**{"columns": "after", **fields}))


def lm(values):
    return pytest.approx(stats.jarque_bera(values).statistic)


def test_a_paired_difference_uses_the_complete_pairs():
    finding = found(minus="before").only()
    assert (finding.result.lm, finding.result.n_missing) == (
        lm((FRAME.after - FRAME.before).dropna()),
        1,
    )
    logs = found(minus="before", transform="log").only()
    assert logs.result.lm == lm(np.log(FRAME.after / FRAME.before).dropna())
    assert logs.subject.text == 'the logarithm of "after" minus the logarithm of "before"'


def test_pairs_that_differ_by_a_constant_are_not_tested_by_their_rounding():
    table = table_of(FRAME.assign(before=(FRAME.after - 0.1).round(2)))
    assert "constant" in found(table, minus="before").untestable[0].problem


def test_cells_of_several_columns():
    comparison = found(columns=["after", "age"], group_by=["drug", "sex"])
    assert len(comparison.findings) == 12
    for finding in comparison.findings:
        (_, drug), (_, sex) = finding.subject.groups
        cell = FRAME[(FRAME.drug == drug) & (FRAME.sex == sex)]
        assert finding.result.lm == lm(cell[finding.subject.column])
    assert comparison.findings[1].subject.name == "after: placebo, m"


def test_without_columns_those_with_another_part_are_left_out():
    comparison = found(columns=None, group_by="dose", counts="times")
    assert {f.subject.column for f in comparison.findings} == {"age", "before", "after"}


@pytest.mark.parametrize(
    ("conditions", "query"),
    [
        (["sex=f", "age >= 30"], "sex == 'f' and age >= 30"),
        (["drug != 'low'", "age<60"], "drug != 'low' and age < 60"),
        (["dose==2.0"], "dose == 2"),
        (["before>45", "before<=55"], "45 < before <= 55"),
        (["before!=0"], "before == before"),
    ],
)
def test_conditions(conditions, query):
    finding, rows = found(where=conditions).only(), FRAME.query(query)
    assert finding.result.lm == lm(rows.after)
    assert finding.remarks[0].startswith(f"{len(rows)} of 72 rows remain")


def test_conditions_on_dates_and_on_names_with_signs():
    frame = FRAME.assign(day=pd.date_range("2020-01-01", periods=72), **{"p<5": FRAME.sex})
    table = table_of(frame)
    assert found(table, where="day<=2020-02").only().result.n == 60
    assert found(table, where="day>2020-03-01").only().result.n == 11
    spelled = table_of(frame.assign(day=frame.day.dt.strftime("%b %d, %Y")))
    assert found(spelled, where="day>=2020-03-01").only().result.n == 12
    assert found(spelled, where="day=2020-02").only().result.n == 29
    assert found(table, where="p<5=f").only().result.n == 36


def test_a_text_or_declared_regressor_is_a_factor_and_a_code_gets_a_warning(tmp_path):
    anova = lm(ols("after ~ drug", FRAME).fit().resid)
    text = found(regressors="drug", replications=19).only()
    assert (text.result.lm, text.subject.factors) == (anova, ("drug",))
    assert "holds text, so it is a factor" in text.remarks[0]

    labels = {"variable_value_labels": {"dose": {1: "a", 2: "b", 3: "c"}}}
    pyreadstat.write_sav(FRAME, tmp_path / "t.sav", variable_measure={"dose": "nominal"}, **labels)
    assert (
        found(read_table(tmp_path / "t.sav"), regressors="dose", replications=19).only().result.lm
        == anova
    )

    slope = found(regressors="dose", replications=19).only()
    assert slope.result.lm == lm(ols("after ~ dose", FRAME).fit().resid)
    assert "codes for groups" in slope.sample.warnings[0]


def test_transforms_never_touch_a_factor():
    table = table_of(FRAME.assign(dose=FRAME.dose - 2))
    finding = found(
        table, factors="dose", regressors="age", transform="log", replications=19
    ).only()
    assert finding.result.lm == lm(ols("np.log(after) ~ C(dose) + np.log(age)", FRAME).fit().resid)
    assert "ANCOVA" in finding.subject.text


def test_a_model_of_differences_within_groups():
    comparison = found(minus="before", factors="drug", group_by="sex", replications=19)
    for finding, (_, rows) in zip(comparison.findings, FRAME.groupby("sex"), strict=True):
        assert finding.result.lm == lm(ols("I(after - before) ~ drug", rows).fit().resid)


def test_pooling_groups_and_columns():
    scores = FRAME.groupby("drug").after.transform(stats.zscore)
    assert found(group_by="drug", pool=True, replications=19).only().result.lm == lm(scores)
    both = found(columns=["after", "age"], pool=True, replications=19).only()
    assert both.result.lm == lm(stats.zscore(FRAME[["after", "age"]].to_numpy()).ravel())
    assert both.subject.text == '"after" and "age" (pooled after standardising each column)'


def test_a_group_that_cannot_be_pooled_is_named():
    table = table_of(FRAME.assign(drug=["lone", *FRAME.drug[1:]]))
    comparison = found(table, group_by="drug", pool=True, replications=19)
    assert (comparison.only().result.n, comparison.untestable[0].subject.group) == (71, "lone")
    assert comparison.only().result.n_missing == 1
    assert 'except "lone"' in comparison.only().subject.text


def test_a_frequency_table_is_its_written_out_sample():
    repeated = FRAME.loc[FRAME.index.repeat(FRAME.times)]
    (record,) = records(found(counts="times"))
    assert (record["n"], record["lm"]) == (len(repeated), lm(repeated.after))
    assert record["shapiro_wilk_pvalue"] == pytest.approx(stats.shapiro(repeated.after).pvalue)
    model = found(counts="times", factors="drug", replications=19).only()
    assert model.result.lm == lm(ols("after ~ drug", repeated).fit().resid)


def test_memory_does_not_grow_with_the_counts():
    small = np.array([1, 30, 70, 28, 2])
    table = table_of(pd.DataFrame({"after": [1.5, 2, 3, 4, 6], "times": small * 10**11}))
    html_report(table, found(table, counts="times"))  # Imports are not the test's concern.
    tracemalloc.start()
    comparison = found(table, counts="times")
    assert html_report(table, comparison).count("<figure>") == 3
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    expected = stats.jarque_bera(np.repeat([1.5, 2, 3, 4, 6], small)).statistic * 1e11
    assert (comparison.only().result.lm, peak < 100e6) == (pytest.approx(expected), True)


def test_samples_in_rows_and_the_hint_that_leads_there():
    values = RNG.normal(9, 1, (3, 30)).round(3)
    frame = pd.DataFrame(values).add_prefix("s")
    table = table_of(pd.concat([pd.Series([7, 12, 40], name="ID"), frame], axis=1))
    rows = analyse(table, Request(by_row=True, transform="log")).findings
    assert [(f.subject.name, f.result.lm) for f in rows] == [
        (name, lm(np.log(row))) for name, row in zip(["7", "12", "40"], values, strict=True)
    ]
    pooled = analyse(table, Request(by_row=True, pool=True, replications=19)).only()
    assert pooled.result.lm == lm(stats.zscore(values, axis=1).ravel())
    (line,) = failures(analyse(table, Request()))
    assert "--by-row" in line


def test_series_follow_dates_transforms_groups_and_gaps():
    prices = np.exp(RNG.normal(0, 0.02, (2, 80)).cumsum(axis=1))
    days = pd.date_range("2020-01-01", periods=80)
    frame = pd.concat(
        pd.DataFrame({"day": days, "firm": name, "after": row})[::-1]
        for name, row in zip("ab", prices, strict=True)
    )
    request = {"series": True, "order": 1, "transform": "log-returns", "group_by": "firm"}
    for finding, row in zip(found(table_of(frame), **request).findings, prices, strict=True):
        assert finding.result.lm == lm(AutoReg(np.diff(np.log(row)), 1).fit().resid)
    frame.iloc[30:33, 2] = np.nan
    gappy = found(table_of(frame), **request).findings[0]
    assert gappy.result.n == 78 - 3 - 2  # Nor the return across the gap, nor the shock after it.
    assert "1 gap" in gappy.remarks[-1]


def test_the_shocks_of_a_regressions_residuals():
    residuals = ols("after ~ age", FRAME).fit().resid.to_numpy()
    finding = found(regressors="age", series=True, order=2).only()
    assert finding.result.lm == lm(AutoReg(residuals, 2).fit().resid)


def test_the_obvious_groups():
    assert obvious_groups(TABLE, "after") == "drug"
    assert obvious_groups(table_of(FRAME[["age", "dose", "after"]]), "after") == "dose"
    assert obvious_groups(read_text("a,b\n1.5,2\n2.5,7\n4,9\n8,11"), "a") is None


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"where": "sex"}, "not understood"),
        ({"where": "age=>30"}, "not understood"),
        ({"where": "__import__('os').getpid()>0"}, "no column"),
        ({"where": "sex=F"}, 'Its values are "f" and "m"'),
        ({"where": "sex!=x"}, 'No row has "x"'),
        ({"where": "sex<m"}, "needs numbers"),
        ({"where": "age>old"}, "needs a number"),
        ({"where": "age>200"}, "No row remains"),
        ({"counts": "before"}, "whole and not negative"),
        ({"counts": "times", "series": True}, "no order in time"),
        ({"minus": "after"}, "from itself"),
        ({"minus": "sex"}, "holds text"),
        ({"factors": "dose", "regressors": "dose"}, "both a factor and"),
        ({"factors": "drug", "pool": True}, "cannot be combined"),
        ({"group_by": "drug", "pool": True, "series": True}, "cannot be pooled"),
        ({"pool": True}, "at least two"),
        ({"additive": True}, "--factor"),
        ({"by_row": True, "group_by": "sex"}, "no column is left"),
    ],
)
def test_refusals_name_the_cause(fields, cause):
    with pytest.raises(DataError, match=cause):
        found(**fields).only()


def test_no_shock_spans_rows_that_a_condition_took_out():
    kept = np.arange(200) // 40 != 2
    table = table_of(pd.DataFrame({"after": RNG.normal(size=200).cumsum(), "ok": kept.astype(int)}))
    assert found(table, where="ok=1", series=True, order=1).only().result.n == 158


@pytest.mark.parametrize(
    ("step", "columns"),
    [
        ("B", {"date": "%Y-%m-%d"}),
        ("D", {"date": "%Y%m%d"}),
        ("MS", {"date": "%Y%m"}),
        ("MS", {"year": "%Y", "month": "%m"}),
        ("D", {"year": "%Y", "month": "%m", "day": "%d"}),
        ("YS", {"year": "%Y"}),
    ],
)
def test_only_dates_that_are_really_skipped_break_a_series(step, columns):
    days = pd.date_range("1801-01-01", periods=200, freq=step)
    frame = pd.DataFrame({name: days.strftime(form) for name, form in columns.items()})
    frame["after"] = RNG.normal(size=200).cumsum()
    assert found(table_of(frame), series=True, order=1).only().result.n == 199
    assert found(table_of(frame.drop(range(70, 90))), series=True, order=1).only().result.n == 178


def test_the_classes_of_a_frequency_table_may_count_upwards():
    table = read_text("after,times\n1,5\n2,9\n3,30\n4,8\n5,3")
    assert found(table, counts="times").only().sample.warnings == ()
