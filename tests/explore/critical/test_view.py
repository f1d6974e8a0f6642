"""The Explore pages. Expected values are Würtz and Katzgraber's, or from a separate simulation."""

import re

import pytest

from tests.explore.reading import (
    column,
    words,
)


def test_the_calculator_works_both_ways(show):
    app = show("critical_values", cv_n="100", cv_level="1", cv_statistic="1933.967")
    shown = [float(metric.value.replace("\\", "")) for metric in app.metric]
    assert shown[:3] == pytest.approx([12.4913, 14.7185, 9.2103], abs=0.04)
    assert shown[3] == pytest.approx(1.17e-13, rel=0.01, abs=0)
    assert app.metric[5].value.endswith("420")


def test_the_table_takes_any_sizes_and_names_what_it_leaves_out(show):
    app = show(
        "critical_values", cv_sizes="100, 37 3 10,500", cv_levels="5% 2.5 x", cv_compare="true"
    )
    table = app.table[0].value
    assert column(app, "N") == ["37", "100", "∞"]
    assert list(table.columns) == ["N", "**5%**", "2.5%"]
    assert re.fullmatch(r"\*\*5\.43\d*\*\*\s+.*5\.4300\xa0\([+−]\d\.\d\).*", table["**5%**"][1])
    assert [re.findall("“(.*?)”", w.value) for w in app.warning] == [["3", r"10\,500"], ["x"]]
    assert "**1 of 1** published values" in words(app)


def test_the_order_sets_the_coefficients(show):
    app = show("critical_values", cv_view="Response surface")
    assert column(app, "Term") == ["q(∞)", "β₁", "β₂", "β₃", "β₄", "β₅", "β₆"]
    app.number_input("cv_order").set_value(2).run()
    assert column(app, "Term") == ["q(∞)", "β₁", "β₂"]
