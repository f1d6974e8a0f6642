"""The parts of the LM vs ALM page."""

import streamlit as st

from jbcore.core.statistic import MIN_SIZE
from jbcore.explore.lm_vs_alm import sentences as words
from jbcore.explore.lm_vs_alm.figures import plane_figure, size_error_figure
from jbcore.explore.lm_vs_alm.numbers import LARGEST_CLOUD_SIZE, size_error_numbers
from jbcore.ui.charts import chart, side_by_side
from jbcore.ui.controls import choose_stop, size_in
from jbcore.ui.session import TestedSample
from jbcore.ui.text import plain

_KEY, _FOLLOWED = "plane_n", "_plane_followed_size"
_DEFAULT_SIZE = 20
_STOPS = {4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 40, 50, 75, 100, 150, 200, 300, 500, 750, 1000}
_STOPS |= {1500, 2500, 5000, LARGEST_CLOUD_SIZE}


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
    return choose_stop("Sample size N", _KEY, stops, _DEFAULT_SIZE, width=560)


def show_planes(n: int, level: float, sample: TestedSample | None) -> None:
    titles = {True: "With χ² critical values", False: "With finite-sample critical values"}
    result, name = (sample.result, sample.label) if sample else (None, "")
    for chi2, title in side_by_side(titles.items()):
        st.markdown(f"**{title}**")
        chart(
            plane_figure(n, level, chi2=chi2, sample=result, sample_name=name),
            "plane_chi2" if chi2 else "plane_finite",
            alt=f"{title}: normal samples by skewness and kurtosis, and both tests' boundaries",
            sentence=words.cloud_sentence(n, level, chi2=chi2),
        )
    if sample:
        account = words.sample_sentence(sample.result, n, level)
        st.markdown(f":green[★] The tested sample, {plain(sample.label)}, {account}")


def show_size_errors(n: int, level: float) -> None:
    picture, numbers = st.columns([3, 2], gap="medium")
    with picture:
        chart(
            size_error_figure(level, n),
            "size_errors",
            alt="The size errors of LM and ALM at the levels 10%, 5% and 1%, against N",
            numbers=size_error_numbers,
            sentence=words.nearer_sentence(n),
        )
    with numbers:
        st.markdown(f"**Normal samples rejected at N = {n:,}**")
        st.table(words.rate_table(n), border="horizontal", hide_index=True, alt="Rejection rates")
        st.markdown(
            "Neither wins everywhere. ALM is nearer its level at 10%, and at 5% up to about "
            "N = 2,000. But from N = 6 upwards it is further off at 1%. With finite-sample "
            "critical values, as on the Test page, both keep every level."
        )
