"""How far LM's power is ahead of a rival's, by alternative and N."""

import pandas as pd

from jbcore.core.statistic import METHODS
from jbcore.simulation.alternatives import Alternative
from jbcore.simulation.intervals import Difference
from jbcore.tabulation.power import DEPARTURES, SHAPIRO_WILK, SIZES, power_table

SHOWN_SIZES = (10, 20, 30, 50, 100, 200, 500)
TESTS = (*METHODS, SHAPIRO_WILK)
HEAVY, SKEWED, SHORT = "Heavy tails", "Skewed", "Short tails"


def _kind(name: str) -> str:
    _, _, skewness, kurtosis = Alternative.of(name).moments
    return SKEWED if skewness else HEAVY if kurtosis > 3 else SHORT


KINDS = {
    kind: [name for name in DEPARTURES if _kind(name) == kind] for kind in (HEAVY, SKEWED, SHORT)
}


def leads(level: float, rival: str, kind: str | None = None) -> dict[tuple[str, int], Difference]:
    """LM's power minus the rival's, for the alternatives of one kind, or for all."""
    names = KINDS[kind] if kind else DEPARTURES
    lead = power_table().lead
    return {(name, n): lead(name, n, level, rival) for name in names for n in SHOWN_SIZES}


def points_text(lead: float, rival: str) -> str:
    """The size of a lead in percentage points. Shapiro-Wilk's are known only to whole ones."""
    points = 100 * abs(lead)
    text = f"{points:.{int(rival != SHAPIRO_WILK and points < 9.95)}f}"
    return text if float(text) else "0"


def power_numbers(level: float) -> pd.DataFrame:
    """Every tabulated power at this level, and LM's lead over each rival, with 95% intervals."""
    table, rows = power_table(), []
    for name in DEPARTURES:
        for n in SIZES:
            found = {test: table.rate(name, n, level, test) for test in TESTS}
            gaps = {f"LM minus {rival}": table.lead(name, n, level, rival) for rival in TESTS[1:]}
            cell = name, Alternative.of(name).parameter, n, level
            rows += [(*cell, what, e.value, e.low, e.high) for what, e in (found | gaps).items()]
    columns = ["alternative", "parameter", "n", "level", "power_of", "estimate", "low", "high"]
    return pd.DataFrame(rows, columns=columns)
