"""The Explore pages. Expected values are Würtz and Katzgraber's, or from a separate simulation."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from jbcore import jb_test
from jbcore.ui import session


def words(app):
    return " ".join(part.value for part in [*app.markdown, *app.caption])


def charts(app):
    return app.get("plotly_chart")


def test_surface_gives_the_values_at_a_point(show):
    app = show("surface", map_n="137", map_statistic="5.5625")
    lm, _, chi2 = app.table[0].value["p-value"]
    assert (float(lm), chi2) == (pytest.approx(0.04998, abs=1e-4), "0.0620")
    assert len(charts(app)) == 4


def test_surface_says_what_is_out_of_reach(show):
    app = show("surface", map_n="4", map_statistic="2", map_method="LM", map_view="3D")
    assert app.table[0].value["p-value"][0] == "out of reach"
    assert "no sample of 4 values has LM below 0.1667 or above 0.9630" in words(app)  # 1/6, 26/27
    assert len(charts(app)) == 3


def test_the_rejection_sentence_follows_the_controls(show):
    app = show("deviations", dev_view="Rejection rate")
    assert "At N = 20, a 5% LM test with χ² critical values rejects **2.44%**" in words(app)
    app.number_input("dev_n").set_value(100).run()
    assert "**4.21%** of normal samples, and ALM rejects **5.46%**" in words(app)
    app.number_input("dev_level").set_value(1.0).run()
    assert "a 1% LM test with χ² critical values rejects **1.88%**" in words(app)
    assert "0.9% to 1.1%" in words(app)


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
    assert list(table["N"]) == ["37", "100", "∞"]
    assert list(table.columns) == ["N", "**5%**", "2.5%"]
    assert re.fullmatch(r"\*\*5\.43\d*\*\*\s+.*5\.4300 \([+−]\d\.\d\).*", table["**5%**"][1])
    assert [re.findall("“(.*?)”", w.value) for w in app.warning] == [["3", r"10\,500"], ["x"]]
    assert "**1 of 1** published values" in words(app)


def test_the_order_sets_the_coefficients(show):
    app = show("critical_values", cv_view="Response surface")
    assert list(app.table[0].value["Term"]) == ["q(∞)", "β₁", "β₂", "β₃", "β₄", "β₅", "β₆"]
    app.number_input("cv_order").set_value(2).run()
    assert list(app.table[0].value["Term"]) == ["q(∞)", "β₁", "β₂"]


def test_lm_vs_alm_tells_the_truth(show):
    app = show("lm_vs_alm")
    assert app.table[0].value.to_numpy().tolist() == [
        ["10%", "3.73%", "8.41%", "ALM"],
        ["5%", "2.44%", "6.07%", "ALM"],
        ["1%", "1.12%", "3.34%", "LM"],
    ]
    assert "**ALM** is nearer its level at 10% and 5%; **LM** is nearer its level at 1%" in words(
        app
    )


@pytest.mark.parametrize(("n", "drawn"), [(37, 37), (10_001, 10_000)])
def test_the_plane_moves_to_the_tested_sample(show, n, drawn):
    app = show("lm_vs_alm")
    app.session_state[session._KEY] = session.TestedSample("![a](b)", jb_test(range(n)))
    app.run()
    assert app.select_slider("plane_n").value == drawn
    assert all("Tested sample" in chart.proto.spec for chart in charts(app)[:2])
    assert "![a](b)" not in words(app)
    assert ("do not apply to it" in words(app)) == (n != drawn)


@pytest.mark.parametrize(
    ("page", "link"),
    [
        ("surface", {"map_n": "3", "map_statistic": "nan", "map_show": "x", "map_sizes": "7"}),
        ("surface", {"map_sizes": ["100000", "100000"], "map_statistics": ["100", "1"]}),
        (
            "surface",
            {"map_sizes": ["4", "6"], "map_statistics": ["1000", "10000"], "map_view": "3D"},
        ),
        ("surface", {"map_n": "1000000", "map_statistic": "1000000", "map_show": "log p"}),
        ("surface", {"map_n": "4", "map_statistic": "0.001", "map_show": "LM minus ALM"}),
        ("deviations", {"dev_sizes": ["0", "1e99", "²", "9" * 5000], "dev_view": "x"}),
        ("deviations", {"dev_sizes": [str(n) for n in range(4, 99)], "dev_scale": "Logarithmic"}),
        ("deviations", {"dev_view": "Rejection rate", "dev_level": "0", "dev_tolerance": "inf"}),
        ("deviations", {"dev_view": "Rejection rate", "dev_level": "0.0001", "dev_tolerance": "1"}),
        ("deviations", {"dev_view": "Rejection rate", "dev_level": "99", "dev_tolerance": "100"}),
        ("critical_values", {"cv_n": "-1", "cv_level": "100", "cv_statistic": "", "cv_sizes": ""}),
        ("critical_values", {"cv_n": "4", "cv_level": "0.0001", "cv_statistic": "1e9"}),
        ("critical_values", {"cv_view": "Response surface", "cv_order": "99", "cv_fit_from": "1"}),
        (
            "critical_values",
            {"cv_view": "Response surface", "cv_order": "10", "cv_fit_from": "100"},
        ),
        ("lm_vs_alm", {"plane_n": "999999", "plane_level": "7"}),
        ("lm_vs_alm", {"plane_n": ["4", "20"]}),
    ],
)
def test_an_odd_link_still_gives_a_result(show, page, link):
    app = show(page, **link)
    assert charts(app) or app.table
    assert not app.error
    assert not re.search(r"\b(nan|inf)\b", words(app), re.I)


def test_the_pages_do_without_numba():
    parts = "surface", "deviations", "critical", "plane"
    imports = "; ".join(f"import jbcore.ui.explore.{part}" for part in parts)
    code = f"import sys; {imports}; sys.exit('numba' in sys.modules)"
    assert (
        subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[2]).returncode == 0
    )
