"""What is kept between redraws for one visitor, where no other can reach it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar, cast

import streamlit as st

from jbcore import JBResult

_KEY = "_tested_sample"
_REMEMBERED = "_remembered"

Value = TypeVar("Value")


def remembered(slot: str, inputs: object, compute: Callable[[], Value]) -> Value:
    """The last result in this slot if `inputs` are still equal, or else a new one."""
    kept: dict[str, tuple[object, object]] = st.session_state.setdefault(_REMEMBERED, {})
    entry = kept.get(slot)
    if entry is None or entry[0] != inputs:
        entry = None  # Free the old one first.
        kept.pop(slot, None)
        entry = kept[slot] = inputs, compute()
    return cast(Value, entry[1])


def forget_remembered() -> None:
    """Drop all that `remembered` keeps, with the tables that are among its inputs."""
    st.session_state.pop(_REMEMBERED, None)


@dataclass(frozen=True)
class TestedSample:
    """`label` is the user's own text."""

    label: str
    result: JBResult


def remember_sample(sample: TestedSample | None) -> None:
    st.session_state[_KEY] = sample


def tested_sample() -> TestedSample | None:
    """The sample last shown on the Test page, if there is one."""
    sample: TestedSample | None = st.session_state.get(_KEY)
    return sample
