import streamlit as st

from jbcore.explore.surface.sentences import point_notes, point_table
from jbcore.explore.surface.view import (
    choose_point,
    choose_view,
    show_slices,
    show_surfaces,
)
from jbcore.ui.navigation import link, open_page
from jbcore.ui.text_table import show_table

open_page(
    "The p-value surface",
    "The true p-value of Jarque and Bera's LM, and of its adjusted version ALM, at every sample "
    "size N. If the usual χ²(2) were right, every contour would be flat.",
)
view = choose_view()
surfaces = st.container()

st.subheader("At one point", anchor=False)
choice, values = st.columns(2, gap="medium")
with choice:
    st.markdown("Click the map, or type a point." if view.flat else "Type a point to read it off.")
    n, q = choose_point()
    st.caption(point_notes(n, q))
with surfaces:
    show_surfaces(view, (n, q))
with values:
    show_table(point_table(n, q), "Values at the point")
show_slices(view, n, q)

with st.container(horizontal=True):
    link("critical_values", f"Critical values at N = {n:,}", cv_n=n, cv_statistic=q)
    link("deviations", "How far χ²(2) is off")
