"""The marks that a note in the file declares to mean "missing"."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from jbcore.data.rules import rule
from jbcore.data.values.cells import Cells
from jbcore.data.values.kinds import Kind
from jbcore.data.values.notation import is_usual_code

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
_LINK = re.compile(r"\W*(?:as|by|with)?\W*")
_OPENING = re.compile(r"\W*(?:notes?\W+)?", re.IGNORECASE)
_NEAR = 40  # Characters.
_LONGEST_NOTE = 2000
_LONGEST_CATEGORY_CODE = 2
_LONGEST_MARK, _MOST_MARKS_A_COLUMN, _MOST_MARKS = 20, 20, 100


@dataclass(frozen=True)
class _Mention:
    """A number in a sentence that speaks of missing values."""

    sentence: str
    topic: re.Match[str]
    number: re.Match[str]

    @property
    def code(self) -> str:
        return self.number[0].replace("−", "-")

    @property
    def between(self) -> str:
        """What stands between the number and the word for "missing"."""
        start = min(self.number.end(), self.topic.end())
        return self.sentence[start : max(self.number.start(), self.topic.start())]


def declared_codes(notes: Iterable[str], columns: list[Cells]) -> list[str]:
    """The codes in notes such as "Missing data are indicated by -99.99 or -999"."""
    parts = (part for note in notes for part in re.split(r"(?<=\w)\.\s", note[:_LONGEST_NOTE]))
    topics = [topic for part in parts if (topic := _SPEAKS_OF_MISSING.search(part))]
    marks = _marks_among_numbers(columns) if topics else []
    codes = []
    for topic in topics:
        mentions = (_Mention(topic.string, topic, n) for n in _NUMBER.finditer(topic.string))
        codes += [mention.code for mention in mentions if _is_declared(mention)]
        for clause in re.split(r";|,\s(?=\S+\s?[=:])", topic.string):
            codes += [mark for mark in marks if _clause_names_the_mark(clause, mark)]
    return list(dict.fromkeys(codes))


def _is_declared(mention: _Mention) -> bool:
    return (
        _number_follows_the_verb(mention)
        or _number_is_a_usual_code(mention)
        or _negative_number_adjoins_the_word(mention)
        or _number_is_equated_with_missing(mention)
    )


@rule
def _number_follows_the_verb(mention: _Mention) -> bool:
    """Any number is a code after "coded as", while "Missing values: 3" is a count."""
    verb = _DECLARES.search(mention.sentence)
    return bool(verb and _LINK.fullmatch(mention.sentence, verb.end(), mention.number.start()))


@rule
def _number_is_a_usual_code(mention: _Mention) -> bool:
    """In a sentence on missing values, -999 is hardly anything else."""
    is_near = abs(mention.number.start() - mention.topic.end()) < _NEAR
    is_linked = is_near or mention.code.startswith("-")
    return is_usual_code(mention.code) and is_linked


@rule
def _negative_number_adjoins_the_word(mention: _Mention) -> bool:
    """In "Missing values: -7", the number can be no count."""
    adjoins = re.fullmatch(r"\W*(?:values?|data|codes?)?\W*", mention.between)
    return mention.code.startswith("-") and bool(adjoins)


@rule
def _number_is_equated_with_missing(mention: _Mention) -> bool:
    """ "555 = missing" holds for all columns, but "1 = male, 9 = missing" is the key to one."""
    opens = _OPENING.fullmatch(mention.sentence, 0, mention.number.start())
    is_general = opens or len(mention.code) > _LONGEST_CATEGORY_CODE
    precedes = mention.number.end() < mention.topic.start()
    return bool(is_general) and precedes and mention.between.strip(" \"'") == "="


@rule
def _clause_names_the_mark(clause: str, mark: str) -> bool:
    """ "M = missing" declares a mark found among the numbers. A dash between words does not."""
    if not _SPEAKS_OF_MISSING.search(clause) or _SPEAKS_OF_ZERO.search(clause):
        return False
    alone = rf"(?<![^\s=:(\"'“‘]){re.escape(mark)}(?![^\s=:).,\"'”’])"
    punctuation = rf"(?<!\bby)(?<!\bas)(?<!with)(?<=\w) {re.escape(mark)} \w"
    return bool(re.search(alone, clause if mark.isalnum() else re.sub(punctuation, "", clause)))


def _marks_among_numbers(columns: list[Cells]) -> list[str]:
    """The first few words and signs in each column that has numbers."""
    marks: dict[str, None] = {}
    for cells in columns:
        if len(marks) < _MOST_MARKS and cells.count(Kind.NUMBER):
            codes = [*cells.shapes_of(Kind.MISSING), *cells.shapes_of(Kind.TEXT)]
            marks |= dict.fromkeys(cells.example([code]) for code in codes[:_MOST_MARKS_A_COLUMN])
    return [mark for mark in marks if len(mark) <= _LONGEST_MARK]
