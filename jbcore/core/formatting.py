"""How numbers, names and lists are written for people. A `PValue` prints itself."""

import math
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from jbcore.core.arrays import Indices
from jbcore.core.console import harmless

EXAMPLES = 5

Rows = list[list[str]]  # The first row holds the headings.


def number(value: float, digits: int = 4) -> str:
    """To `digits` significant digits, but never rounding a whole number: 5.430, 12,346, 1.2e-9."""
    if value == 0 or not math.isfinite(value):
        return f"{value:g}"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    if not -4 <= int(exponent) < 12:
        return f"{mantissa}e{int(exponent)}"
    return f"{value:,.{max(digits - 1 - int(exponent), 0)}f}"


def true_minus(text: str) -> str:
    """A written number, with a minus sign in place of its leading hyphen."""
    return f"−{text[1:]}" if text.startswith("-") else text


def signed(value: float, decimals: int = 2) -> str:
    """To a fixed number of decimals, with no minus before a zero."""
    return true_minus(f"{value:z.{decimals}f}")


def percent(share: float, digits: int = 2) -> str:
    """A computed share to `digits` significant digits: 2.4%, 85%. Only 1 itself is 100%."""
    if share < 1 and number(100 * share, digits) == "100":
        return f"over {100 - 10.0 ** (2 - digits):g}%"
    return f"{number(100 * share, digits)}%"


def level_text(level: float) -> str:
    """A chosen level, in full: 5%, 2.5%, 0.01%."""
    return f"{100 * level:.10g}%"


def quoted(text: str, limit: int = 60) -> str:
    """A user's text on one line, shortened, in quotation marks."""
    text = " ".join(harmless(text[: 10 * limit]).split())
    return f'"{text if len(text) <= limit else text[: limit - 1] + "…"}"'


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: Sequence[str], limit: int = EXAMPLES, total: int | None = None) -> str:
    """ "a, b and c", or "a, b and 7 more"."""
    shown = list(items[:limit])
    more = (len(items) if total is None else total) - len(shown)
    if more > 0:
        shown.append(f"{more:,} more")
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def quoted_list(texts: Iterable[str], limit: int = EXAMPLES) -> str:
    return listed([quoted(text) for text in dict.fromkeys(texts)], limit)


def rows_phrase(rows: Indices | Sequence[int]) -> str:
    """ "row 3", "rows 3 to 9" or "rows 3, 5 and 8"."""
    numbers = np.unique(rows)
    if len(numbers) == 1:
        return f"row {numbers[0]}"
    if len(numbers) > 2 and numbers[-1] - numbers[0] == len(numbers) - 1:
        return f"rows {numbers[0]} to {numbers[-1]}"
    return "rows " + listed([str(row) for row in numbers[:EXAMPLES]], total=len(numbers))


def number_text(value: float) -> str:
    """The shortest text that gives the value back, without a needless ".0"."""
    return repr(float(value)).removesuffix(".0")


def aligned(rows: Rows, justify: Callable[[str, int], str] = str.rjust) -> list[str]:
    """The lines of a table in plain text. Its first column, the names, keeps to the left."""
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    lines = ([name.ljust(first), *map(justify, cells, widths)] for name, *cells in rows)
    return ["  ".join(cells).rstrip() for cells in lines]
