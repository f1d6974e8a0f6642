"""The null distribution: normal samples of one size."""

import streamlit as st

from jbcore.core.statistic import METHODS, MIN_SIZE
from jbcore.figures.null_run import histogram_figure, settling_figure
from jbcore.report.simulation import sentences, tables
from jbcore.simulation.null_summary import NullSummary
from jbcore.simulation.plans import NullPlan
from jbcore.ui.controls import type_number
from jbcore.ui.navigation import link
from jbcore.ui.simulate_page import controls
from jbcore.ui.simulate_page.results import run_chart, show_takeaway
from jbcore.ui.simulate_page.runs import desk_for
from jbcore.ui.simulate_page.watching import watch
from jbcore.ui.text_table import show_table

_TITLES = {"LM": "**LM**, the Jarque-Bera statistic", "ALM": "**ALM**, Urzúa's adjusted version"}


def show_null() -> None:
    desk = desk_for("null")
    row = st.container(horizontal=True, vertical_alignment="bottom")
    with row:
        n = type_number("Sample size N", "sim_n", 100, (MIN_SIZE, controls.LARGEST_TYPED), 1)
        typed = controls.choose_replications("sim_replications", range(3, 10), default=7)
        with st.popover("Seed and generator"):
            seed = controls.choose_seed("sim_seed")
            generator = controls.choose_generator("sim_generator")
    plan = controls.run_controls(
        desk, row, lambda: NullPlan(n, controls.replications_in(typed), seed, generator)
    )
    watch(desk, plan, _draw)
    with st.container(horizontal=True):
        link("learn", "Why χ²(2) is wrong in small samples", step=3)
        link("critical_values", "Critical values for every N")


def _draw(run: NullSummary, growing: bool) -> None:
    full = run.requested if growing else run.replications
    for method, place in zip(METHODS, st.columns(2, gap="medium"), strict=True):
        with place:
            st.markdown(_TITLES[method])
            run_chart(
                histogram_figure(run, method, full),
                f"simulated_{method.lower()}",
                run,
                growing,
                alt=f"Histogram of simulated {method}, with the curves of the tables and of χ²(2)",
                sentence=sentences.false_alarms(run, method),
            )
    left, right = st.columns(2, gap="medium")
    with left:
        st.markdown("**Critical values**")
        st.caption("The value that 10%, 5% or 1% of normal samples exceed.")
        show_table(tables.critical_values_table(run), "Simulated and tabulated critical values")
    with right:
        st.markdown("**False alarms**")
        st.caption("How many normal samples a test rejects if it trusts χ²(2).")
        show_table(tables.false_alarms_table(run), "Simulated and tabulated false-alarm rates")
    left, right = st.columns(2, gap="medium")
    with left:
        st.markdown("**An estimate settles**")
        run_chart(
            settling_figure(run, full),
            "false_alarm_rate",
            run,
            growing,
            alt="The false-alarm rate against replications, inside a narrowing funnel",
            sentence=sentences.settling(run),
        )
    with right:
        show_takeaway(run, "null_simulation")
        st.caption(
            "A 95% interval shows the run's own Monte Carlo error: for about 19 seeds in 20 it "
            "holds the true value. The tables are the far longer simulations that jbcore's "
            "p-values come from."
        )
