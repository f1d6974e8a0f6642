"""How numbers and missing values are written, and what kind of thing a cell holds.

Everything here looks at a cell's *shape*: its text with every digit replaced by 9. A million
cells have a few dozen shapes, so each can be examined with care.
"""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace

from jbcore.data.rules import rule
from jbcore.data.values.date_notation import MONTHS, date_form, is_duration
from jbcore.data.values.kinds import Kind

_DASHES = frozenset({"-", "--", "---", "–", "—", "−"})
_ERRORS = frozenset(
    "#n/a #div/9! #value! #ref! #name? #num! #null! #spill! #calc! #nv #wert! #zahl! #bezug! "  # noqa: SIM905
    "#valeur! #nombre! #nom? #n/d #n/b #¡valor! #¡div/9! #valore! #error! #na err:999 "
    "#field! #blocked! #connect! #busy! #unknown! #getting_data".split()
)
_MISSING_WORDS = frozenset(
    "na n/a n.a. n.a n/d n.d. nd n.v. k.a. nan -nan nan% nat null none nil missing <na> (na) "  # noqa: SIM905
    ". .. ... … : ? \\n (null) (x) (d) (s) [x] [c] [z] / * ** *** undefined unknown".split()
) | {"not available", "no data", "#n/a n/a"}
_MISSING_FORM = re.compile(r":\s*@?[a-z]{1,3}|\.[a-z]|#{3,}")
_CENSORED = re.compile(r"[<>≤≥]=?\s*(?:-?[9.,]+|lo[dq]|dl)")
_USUAL_CODE = re.compile(
    r"-?(?:9{2,}[78]?|8{3,}|7{3,})(?:[.,](?:9+0*|0+|25))?|-9(?:[.,]9+)?|-3276[78]|65535"
)
_INFINITE = re.compile(r"[-+−]?(?:inf|infinity|∞|9\.#inf9*)")

_CODES = "USD|EUR|GBP|JPY|CHF|CAD|AUD|NZD|CNY|INR|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR|RUB|HKD"
_CURRENCY = rf"(?:[A-Z]{{0,2}}\$|[€£¥₹₩₽₺₪¢]|{_CODES}|Rs\.?|S?Fr\.?|kr\.?|zł|Kč|Ft)"
# Units that make a single cell a number. Any other must be on most cells of its column.
_UNIT = (
    r"(?:%|‰|°[CF]?|[kmµμ]g|[kcmµμn]m|m[lLsVA]|[nµμ]s|lbs?|k?Hz|[khM]?Pa|kWh?|kN|ppm|min|sec|dB"
    r"|[gm]|(?<=\s)(?:[NVAWJLhds]|in|mi))"
)
_POWERS = {"k": 3, "K": 3, "M": 6, "mn": 6, "Mio": 6, "B": 9, "bn": 9, "Mrd": 9, "T": 12} | {
    letter: power for letters, power in (("万萬만", 4), ("亿億억", 8)) for letter in letters
}
_NEAR_NUMBER = re.compile(
    r"\s*(?:[-+−~≈(<>$€£]?\s?[.,]?9[^\s)]{0,12}(?: \S{1,8}){0,2}|[a-z]{1,6}\.? -?9+[.,]9+)\s*"
)
_SIGN = r"[-+−–‐‑]"
_NUMBER = re.compile(
    rf"""\s*['=]?"?(?P<unit9>{_CURRENCY})?\s*(?P<open>\()?(?P<sign>{_SIGN})?\s*
    (?P<unit>{_CURRENCY})?\s*(?P<sign2>{_SIGN})?
    (?P<digits>[.,]?9(?:[9.,'’\s]*9)?(?P<bare>\.(?=[eE]|\s*$))?)(?P<exponent>[eEdD][-+]?9{{1,3}})?
    (?:[.,][-–]{{1,2}}|(?P<sign3>[-−]))?
    (?:\s*(?P<power>{"|".join(_POWERS)})\.?(?!{_UNIT}))?\s*(?P<unit2>{_CURRENCY}|{_UNIT})?
    (?P<close>\))?\s*(?P<unit3>%|{_CURRENCY})?
    (?P<flag>\s(?:(?=[b-z])b?c?d?e?f?i?p?r?u?z?|n|[EPR])|(?<=[.,]9)[eprE]|(?<=[.,]99)[eprE]
        |\s?[(\[](?!{_UNIT}[)\]])(?:[A-Za-z]{{1,2}}|99?)[)\]]|\s?[*†‡\#§¶?!ᵃᵇᶜᵈᵉᵖʳ]{{1,3}}
        |(?:(?<=[.,]9)|(?<=[.,]99))[¹²³⁴⁵⁶⁷⁸⁹]\)?)?"?\s*""",
    re.VERBOSE,
)
_WRAPPED = re.compile(
    r"\s*(?P<minus>[-−](?=[^9.,]))?(?P<before>(?:[^9,;|\t]|(?<=[a-z])99(?=\()){0,20}?)"
    r"(?P<number>[-+−]?[.,]?9(?:[9.,'’\s]*9)?(?:[eE][-+]?9{1,3})?)"
    r"(?P<after>(?:[^9,;|\t]|(?<=\Wm)9|(?<=[a-z]m)9|(?<=[msghLK^]-)9|(?<=\^)9"
    r"|(?<=[^\W\d]/)9{2,4}(?= ?[a-z])){0,24})"
)
_GROUPED = r"9{{1,3}}(?P<mark>[{0}'’\s])(?:999(?P=mark))*999|9{{1,2}}(?:[{1}]99)+[{1}]999"
_DIGITS = {
    ".": re.compile(rf"(?:9*|{_GROUPED.format(',', ',')})(?:\.9*)?"),
    ",": re.compile(rf"(?:9*|{_GROUPED.format('.', '’')})(?:,9+)?"),
}

_TO_SHAPE = str.maketrans("012345678", "9" * 9)
_LONGEST_VALUE = 80  # Longer cells are text, and are spared the patterns.
_LONGEST_NUMBER = 400  # The largest float has 309 digits.
# So many cells, and such a share of a column, must be wrapped alike for the wrapping to be a unit.
_FEWEST_WRAPPED, _LEAST_SHARE_WRAPPED = 3, 0.4
MILLION = 6  # As a power of ten.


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
    match = _NUMBER.fullmatch(shape) if len(shape) <= _LONGEST_NUMBER else None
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
        units, power = [unit for unit in units if unit != "m"], MILLION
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


def wrapped_form(shape: str) -> NumberForm | None:
    """A number with anything at all around it, which is then its unit."""
    match = _WRAPPED.fullmatch(shape) if len(shape) <= _LONGEST_VALUE else None
    inner = match and number_form(match["number"])
    if not (match and inner):
        return None
    before, after = match["before"].strip(), match["after"].strip()
    has_two_signs = match["minus"] and inner.prefix
    is_code = match["before"][-1:].isalpha() and inner.prefix  # "AB-12"
    if has_two_signs or is_code or not _may_be_unit(before, after):
        return None
    return replace(
        inner,
        prefix=shape[: match.start("number")] + inner.prefix,
        suffix=match["after"],
        negative=inner.negative or bool(match["minus"]),
        unit=f"{before}…{after}" if before and after else before or after,
    )


def _may_be_unit(before: str, after: str) -> bool:
    """Whether what surrounds a number leaves it a number: not so in "<5", "5th" or "5.png"."""
    is_bound = before[-1:] in tuple("<>≤≥") and ">" not in after
    is_label = re.match(r"[-_.:]\s?\w|(?:st|nd|rd|th|[ap]m)$", after) or after.lower() in MONTHS
    return bool(before or after) and not (is_bound or is_label)


def commonly_wrapped(counts: Mapping[str, int], total: int) -> list[str]:
    """Those among the shapes of texts that are numbers in one wrapping, if it is the usual thing.

    `total` counts the cells that hold a text or a value.
    """
    fewest = max(_FEWEST_WRAPPED, _LEAST_SHARE_WRAPPED * total)
    if sum(counts.values()) < fewest:  # As with a name like "x1" over numbers.
        return []
    forms = {shape: form for shape in counts if "9" in shape and (form := wrapped_form(shape))}
    units: Counter[str] = Counter()
    for shape, form in forms.items():
        units[form.unit.removesuffix("s")] += counts[shape]
    unit, count = units.most_common(1)[0] if units else ("", 0)
    if count < fewest or count <= units.total() / 2:
        return []
    alike = {shape: form for shape, form in forms.items() if form.unit.removesuffix("s") == unit}
    return [] if _numbered_labels(list(alike.values())) else list(alike)


@rule
def _numbered_labels(forms: list[NumberForm]) -> bool:
    """A word before whole numbers makes labels, as in "Site 1" and "Q2"."""
    follows_word = any(re.search(r"(?:[^\W\d]|[#_.])\s*$", form.prefix) for form in forms)
    return follows_word and not any(form.digits.strip("9") for form in forms)


def is_currency(unit: str) -> bool:
    return bool(re.fullmatch(_CURRENCY, unit))


def is_near_number(text: str) -> bool:
    """Whether text looks like a number that was mistyped or remarked on: "1O", "12 or so"."""
    return bool(_NEAR_NUMBER.fullmatch(shape_of(text)))


def is_usual_code(text: str) -> bool:
    """Whether a number is one that people write for a missing value, such as -999 or 9998."""
    return bool(_USUAL_CODE.fullmatch(text))


def is_infinite(shape: str) -> bool:
    return bool(_INFINITE.fullmatch(shape.strip().lower()))


def is_dash(shape: str) -> bool:
    return "".join(shape.split()).strip("$€£") in _DASHES


def is_error(shape: str) -> bool:
    return shape.strip().lower() in _ERRORS


def is_censored(shape: str) -> bool:
    return bool(_CENSORED.fullmatch(shape.strip().lower()))


def kind_of(shape: str) -> Kind:
    shape = " ".join(shape.split())
    if not shape:
        return Kind.EMPTY
    if number_form(shape) or is_infinite(shape):
        return Kind.NUMBER
    if _marks_missing(shape.lower()):
        return Kind.MISSING
    if "9" not in shape or len(shape) > _LONGEST_VALUE:
        return Kind.TEXT
    return Kind.DATE if ("99" in shape and date_form(shape)) or is_duration(shape) else Kind.TEXT


def _marks_missing(word: str) -> bool:
    is_known = word in _MISSING_WORDS or is_error(word) or is_dash(word)
    return is_known or bool(_MISSING_FORM.fullmatch(word)) or is_censored(word)


def kind_of_text(text: str) -> Kind:
    return kind_of(shape_of(text))
