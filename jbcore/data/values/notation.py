"""How numbers and missing values are written, and what kind of thing a cell holds.

Everything here looks at a cell's *shape*: its text with every digit replaced by 9. A million
cells have a few dozen shapes, so each can be examined with care.
"""

import re
from dataclasses import dataclass

from jbcore.data.values.date_notation import date_form

EMPTY, MISSING, NUMBER, DATE, TEXT = range(5)

DASHES = frozenset({"-", "--", "---", "–", "—", "−"})
ERRORS = frozenset(
    "#n/a #div/9! #value! #ref! #name? #num! #null! #spill! #calc! #nv #wert! #zahl! #bezug! "  # noqa: SIM905
    "#valeur! #nombre! #nom? #n/d #n/b #¡valor! #¡div/9! #valore! #error! #na err:999".split()
)
_MISSING_WORDS = frozenset(
    "na n/a n.a. n.a n/d n.d. nd n.v. k.a. nan -nan nan% nat null none nil missing <na> (na) "  # noqa: SIM905
    ". .. ... … : ? \\n (null) (x) (d) (s) [x] [c] [z] / * ** *** undefined unknown".split()
) | {"not available", "no data", "#n/a n/a"}
_MISSING_FORM = re.compile(r":\s*@?[a-z]{1,3}|\.[a-z]|#{3,}")
_CENSORED = re.compile(r"[<>≤≥]=?\s*(?:-?[9.,]+|lo[dq]|dl)")
_INFINITE = re.compile(r"[-+−]?(?:inf|infinity|∞|9\.#inf9*)")

_CODES = "USD|EUR|GBP|JPY|CHF|CAD|AUD|NZD|CNY|INR|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR|RUB|HKD"
_CURRENCY = rf"(?:[A-Z]{{0,2}}\$|[€£¥₹₩₽₺₪¢]|{_CODES}|Rs\.?|S?Fr\.?|kr\.?|zł|Kč|Ft)"
_UNIT = (
    r"(?:%|‰|°[CF]?|[kmµμ]g|[kcmµμn]m|m[lLsVA]|lbs?|k?Hz|[khM]?Pa|kWh?|kN|ppm|min|sec|dB|g"
    r"|(?<=9)m|(?<=\s)[NVAWJLh])"
)
_POWERS = {"k": 3, "K": 3, "M": 6, "mn": 6, "Mio": 6, "B": 9, "bn": 9, "Mrd": 9, "T": 12}
_NEAR_NUMBER = re.compile(
    r"\s*(?:[-+−~≈(<>$€£]?\s?[.,]?9[^\s)]{0,12}(?: \S{1,8}){0,2}|[a-z]{1,6}\.? -?9+[.,]9+)\s*"
)
_SIGN = r"[-+−–‐‑]"
_NUMBER = re.compile(
    rf"""\s*['=]?"?(?P<unit9>{_CURRENCY})?\s*(?P<open>\()?(?P<sign>{_SIGN})?\s*
    (?P<unit>{_CURRENCY})?\s*(?P<sign2>{_SIGN})?
    (?P<digits>[.,]?9(?:[9.,'’\s]*9)?(?P<bare>\.(?=[eE]|\s*$))?)(?P<exponent>[eEdD][-+]?9{{1,3}})?
    (?:[.,][-–]{{1,2}}|(?P<sign3>[-−]))?
    (?:\s?(?P<power>{"|".join(_POWERS)})\.?(?!{_UNIT}))?\s*(?P<unit2>{_CURRENCY}|{_UNIT})?
    (?P<close>\))?\s*(?P<unit3>%|{_CURRENCY})?
    (?P<flag>\s[bcdefimnprsuz]{{1,3}}|\s[EPR]|(?<=[.,]9)[epr]|(?<=[.,]99)[epr]
        |\s?[(\[](?:[A-Za-z]{{1,2}}|9)[)\]]|\s?[*†‡]{{1,3}})?"?\s*""",
    re.VERBOSE,
)
_GROUPED = r"9{{1,3}}(?P<mark>[{0}'’\s])(?:999(?P=mark))*999|9{{1,2}}(?:[{1}]99)+[{1}]999"
_DIGITS = {
    ".": re.compile(rf"(?:9*|{_GROUPED.format(',', ',')})(?:\.9*)?"),
    ",": re.compile(rf"(?:9*|{_GROUPED.format('.', '’')})(?:,9+)?"),
}

_TO_SHAPE = str.maketrans("012345678", "9" * 9)
LONGEST_VALUE = 80


@dataclass(frozen=True)
class NumberForm:
    """One way of writing a number."""

    prefix: str
    suffix: str
    digits: str
    exponent: str
    decimals: str  # The decimal marks with which the digits make sense.
    negative: bool
    power: int
    unit: str
    flag: str


def shape_of(text: str) -> str:
    return text.translate(_TO_SHAPE)


def number_form(shape: str) -> NumberForm | None:
    match = _NUMBER.fullmatch(shape) if len(shape) <= 5 * LONGEST_VALUE else None
    if match is None or bool(match["open"]) != bool(match["close"]):
        return None
    signs = [sign for sign in match.group("open", "sign", "sign2", "sign3") if sign]
    units = [unit for unit in match.group("unit9", "unit", "unit2", "unit3") if unit]
    decimals = "".join(mark for mark, form in _DIGITS.items() if form.fullmatch(match["digits"]))
    exponent = match["exponent"] or ""
    if len(signs) > 1 or not decimals or (exponent and match["power"]):
        return None
    if exponent[:2].lower() == "d9":  # Fortran signs its exponents; "2d6" is something else.
        return None
    power = _POWERS.get(match["power"], 0)
    if len(units) > 1 and "m" in units and not (exponent or power):  # "£1.2m" is no length.
        units, power = [unit for unit in units if unit != "m"], 6
    return NumberForm(
        prefix=shape[: match.start("digits")],
        suffix=shape[match.end("digits") + len(exponent) :],
        digits=match["digits"],
        exponent=exponent,
        decimals=decimals,
        negative=bool(signs) and signs != ["+"],
        power=power,
        unit=" ".join(units),
        flag=(match["flag"] or "").strip(),
    )


def is_near_number(text: str) -> bool:
    """Whether text looks like a number that was mistyped or remarked on: "1O", "12 or so"."""
    return bool(_NEAR_NUMBER.fullmatch(shape_of(text)))


def is_infinite(shape: str) -> bool:
    return bool(_INFINITE.fullmatch(shape.strip().lower()))


def is_censored(shape: str) -> bool:
    return bool(_CENSORED.fullmatch(shape.strip().lower()))


def kind_of(shape: str) -> int:
    """EMPTY, MISSING (stands where a number would), NUMBER, DATE or TEXT."""
    shape = " ".join(shape.split())
    word = shape.lower()
    if not word:
        return EMPTY
    if number_form(shape) or is_infinite(word):
        return NUMBER
    known = word in _MISSING_WORDS or word in ERRORS or word.strip("$€£ ") in DASHES
    if known or _MISSING_FORM.fullmatch(word) or is_censored(word):
        return MISSING
    return DATE if "99" in shape and len(shape) <= LONGEST_VALUE and date_form(shape) else TEXT


def kind_of_text(text: str) -> int:
    return kind_of(shape_of(text))
