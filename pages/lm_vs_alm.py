import streamlit as st

from jbcore.core.formatting import level_text
from jbcore.explore.lm_vs_alm import sentences, view
from jbcore.explore.lm_vs_alm.leads import TESTS
from jbcore.explore.rejection import USUAL_LEVELS
from jbcore.ui.controls import LEVEL_HELP, choose
from jbcore.ui.navigation import link, open_page
from jbcore.ui.session import tested_sample
from jbcore.ui.text_table import show_table

open_page(
    "LM against ALM",
    "**LM is the safer choice.** Urzúa's ALM is a little better at noticing heavy tails, and LM "
    "at noticing skewness and short tails.",
)
sample = tested_sample()
left, right = st.columns(2, gap="medium")
with left, st.container(horizontal=True):
    rival = choose("Power of LM minus that of", {test: test for test in TESTS[1:]}, "plane_rival")
    levels = {level_text(level): level for level in USUAL_LEVELS}
    level = choose("Level", levels, "plane_level", "5%", LEVEL_HELP)
with right:
    with st.container(horizontal=True, gap="medium"):
        alternative = view.choose_alternative()
        n = view.choose_size(sample)
    view.show_plane(n, level, sample, chi2=False, alternative=alternative)
with left:
    view.show_leads(level, rival, alternative)
if sample:
    view.show_sample(n, level, sample)
st.caption(
    "Both figures use finite-sample critical values, as the Test page does, so both tests keep "
    "their level. A lead of 0 can mean that both always reject, or that both are blind: point at "
    "it for the powers.\n\n"
    "Each dot is one sample. A test rejects it if its skewness (lopsidedness) and kurtosis (weight "
    "of the tails) fall outside an ellipse. LM shapes it for very large samples; ALM centres and "
    "scales it for the N at hand. Some dots lie beyond the axes, which move above N = 50 and again "
    "above 500."
)

st.subheader("Which keeps its level with χ² critical values?", anchor=False)
st.markdown(
    "Here the samples are normal, so every rejection is a false alarm. A test's size error is the "
    "share that it rejects, minus its level."
)
left, right = st.columns(2, gap="medium")
with left:
    view.show_size_errors(n, level)
with right:
    view.show_plane(n, level, sample, chi2=True)
left, right = st.columns(2, gap="medium")
with left:
    st.markdown(f"**Normal samples rejected at N = {n:,}**")
    show_table(sentences.rate_table(n), "Rejection rates")
right.markdown(
    "Neither wins everywhere. ALM is nearer its level at 10%, and at 5% up to about N = 2,000. "
    "But from N = 6 upwards it is further off at 1%."
)

st.subheader("Which should I use?", anchor=False)
st.markdown(sentences.advice(level))

with st.container(horizontal=True):
    link("test", "Test another sample" if sample else "Test a sample, and see it here")
    link("deviations", "Rejection rates at any level", dev_view="Rejection rate", dev_n=n)
    link("simulate", "Simulate power at other settings", sim_view="Power")
