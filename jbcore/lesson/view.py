"""The lesson's order, and the way from step to step."""

from collections.abc import Callable

import streamlit as st

from jbcore.ui.learn_page import steps
from jbcore.ui.learn_page.check import check_yourself
from jbcore.ui.scrolling import ask_for_top, scroll_if_asked

_KEY = "step"
_STEPS: dict[str, Callable[[], None]] = {
    "Two numbers make the statistic": steps.one_point,
    "How often is the test wrong?": steps.false_alarms,
    "Why χ²(2) fails in small samples": steps.bias,
    "What Urzúa's adjustment mends": steps.adjustment,
    "True p-values are uniform": steps.uniformity,
    "Not rejecting is not proof": steps.not_proof,
    "Check yourself": check_yourself,
}


def show_lesson() -> None:
    titles = list(_STEPS)
    heading, chooser = st.columns([3, 2], vertical_alignment="center")
    with chooser.container(horizontal=True, horizontal_alignment="right"):
        step = st.pagination(len(titles), key=_KEY, bind="query-params")
    step = min(max(step, 1), len(titles))
    heading.header(f"{step}. {titles[step - 1]}", anchor=False)
    with st.container():
        _STEPS[titles[step - 1]]()
    with st.container(horizontal=True, horizontal_alignment="right"):
        if step > 1:
            st.button("Back", key="back", on_click=_go_to, args=(step - 1,))
        if step < len(titles):
            st.button(
                f"Next: {titles[step]}",
                key="next",
                on_click=_go_to,
                args=(step + 1,),
                type="primary",
            )
    scroll_if_asked()


def _go_to(step: int) -> None:
    ask_for_top()
    st.session_state[_KEY] = step
