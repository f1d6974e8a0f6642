"""What stands for "missing": the marks that a file declares, and numbers that look like codes."""

import re
from collections.abc import Iterable

import numpy as np

from jbcore.core.arrays import Counts, Floats
from jbcore.core.formatting import counted, number_text

_SPEAKS_OF_MISSING = re.compile(
    r"missing|no.?(?:data|value|reading|observation)|fill.?value|unavailable|\bnull\b|\bN/?A\b"
    r"|not (?:available|applicable|measured|recorded|reported|collected)|suppressed|withheld"
    r"|fehlend|fehlwert|keine? (?:daten|angabe|wert)|nicht verfügbar|manquant|non disponib"
    r"|sin dato|no disponible|faltante|mancant|欠測|欠損|缺失|缺测|결측",
    re.IGNORECASE,
)
_DECLARES = re.compile(
    r"\b(?:coded?|codes|indicate[ds]?|denote[ds]?|marked|represent(?:s|ed)?|means|kodiert"
    r"|tagged|flagged|shown|given|set to)\b|no.?data.?value|fill.?value|missing_value",
    re.IGNORECASE,
)
_SPEAKS_OF_ZERO = re.compile(r"\b(?:zero|nil|trace|less than|below)\b", re.IGNORECASE)
_NUMBER = re.compile(r"(?<![\w.-])[-−]?\d+(?:[.,]\d+)?(?:[eE][-+]?\d+)?(?![\w%-]|\.\d)")
_SENTINEL = re.compile(
    r"-?(?:9{2,}[78]?|8{3,}|7{3,})(?:[.,](?:9+0*|0+|25))?|-9(?:[.,]9+)?|-3276[78]|65535"
)
_LINK = re.compile(r"\W*(?:as|by|with)?\W*")
_OPENING = re.compile(r"\W*(?:notes?\W+)?", re.IGNORECASE)
_NEAR = 40
_MOST_CODES = 3


def declared_codes(lines: Iterable[str], marks: Iterable[str]) -> list[str]:
    """The codes in notes such as "Missing data are indicated by -99.99 or -999".

    `marks` are the words and signs found among the numbers, which a note may name as well.
    """
    codes = []
    marks = list(marks)
    for sentence in (part for line in lines for part in re.split(r"(?<=\w)\.\s", line[:2000])):
        topic = _SPEAKS_OF_MISSING.search(sentence)
        if topic is None:
            continue
        verb = _DECLARES.search(sentence)
        for match in _NUMBER.finditer(sentence):
            code = match[0].replace("−", "-")
            # "Missing values: 3" is a count, so an everyday number must follow the verb.
            named = verb and _LINK.fullmatch(sentence, verb.end(), match.start())
            near = abs(match.start() - topic.end()) < _NEAR
            beside = sentence[min(match.end(), topic.end()) : max(match.start(), topic.start())]
            equated = code[0] == "-" and re.fullmatch(r"\W*(?:values?|data|codes?)?\W*", beside)
            odd = _SENTINEL.fullmatch(code) and (verb or near or code[0] == "-")
            # In "1 = male, 9 = missing" the key is that of a single column.
            alone = _OPENING.fullmatch(sentence, 0, match.start()) or len(code) > 2
            keyed = alone and match.end() < topic.start() and beside.strip(" \"'") == "="
            if named or odd or equated or keyed:
                codes.append(code)
        for clause in re.split(r";|,\s(?=\S+\s?[=:])", sentence):
            if _SPEAKS_OF_MISSING.search(clause) and not _SPEAKS_OF_ZERO.search(clause):
                codes += [mark for mark in marks if _names(clause, mark)]
    return list(dict.fromkeys(codes))


def _names(clause: str, mark: str) -> bool:
    """Whether a mark stands on its own, and not as a dash between words."""
    alone = rf"(?<![^\s=:(\"'“‘]){re.escape(mark)}(?![^\s=:).,\"'”’])"
    punctuation = rf"(?<!\bby)(?<!\bas)(?<!with)(?<=\w) {re.escape(mark)} \w"
    return bool(re.search(alone, clause if mark.isalnum() else re.sub(punctuation, "", clause)))


def suspect_codes(values: Floats) -> list[str]:
    """A warning for each value at an end of the sample that looks like an undeclared code."""
    ends = (values.min(), values.max()) if len(values) > 2 else ()
    if not any(_is_nines(end) or np.count_nonzero(values == end) > 1 for end in ends):
        return []
    distinct, counts = np.unique(values, return_counts=True)
    with np.errstate(over="ignore", invalid="ignore"):
        low, high = (
            _codes_below(distinct, counts, 1),
            _codes_below(distinct[::-1], counts[::-1], -1),
        )
    return [
        f"The value {_text(distinct[at])} occurs {counted(int(counts[at]), 'time')} and looks like "
        "a code for missing data. It was kept as a number; if it is a code, add it to the missing "
        "codes."
        for at in (*range(low), *range(len(distinct) - high, len(distinct)))
    ]


def _text(value: float) -> str:
    return number_text(float(f"{value:.7g}") if value % 1 else value)


def _is_nines(value: float) -> bool:
    return bool(_SENTINEL.fullmatch(_text(value)))


def _codes_below(distinct: Floats, counts: Counts, direction: int) -> int:
    """How many of the first distinct values stand apart as codes do.

    A repeated value of few digits far from the rest does, whatever it is. Less distance is enough
    if it is made of nines, alone is negative, or is much commoner than its neighbours.
    """
    found = 0
    for many in range(1, min(_MOST_CODES, len(distinct) - 2) + 1):
        value, repeated = distinct[many - 1], counts[many - 1] > 1
        nines = _is_nines(value)
        plain = value == round(value, 2) and float(f"{value:.4g}") == value
        if not (nines or (repeated and (plain or abs(value) > 1e9))):
            break
        rest = distinct[many:]
        if len(rest) > 3 and _is_nines(rest[-1]):
            rest = rest[:-1]  # A code at the other end would hide this one.
        gap, spread = abs(rest[0] - value), abs(rest[-1] - rest[0])
        quarter = abs(rest[max(1, len(rest) // 4)] - rest[0])
        negative = direction == 1 and value < 0 <= rest[0]
        spike = value != 1 and counts[many - 1] > 3 * counts[many : many + 5].max()
        long_nines = nines and abs(value) > 9
        if not repeated:
            apart = gap > (0.5 if long_nines else 2) * spread
        elif long_nines:
            apart = negative or gap > quarter
        elif value == 0:  # Often a true "none": on a rating scale, or in a good part of the rows.
            rating = np.abs(rest).max() <= 10 and not np.any(rest % 1)
            common = 5 * counts[many - 1] >= counts.sum()
            apart = len(rest) > 3 and not rating and gap > (5 if common else 2) * spread
        elif len(rest) < 4:  # Doses of 0, 1 and 10 are no codes.
            apart = (nines or negative or value == 9) and gap > 2 * spread
        elif negative and not value % 1:
            apart = gap > quarter or nines or (value == -1 and counts[0] > 2 and rest[0] > 1)
            apart &= gap > 2 * np.abs(np.diff(rest)).min() or spread > 100 * gap
        else:
            apart = gap > (0.99 if spike or abs(value) == 9 else 2) * spread
        if apart and counts[:many].sum() <= 20 * counts[many:].sum():
            found = many
    return found
