"""The lesson's order, and the way from step to step."""

from collections.abc import Callable

import streamlit as st

from jbcore.lesson.adjustment.view import show as adjustment
from jbcore.lesson.bias.view import show as bias
from jbcore.lesson.check.view import show as check
from jbcore.lesson.false_alarms.view import show as false_alarms
from jbcore.lesson.not_proof.view import show as not_proof
from jbcore.lesson.two_numbers.view import show as two_numbers
from jbcore.lesson.uniformity.view import show as uniformity
from jbcore.ui.scrolling import ask_for_top, scroll_if_asked

_KEY = "step"
_STEPS: dict[str, Callable[[], None]] = {
    "Two numbers make the statistic": two_numbers,
    "How often is the test wrong?": false_alarms,
    "Why χ²(2) fails in small samples": bias,
    "What Urzúa's adjustment mends": adjustment,
    "True p-values are uniform": uniformity,
    "Not rejecting is not proof": not_proof,
    "Check yourself": check,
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
