"""Which column to show first."""

import re
from collections.abc import Sequence

import numpy as np

from jbcore.data.values.column import Column
from jbcore.data.values.notation import NUMBER
from jbcore.data.values.numbers import parse_numbers

_PREFERRED = (
    r"(?:adj\w*\.?[ _]?close|close[ _]adj\w*)\b.*",
    r"(?:close|closing|schluss|schlusskurs|zuletzt|dernier|último)\b.*",
    r"obs_value|value|wert|valeur|price|last|returns?",
)
_KEY_NAME = re.compile(
    r"(?i:(?:.*[\s_.-])?(?:id|no|nr|code|key|index|zip|plz|year|decimals|mult)\.?|id[\s_.].*|#"
    r"|obs|row|rownames|record|case|subject|participant|individual|identifier|unnamed: 0"
    r"|t|<?time\b.*|zeit|month|monat|day|week|quarter|period|hour|minute|#?yy|yr|mo|mon|mm|dy|dd|doy"
    r"|hh|hr|decimal(?: date)?)|.*[a-z]I[Dd]"
)
_PROBE = 1000


def default_column(columns: Sequence[Column]) -> str:
    """A closing price or the first measurement, rather than a key, a counter or a category."""
    for pattern in _PREFERRED:
        for column in columns:
            if re.fullmatch(pattern, column.name.strip("<>"), re.IGNORECASE):
                return column.name
    best, fewest = "", np.inf
    for column in columns:
        if (faults := _faults(column)) < fewest:
            best, fewest = column.name, faults
        if not faults:
            break
    return best


@np.errstate(over="ignore", invalid="ignore")
def _faults(column: Column) -> int:
    numbers = np.flatnonzero(column.cells.kinds == NUMBER)
    probe = column.cells.take(numbers[:_PROBE])
    values = parse_numbers(probe, ".")
    values = np.where(np.isnan(values), parse_numbers(probe, ","), values)
    values = values[np.isfinite(values)]
    distinct, steps = len(np.unique(values)), np.diff(values)
    whole = not np.any(values % 1)
    counter = len(steps) > 1 and distinct > 1 and bool(np.allclose(steps, steps[0], 0.02, 0))
    counter |= whole and distinct == len(values) == np.ptp(values) + 1 if len(values) else False
    key = bool(_KEY_NAME.fullmatch(column.name)) and (whole or bool(np.all(steps >= 0)))
    return int(
        8 * (distinct < 2 or len(numbers) < 4)
        + 4 * (counter or key)
        + 2 * (column.nominal or (whole and distinct <= min(7, len(values) / 2)))
        + (2 * len(numbers) < len(column.cells))
    )
