"""What the manual of release 0.1.0 names keeps working. The lists are copied from that manual."""

import importlib
import inspect
import subprocess
import sys

import pytest

from jbcore.cli import main
from jbcore.ui.navigation import PAGES

NAMES = {
    "jbcore": "jb_test jb_test_residuals pjb qjb p_value critical_value simulate simulate_power "
    "JBResult ResidualResult PValue CriticalValue SimulationResult PowerResult TableError",
    "jbcore.analysis": "analyse_column analyse_columns analyse_groups analyse_residuals cautions "
    "Finding Comparison",
    "jbcore.data": "read_table read_text ReadOptions Table DataError",
    "jbcore.explore": "chi2_rejection_rate settling_size critical_table fit_response_surface "
    "lawford_critical_value",
    "jbcore.figures.explore": "map_figure surface_figure slice_figures deviation_figure "
    "tail_ratio_figure rejection_figure sweep_figure quantile_figure residual_figure plane_figure "
    "size_error_figure",
    "jbcore.figures.observed": "null_figure",
    "jbcore.figures.sample": "histogram_figure qq_figure",
    "jbcore.report.document": "html_report",
    "jbcore.report.results": "results_csv",
    "jbcore.report.sentences": "paper_sentence",
}
ARGUMENTS = {
    "jbcore.jb_test": "x nan_policy",
    "jbcore.jb_test_residuals": "y regressors replications seed",
    "jbcore.pjb": "q n method lower_tail log_p",
    "jbcore.qjb": "p n method lower_tail log_p",
    "jbcore.p_value": "q n method",
    "jbcore.critical_value": "level n method",
    "jbcore.analysis.analyse_column": "table column transform",
    "jbcore.analysis.analyse_columns": "table columns transform",
    "jbcore.analysis.analyse_groups": "table column by transform",
    "jbcore.analysis.analyse_residuals": "table column regressors transform transform_regressors",
    "jbcore.analysis.cautions": "finding level method",
    "jbcore.report.document.html_report": "table found level method",
    "jbcore.report.results.results_csv": "comparison level method",
    "jbcore.report.sentences.paper_sentence": "finding level method",
}
FLAGS = {
    "test": "column transform level method group-by regressor raw-regressors replications seed "
    "separator decimal encoding header-row missing sheet table json csv html",
    "tables build": "output replications long-replications tail-draws seed generator workers "
    "force scheduler",
    "tables verify": "tables",
}


@pytest.mark.parametrize("module", NAMES)
def test_import_paths(module):
    loaded = importlib.import_module(module)
    assert [name for name in NAMES[module].split() if not hasattr(loaded, name)] == []


@pytest.mark.parametrize("path", ARGUMENTS)
def test_arguments_keep_their_names_and_places(path):
    module, _, name = path.rpartition(".")
    found = list(inspect.signature(getattr(importlib.import_module(module), name)).parameters)
    released = ARGUMENTS[path].split()
    assert found[: len(released)] == released


@pytest.mark.parametrize("command", FLAGS)
def test_flags(command, capsys):
    with pytest.raises(SystemExit):
        main([*command.split(), "--help"])
    assert {f"--{flag}" for flag in FLAGS[command].split()} <= set(capsys.readouterr().out.split())


def test_page_addresses():
    released = {
        "test",
        "surface",
        "deviations",
        "critical_values",
        "lm_vs_alm",
        "simulate",
        "learn",
    }
    assert released <= set(PAGES)


def test_a_p_value_loads_no_heavy_library():
    code = "import sys, jbcore; [getattr(jbcore, name) for name in jbcore.__all__]; "
    code += "jbcore.jb_test([1, 2, 4, 9]); jbcore.jarque_bera([1, 2, 4, 9]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"streamlit", "plotly", "numba", "scipy", "pandas"} & set(loaded)
