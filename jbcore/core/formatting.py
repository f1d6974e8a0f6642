"""How numbers are written for people. P-values print themselves: see `PValue`."""

import math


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
