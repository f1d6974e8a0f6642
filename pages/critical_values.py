import streamlit as st

from jbcore.explore.critical.view import (
    show_calculator,
    show_critical_tables,
    show_response_surface,
)
from jbcore.ui.controls import show_tabs
from jbcore.ui.navigation import link, open_page

open_page(
    "Critical values",
    "The test rejects normality when its statistic, LM or the adjusted ALM, is above the critical "
    "value. That value depends on the sample size N; the usual one, from χ²(2), is only its limit.",
)
show_calculator()

views = {"Table": show_critical_tables, "Response surface": show_response_surface}
show_tabs(views, "cv_view")

with st.container(horizontal=True):
    link("test", "Test your own sample")
    link("deviations", "What using χ²(2) costs", dev_view="Rejection rate")
    link("surface", "Every p-value on one map")
