"""The parts of the LM vs ALM page."""

import streamlit as st

from jbcore.core.caching import computed_once
from jbcore.core.statistic import MIN_SIZE
from jbcore.explore.lm_vs_alm import sentences as words
from jbcore.explore.lm_vs_alm.figures import lead_figure, plane_figure, size_error_figure
from jbcore.explore.lm_vs_alm.leads import power_numbers
from jbcore.explore.lm_vs_alm.numbers import LARGEST_CLOUD_SIZE, size_error_numbers
from jbcore.simulation.alternatives import ALTERNATIVES
from jbcore.tabulation.power import SIZES
from jbcore.ui.charts import chart
from jbcore.ui.controls import choose_stop, size_in
from jbcore.ui.session import TestedSample
from jbcore.ui.text import plain

_KEY, _FOLLOWED = "plane_n", "_plane_followed_size"
_DEFAULT_SIZE = 20
_STOPS = {*SIZES, 1500, 2500, 5000, LARGEST_CLOUD_SIZE}

_lead_figure, _size_error_figure = computed_once(lead_figure), computed_once(size_error_figure)


def choose_size(sample: TestedSample | None) -> int:
    """A slider over round sizes, with a stop for the link's N and one for the tested sample's."""
    linked = size_in(st.query_params.get(_KEY, ""))
    own = min(sample.result.n, LARGEST_CLOUD_SIZE) if sample else None
    if own and own != st.session_state.get(_FOLLOWED):
        st.session_state[_FOLLOWED] = own
        if not linked:
            st.session_state[_KEY] = own
    extras = {n for n in (linked, own, st.session_state.get(_KEY)) if n}
    stops = sorted(n for n in _STOPS | extras if MIN_SIZE <= n <= LARGEST_CLOUD_SIZE)
    return choose_stop("Sample size N", _KEY, stops, _DEFAULT_SIZE)


def choose_alternative() -> str:
    names = sorted(ALTERNATIVES, key=lambda name: name != "normal")
    return st.selectbox(
        "Draw the dots from",
        names,
        format_func=lambda name: ALTERNATIVES[name].label,
        key="plane_alternative",
        bind="query-params",
        width=200,
    )


def show_leads(level: float, rival: str, alternative: str) -> None:
    chart(
        _lead_figure(level, rival, alternative),
        "power_differences",
        alt=f"The power of LM minus that of {rival}, by distribution and sample size",
        sentence=words.lead_sentence(level, rival),
        numbers=lambda: power_numbers(level),
    )


def show_plane(
    n: int, level: float, sample: TestedSample | None, *, chi2: bool, alternative: str = "normal"
) -> None:
    result, name = (sample.result, sample.label) if sample else (None, "")
    kind = "χ²" if chi2 else "finite-sample"
    chart(
        plane_figure(n, level, chi2=chi2, sample=result, sample_name=name, alternative=alternative),
        "rejection_regions_chi2" if chi2 else "rejection_regions_finite",
        alt=f"Samples by skewness and kurtosis, and both tests' {kind} boundaries",
        sentence=words.cloud_sentence(n, level, chi2=chi2, alternative=alternative),
    )


def show_sample(n: int, level: float, sample: TestedSample) -> None:
    account = words.sample_sentence(sample.result, n, level)
    st.markdown(f":green[★] The tested sample, {plain(sample.label)}, {account}")


def show_size_errors(n: int, level: float) -> None:
    chart(
        _size_error_figure(level, n),
        "size_errors",
        alt="The size errors of LM and ALM at the levels 10%, 5% and 1%, against N",
        numbers=size_error_numbers,
        sentence=words.nearer_sentence(n),
    )
