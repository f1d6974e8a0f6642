import streamlit as st

from jbcore.explore.deviations.view import show_curves, show_rejection_rate, show_sweep
from jbcore.ui.controls import show_tabs
from jbcore.ui.navigation import link, open_page

open_page(
    "How far χ²(2) is off",
    "Most software reads the statistic, LM or its adjusted version ALM, off the χ²(2) "
    "distribution, which is only its limit in very large samples. Here is the error, and what it "
    "does to the test.",
)
views = {"Curves": show_curves, "Rejection rate": show_rejection_rate, "Sweep": show_sweep}
show_tabs(views, "dev_view")

with st.container(horizontal=True):
    link("critical_values", "The critical values to use instead")
    link("lm_vs_alm", "Is ALM better than LM?")
    link("simulate", "Check it by simulation")
