"""The numbers behind a verdict, folded away until someone asks for them."""

import streamlit as st

from jbcore.analysis import Verdict
from jbcore.report import sentences, tables
from jbcore.ui.navigation import link
from jbcore.ui.text import plain
from jbcore.ui.text_table import show_table


def show_details(verdict: Verdict) -> None:
    """Draw the fold. What it holds is made only while it is open."""
    label = "Details: precision, other tests, and the figures of SPSS and Excel"
    details = st.expander(label, key="details", on_change="rerun")
    if not details.open:
        return
    result = verdict.finding.result
    ours, others = details.columns(2, gap="medium")
    with ours:
        show_table(tables.statistics_table(verdict), "LM and ALM side by side")
        st.caption(plain(sentences.precision(verdict)))
        summary = tables.sample_summary(result)
        show_table([list(summary), list(summary.values())], "The sample's size, mean and spread")
        link("lm_vs_alm", "LM or ALM: which should I use?")
    with others:
        show_table(tables.second_opinions_table(verdict), "Other tests of normality")
        st.caption(plain(sentences.second_opinion_sentence(verdict)))
        show_table(tables.moments_table(result), "Skewness and kurtosis, here and in SPSS")
        st.caption(plain(sentences.moments_sentence(verdict)))
