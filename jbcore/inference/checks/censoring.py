"""Were values such as "<9" left out? The sample has then lost a tail."""

import math

from jbcore.core.formatting import counted
from jbcore.data import CENSORED, Sample
from jbcore.inference.cautions import Caution
from jbcore.inference.checks.case import Case

# Cutting this many times √N values off a tail moves the skewness by about a standard error.
_HARMFUL_COUNT = 0.1


def check(case: Case) -> Caution | None:
    count = censored_count(case.fit.data.sample)
    if count < max(1, _HARMFUL_COUNT * math.sqrt(case.fit.data.n)):
        return None
    end = (
        "left out, which cuts off a tail. That can cause a rejection or hide one. Use a method "
        "for censored data."
    )
    were = "was" if count == 1 else "were"
    return Caution(
        "censored",
        f"{counted(count, 'censored value')} {were} {end}",
        f"Censored values were {end}",
        doubt="censored values were left out",
    )


def censored_count(sample: Sample) -> int:
    """How many cells were left out for giving only a bound."""
    return sum(cells.count for cells in sample.left_out if cells.reason == CENSORED)
