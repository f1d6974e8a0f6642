import streamlit as st

from jbcore.lesson.check.questions import Question, questions
from jbcore.ui.navigation import link


def show() -> None:
    asked, right = questions(), 0
    grid = st.grid(2, min_column_width=320, border=True)
    for number, question in enumerate(asked, 1):
        with grid.cell():
            right += _ask(question, f"learn_answer_{number}")
    with grid.cell():
        st.metric("Right so far", f"{right} of {len(asked)}")
        st.markdown("Pick any answer to see why it is right or wrong. Then put the test to work:")
        link("test", "Test your own data")
        link("simulate", "Run your own simulation")


def _ask(question: Question, key: str) -> bool:
    """Whether the answer given so far is right."""
    st.markdown(f"**{question.text}**")
    with st.container():  # Directly in a cell, long choices would be cut short.
        choice = st.radio(
            question.text,
            question.choices,
            None,
            key=key,
            label_visibility="collapsed",
            persist_state="session",
        )
    if choice is None:
        return False
    if right := question.is_right(choice):
        st.success(question.choices[choice], title="Right")
    else:
        st.warning(f"{question.choices[choice]} See step {question.step}.", title="Not quite")
    return right
