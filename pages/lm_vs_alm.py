import streamlit as st

from jbcore.core.formatting import level_text
from jbcore.explore.lm_vs_alm.view import choose_size, show_planes, show_size_errors
from jbcore.explore.rejection import USUAL_LEVELS
from jbcore.ui.controls import LEVEL_HELP, choose
from jbcore.ui.navigation import link, open_page
from jbcore.ui.session import tested_sample

open_page(
    "LM against ALM",
    "Both tests reject a sample whose skewness (lopsidedness) and kurtosis (weight of the tails) "
    "fall outside an ellipse. LM shapes it for very large samples; Urzúa's ALM centres and scales "
    "it for the N at hand.",
)
sample = tested_sample()
with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
    n = choose_size(sample)
    levels = {level_text(level): level for level in USUAL_LEVELS}
    level = choose("Level", levels, "plane_level", "5%", LEVEL_HELP)
show_planes(n, level, sample)
st.caption(
    "Each dot is a sample from a normal distribution, so every rejection is a false alarm. A "
    "few dots lie beyond the axes, which zoom in above N = 50 and again above 500."
)

st.subheader("Which keeps its level with χ² critical values?", anchor=False)
st.markdown("A test's size error is the share of normal samples that it rejects, minus its level.")
show_size_errors(n, level)

with st.container(horizontal=True):
    link("test", "Test another sample" if sample else "Test a sample, and see it here")
    link("deviations", "Rejection rates at any level", dev_view="Rejection rate", dev_n=n)
    link("simulate", "Simulate the tests")
