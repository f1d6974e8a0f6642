import numpy as np
import pytest
from scipy import stats

from jbcore import simulate
from jbcore.figures.live import live_option
from jbcore.figures.null_run import histogram_figure
from jbcore.kernels.streams import RUN_GENERATORS
from jbcore.simulation.null_summary import EDGES
from jbcore.simulation.plans import NullPlan


def test_a_numpy_run_is_what_scipy_makes_of_the_same_draws():
    run = NullPlan(20, 10_000, 3, "pcg64").run()
    rng = np.random.default_rng(np.random.SeedSequence(3, spawn_key=(0,)))
    lm = stats.jarque_bera(rng.standard_normal((10_000, 20)), axis=1).statistic
    rejected = lm > stats.chi2(2).isf(0.05)
    # The run's fine bins are 0.1% wide, so a value that close to an edge may cross it.
    assert run.histograms["LM"] == pytest.approx(np.histogram(lm, EDGES)[0], abs=3)
    assert run.false_alarms[0.05, "LM"].value == pytest.approx(rejected.mean(), abs=1e-4)
    assert run.critical_values[0.05, "LM"].value == pytest.approx(np.quantile(lm, 0.95), rel=2e-3)
    for count, rate in run.history:
        assert rate * count == pytest.approx(rejected[:count].sum(), abs=1)


@pytest.mark.parametrize("generator", RUN_GENERATORS)
def test_the_history_is_one_run_growing(generator):
    counts, rates = np.transpose(NullPlan(100, 200_000, 1, generator).run().history)
    new_alarms = np.diff(np.rint(counts * rates))
    assert (counts[0], counts[-1]) == (100, 200_000)
    assert np.all((new_alarms >= 0) & (new_alarms < np.diff(counts)))


def test_intervals_hold_the_true_value_for_about_95_percent_of_seeds():
    """At N = 100, LM's 5% point is 5.43 (Würtz and Katzgraber, 2005, Table 1)."""
    runs = (simulate(100, 2000, seed=seed, workers=1) for seed in range(300))
    intervals = [run.critical_value(0.05, "LM") for run in runs]
    held = sum(interval.low <= 5.43 <= interval.high for interval in intervals)
    assert 0.92 <= held / 300 <= 0.99


def test_the_live_chart_holds_the_figures_numbers_on_an_axis_with_room_to_grow():
    run = NullPlan(20, 5000, 1, "pcg64").run()
    option = live_option(histogram_figure(run, "ALM", full=50_000))
    bars, tables, chi2, _ = option["series"]
    assert [height for _, height in bars["data"]] == run.histograms["ALM"].tolist()
    assert np.array(chi2["data"])[:, 1] == pytest.approx(5000 * np.diff(stats.chi2(2).cdf(EDGES)))
    assert option["yAxis"]["max"] > 10 * max(height for _, height in tables["data"])
