"""Power: samples from another distribution, at many sizes."""

from functools import partial

import streamlit as st

from jbcore.core.formatting import percent
from jbcore.figures.power import density_figure, difference_figure, power_figure
from jbcore.report.simulation import sentences, tables
from jbcore.report.simulation.records import records
from jbcore.simulation.alternatives import ALTERNATIVES, Alternative, Parameter
from jbcore.simulation.plans import PowerPlan
from jbcore.simulation.power_run import DEFAULT_LARGEST, TARGET_POWER, PowerResult
from jbcore.ui.charts import chart
from jbcore.ui.controls import choose, type_number
from jbcore.ui.navigation import link
from jbcore.ui.scrolling import ask_for_top, scroll_if_asked
from jbcore.ui.simulate_page import controls
from jbcore.ui.simulate_page.results import run_chart, show_takeaway
from jbcore.ui.simulate_page.runs import desk_for
from jbcore.ui.simulate_page.watching import watch
from jbcore.ui.text_table import show_table

_LEVELS = (0.1, 0.05, 0.01)
_CRITICAL = {"Finite-sample": "finite", "Chi-square": "chi2"}
_ALTERNATIVE_KEY = "power_alternative"


def show_power() -> None:
    desk = desk_for("power")
    row = st.container(horizontal=True, vertical_alignment="bottom")
    with row:
        name = st.selectbox(
            "Draw samples from",
            ALTERNATIVES,
            format_func=lambda name: ALTERNATIVES[name].label,
            key=_ALTERNATIVE_KEY,
            bind="query-params",
            width=220,
            help="The alternative: the distribution that the data really come from.",
        )
        parameter = ALTERNATIVES[name].parameter
        value = _choose_parameter(parameter) if parameter else None
        with st.popover("More settings"):
            typed = controls.choose_replications("power_replications", range(3, 9), default=5)
            limits = 10, controls.LARGEST_TYPED
            largest = type_number("Largest N", "power_largest", DEFAULT_LARGEST, limits, 100)
            level = st.radio(
                "Significance level",
                _LEVELS,
                1,
                key="power_level",
                bind="query-params",
                horizontal=True,
            )
            critical = choose("Critical values in the figures", _CRITICAL, "power_critical")
            seed = controls.choose_seed("power_seed")
            generator = controls.choose_generator("power_generator")

    def make_plan() -> PowerPlan:
        replications = controls.replications_in(typed)
        return PowerPlan(Alternative.of(name, value), largest, replications, seed, level, generator)

    plan = controls.run_controls(desk, row, make_plan)
    # The figures follow the chosen distribution, and the last run stays one click away.
    last = desk.outcome
    ran = Alternative(last.alternative, last.parameter) if isinstance(last, PowerResult) else None
    elsewhere = ran is not None and isinstance(plan, PowerPlan) and ran != plan.alternative
    if elsewhere and not desk.busy:
        row.button(
            f"Back to your run: {ran}",
            on_click=_choose,
            args=(ran,),
            type="tertiary",
            icon=":material/history:",
        )
    watch(desk, plan, partial(_draw, critical=critical), kept=not elsewhere)
    with st.container(horizontal=True, vertical_alignment="center"):
        link("learn", "Why not rejecting is not proof", step=6)
        st.button(
            "See the test do badly: small uniform samples",
            on_click=_choose,
            args=(Alternative.of("uniform"),),
            type="tertiary",
            icon=":material/trending_down:",
        )
    scroll_if_asked()


def _choose_parameter(parameter: Parameter) -> float:
    least, most, step = parameter.slider
    kind = type(step)
    value = st.slider(
        parameter.label,
        kind(least),
        kind(most),
        kind(parameter.default),
        step,
        key=f"power_{parameter.name}",
        bind="query-params",
        width=260,
    )
    return round(value, 10)


def _choose(alternative: Alternative) -> None:
    ask_for_top()
    st.session_state[_ALTERNATIVE_KEY] = alternative.name
    if parameter := alternative.family.parameter:
        kind = type(parameter.slider[2])
        st.session_state[f"power_{parameter.name}"] = kind(alternative.parameter or 0)


def _draw(run: PowerResult, growing: bool, critical: str) -> None:
    alternative = Alternative(run.alternative, run.parameter)
    left, right = st.columns([2, 3], gap="medium")
    with left:
        st.markdown("**The distribution**, beside the normal")
        chart(
            density_figure(alternative),
            "density",
            alt=f"The density of {alternative} and of the normal distribution",
            sentence=sentences.shape(alternative),
        )
    with right:
        kind = tables.CRITICAL_NAMES[critical]
        st.markdown(f"**Power** with {kind} critical values, and 95% intervals as bands")
        run_chart(
            power_figure(run, critical),
            "power",
            run,
            growing,
            alt="Rejection rates of LM and ALM against N",
            sentence=sentences.power(run),
            numbers=lambda: records(run),
        )
    left, right = st.columns([2, 3], gap="medium")
    with left:
        st.markdown(f"**N for {percent(TARGET_POWER)} power**")
        show_table(tables.sizes_needed_table(run), "The sample size that each test needs")
        st.markdown(sentences.size_needed(run))
        st.caption(
            "Only the finite-sample rows compare LM and ALM fairly: with χ²(2), a test can look "
            "powerful just by raising too many false alarms."
        )
    with right:
        st.markdown("**LM minus ALM** on the same samples, with its own 95% interval")
        run_chart(
            difference_figure(run, critical),
            "power_difference",
            run,
            growing,
            alt="LM's rejection rate minus ALM's against N",
            sentence=sentences.difference(run, critical),
        )
    show_takeaway(run, "power_simulation")
