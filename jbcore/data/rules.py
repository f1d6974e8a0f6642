"""The register of the rules by which the reader guesses."""

from collections.abc import Callable
from typing import TypeVar

Function = TypeVar("Function", bound=Callable[..., object])

RULES: list[Callable[..., object]] = []


def rule(function: Function) -> Function:
    """Mark a function as a rule, and leave it as it is.

    Its name says what it claims and its docstring why. It returns something false where it does
    not apply. `tests/data/test_rules.py` switches each rule off in turn, and demands a specimen
    that is then misread.
    """
    RULES.append(function)
    return function
