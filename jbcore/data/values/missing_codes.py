"""Numbers that stand for "missing": those a file declares, and those that look like it."""

import re
from collections.abc import Iterable

import numpy as np

from jbcore.core.arrays import Floats
from jbcore.core.formatting import counted, number_text

_SPEAKS_OF_MISSING = re.compile(
    r"missing|no.?data|fill.?value|not available|\bnull\b|\bN/?A\b|fehlend|fehlwert|manquant",
    re.IGNORECASE,
)
_DECLARES = re.compile(
    r"\b(?:coded?|codes|indicate[ds]?|denote[ds]?|marked|represent(?:s|ed)?|means|kodiert)\b"
    r"|no.?data.?value|fill.?value|missing_value",
    re.IGNORECASE,
)
_NUMBER = re.compile(r"(?<![\w.-])[-−]?\d+(?:[.,]\d+)?(?:[eE][-+]?\d+)?(?![\w%-]|\.\d)")
_SENTINEL = re.compile(
    r"-?(?:9{2,}[78]?|8{3,}|7{3,})(?:[.,](?:9+0*|0+|25))?|-9(?:[.,]9+)?|-3276[78]"
)
_LINK = re.compile(r"\W*(?:as|by|with)?\W*")
_NEAR = 40


def declared_codes(lines: Iterable[str]) -> list[str]:
    """The codes in notes such as "Missing data are indicated by -99.99 or -999"."""
    codes = []
    for line in lines:
        for sentence in re.split(r"\.\s", line):
            topic = _SPEAKS_OF_MISSING.search(sentence)
            if topic is None:
                continue
            verb = _DECLARES.search(sentence)
            for match in _NUMBER.finditer(sentence):
                code = match[0].replace("−", "-")
                # "Missing values: 3" is a count, so an everyday number must follow the verb.
                named = verb and _LINK.fullmatch(sentence, verb.end(), match.start())
                near = abs(match.start() - topic.end()) < _NEAR
                equated = code[0] == "-" and sentence[match.end() : topic.start()].strip() == "="
                odd = _SENTINEL.fullmatch(code) and (verb or near or code[0] == "-")
                if named or odd or equated:
                    codes.append(code)
    return list(dict.fromkeys(codes))


def suspect_codes(values: Floats) -> list[str]:
    """A warning for each end of the sample that looks like an undeclared missing code."""
    warnings = []
    for extreme in sorted({values.min(), values.max()}) if len(values) else ():
        text = number_text(float(f"{extreme:.7g}"))
        if not _SENTINEL.fullmatch(text) and extreme != -1:
            continue
        rest = values[values != extreme]
        if len(rest) < 2:
            continue
        count, distance = len(values) - len(rest), np.abs(rest - extreme).min()
        apart = distance > 0.5 * np.ptp(rest)
        if extreme == -1:
            suspicious = count > 2 and rest.min() > 1
        else:
            suspicious = apart or (count > 1 and (len(text) > 2 or extreme < 0))
        if suspicious:
            warnings.append(
                f"The value {text} occurs {counted(count, 'time')} and looks like a code for "
                "missing data. It was kept as a number; if it is a code, add it to the missing "
                "codes."
            )
    return warnings
