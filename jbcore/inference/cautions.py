"""A reason not to take a verdict at face value, and what to do about it."""

from dataclasses import dataclass
from typing import Literal

from jbcore.inference.request import Request

Kind = Literal["dependence", "volatility", "second-opinion", "ties", "one-point", "little-power"]


@dataclass(frozen=True)
class NextStep:
    """Another test to run, and the words for its button."""

    label: str
    request: Request


@dataclass(frozen=True)
class Caution:
    """What a check found.

    Attributes
    ----------
    kind
        Its name in the JSON.
    text
        What was found, why it matters and what to do.
    general_text
        The same without this sample's numbers, for when several samples share it.
    next_steps
        The tests that answer it, best first.
    doubt
        The clause that follows "but" in the headline, if it undermines the p-value.
    """

    kind: Kind
    text: str
    general_text: str
    next_steps: tuple[NextStep, ...] = ()
    doubt: str = ""
