"""P-values as the APA's Publication Manual (7th edition) wants them: "p = .004", "p < .001"."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

_MOST_DECIMALS = 3
_LEAST = 0.001


def apa_statement(value: float, text: str) -> str:
    """Restate a p-value, given the `text` that has its known digits, such as "0.0042" or "≈ 0.3".

    Where fewer digits are known than the APA's two or three, only those are given.
    """
    if text.startswith("<") or (value < _LEAST and not math.isclose(value, _LEAST)):
        return "p < .001"
    relation, _, digits = text.rpartition(" ")
    known = Decimal(digits)
    last_place = Decimal(10) ** max(int(known.as_tuple().exponent), -_MOST_DECIMALS)
    if relation == "≤":
        shown = known.quantize(last_place, ROUND_CEILING)
    elif relation:
        shown = known.quantize(last_place, ROUND_FLOOR)
    else:
        shown = Decimal(value).quantize(last_place)  # From the value, so as to round only once.
    if shown == 1 and not relation:
        relation, shown = ">", 1 - min(last_place, Decimal("0.01"))
    return f"p {relation or '='} {str(shown).removeprefix('0')}"
