"""Guess the code page of text that is not Unicode.

A heading or two is too little for a statistical detector. So each code page is asked whether it
makes of the bytes what its own languages write; where several do, the user is told.
"""

import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import partial
from itertools import islice
from statistics import fmean

from jbcore.data.rules import rule

Judge = Callable[[str], float]

_ALPHABETS = {
    "western": ("äöüßé", "àâçéèêëîïôùûœ", "áéíóúñüºª¿¡", "áàâãçéêíóôõúº", "àèéìòù", "åäöæøé"),
    "central": (
        "äöüßé", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "čćđšž", "ăâîşţ",
    ),
    "turkish": ("çğıöşüâîûİ",),
}  # fmt: skip
_SIGNS = "€£¥°µ±²³¼½¾§©®‰–—’‘“”„«»…×·\xa0"
_LETTER = r"[^\W\d_]"
_MISPLACED = re.compile(
    rf"{_LETTER}[{_SIGNS.replace('’', '')[:-1]}][a-zß-ÿ]|[{_SIGNS[:-1]}][{_SIGNS[:-1]}ª]{{2}}"
    rf"|(?<!\S)[’”»·]{_LETTER}|°ª|[a-z][À-ÖØ-ÞŠŽŸŒ]"
    # Letters that share a byte, where their own language never puts them.
    r"|õ(?!e)|ñ(?![aeiouáéíóú])|ń[aeiouó]|ŕ\b|ăo|z³|\b[ŠŁ]\b"
)
# Every second byte of a character is 0x40 or more, so a word is never cut inside one.
_WORD = re.compile(rb"[\x40-\x7e]{0,20}[\x80-\xff][\x40-\xff]{0,200}")
_MOST_WORDS, _MOST_MATCHES = 300, 6000
_PROBE = 1 << 20
_LONGEST_ASCII_OPENING = 20  # Of a word, as in `_WORD`.
_SHORTEST_TELLING_WORD = 3
_LEAST_SHARE_SOUND = 0.85  # Names and abbreviations break any language's spelling.
# What a judge gives. Only their order matters, and it was set on the specimens.
_SURE, _LIKELY, _ALL_CAPITALS, _HALF_WIDTH_KANA, _BARELY = 1.0, 0.9, 0.25, 0.15, 0.1
_EAST_ASIAN_LEAST, _HANGUL_MOST = 0.2, 0.6


def words_in(data: bytes) -> list[bytes]:
    """The first distinct words that are not ASCII."""
    first = re.search(rb"[\x80-\xff]", data)
    start = max(0, first.start() - _LONGEST_ASCII_OPENING) if first else 0
    found = islice(_WORD.finditer(data, start, start + _PROBE), _MOST_MATCHES)
    return list(dict.fromkeys(match[0] for match in found))[:_MOST_WORDS]


def readings(words: list[bytes]) -> dict[str, str]:
    """The code pages that make sense of the words, each with a reading of its own, best first."""
    joined = b" ".join(words)
    western = joined.decode("cp1252", "replace")
    if _only_signs(western):
        return {"cp1252": western}
    rounds = [_COMMON, *([judge] for judge in _RARE)]
    # A lone character is easily a letter with an accent, unless no Latin word is near it.
    rounds.insert(len(rounds) if re.search(rb"[A-Za-z]{2}", joined) else 1, _east_asian_judges(1))
    for judges in rounds:
        found, scores = dict[str, str](), dict[str, float]()
        for page, judge in judges:
            text = joined.decode(page, "replace")
            if text not in found.values() and (score := judge(text)):
                found[page], scores[page] = text, score
        if found:
            return {page: found[page] for page in sorted(found, key=lambda page: -scores[page])}
    return {}


@rule
def _only_signs(text: str) -> bool:
    """Signs such as £ and °, where signs stand, are Western. "m³" is no Polish word."""
    if not set(re.sub(r"[\0-\x7f]", "", text)) <= set(_SIGNS):
        return False
    within_words = re.search(r"[a-z]{3}[³£¥±]|£[a-z]{2}|[^\0-\x7f]{2}", text)
    return not (within_words or _MISPLACED.search(text))


def likeliest_of_all(words: list[bytes]) -> str:
    """The code page of text in several languages, or in another script."""
    from charset_normalizer import from_bytes

    joined = b" ".join(words)
    if _latin(("".join(_ALPHABETS["western"]),), joined.decode("cp1252", "replace")):
        return "cp1252"
    others = ["cp1255", "cp1256", "cp1257", "cp874", "koi8-r", "cp866"]
    best = from_bytes(joined, cp_isolation=[*PAGES, *others]).best()
    return best.encoding if best else "latin-1"


def encoding_hint(wanted: str, names: Sequence[str], guessed: str | None) -> str:
    """What to add when a column is not found in a file whose code page was guessed."""
    if guessed is None or all(name.isascii() for name in names):
        return ""
    written = [name.encode(guessed, "replace") for name in names]
    for page in PAGES:
        if wanted in (name.decode(page, "replace") for name in written):
            return f" The encoding was guessed wrongly: set it to {page}."
    return f" The encoding was guessed as {guessed}; if the names look wrong, set another."


# A judge gives 0 to text that is not of its script, and up to 1 the more usual the text is.


def _latin(alphabets: tuple[str, ...], text: str) -> float:
    """One language's letters, with no sign or capital inside a word."""
    letters = {c if c == "İ" else c.lower() for c in text if not c.isascii() and c not in _SIGNS}
    if _MISPLACED.search(text) or not any(letters <= set(known) for known in alphabets):
        return 0
    plain, other = len(re.findall("[A-Za-z]", text)), len(re.findall(r"[^\0-\x7f]", text))
    signed = any(sign in text for sign in _SIGNS)
    return _SURE if plain > other or len(text) <= 1 or (plain and not signed) else _BARELY


def _alphabetic(letters: str, vowels: str, impossible: str, text: str) -> float:
    """Words wholly of one alphabet, nearly all with a vowel and none against its spelling."""
    foreign = rf"[^\0-\x7f{letters}{_SIGNS}№]|[a-zµ»][{letters}]|[{letters}][a-z]"
    words = [
        word for word in re.findall(f"[{letters}]+", text) if len(word) >= _SHORTEST_TELLING_WORD
    ]
    sound = [
        word
        for word in words
        if set(unicodedata.normalize("NFD", word.lower())) & set(vowels)
        and (word.isupper() or word[1:].islower())
        and not re.search(impossible, word)
    ]
    if not words or len(sound) < _LEAST_SHARE_SOUND * len(words) or re.search(foreign, text):
        return 0
    # Capitals share bytes with Chinese.
    return _ALL_CAPITALS if all(map(str.isupper, words)) else _LIKELY


def _east_asian(standard: str, rows: tuple[range, ...], run: int, text: str) -> float:
    """Nearly all characters are in the rows that a national standard gives to common ones."""
    from charset_normalizer.constant import COMMON_CJK_CHARACTERS

    if "\ufffd" in text[:-1] or not re.search(rf"[^\W\0-\u2fff]{{{run}}}", text):
        return 0
    wide = [char for char in unicodedata.normalize("NFKC", text) if not char.isascii()]
    codes = (char.encode(standard, "replace") for char in wide)
    common = sum(len(code) > 1 and any(code[0] in row for row in rows) for code in codes)
    if not wide or common < _LEAST_SHARE_SOUND * len(wide):
        return 0
    if re.search("[ｦ-ﾟ]", text):  # Half-width kana share their bytes with every other script.
        return _HALF_WIDTH_KANA if standard == "euc_jp" else 0
    if standard == "euc_kr":  # Chinese would soon leave these rows; as Hangul it ends in clusters.
        frequent = [(ord(char) - 0xAC00) % 28 in _USUAL_FINALS for char in wide]
        return _EAST_ASIAN_LEAST + (_HANGUL_MOST - _EAST_ASIAN_LEAST) * fmean(frequent) ** 4
    frequent = [char in COMMON_CJK_CHARACTERS or "ぁ" <= char <= "ー" for char in wide]
    return _EAST_ASIAN_LEAST + (_LIKELY - _EAST_ASIAN_LEAST) * fmean(frequent)


def _east_asian_judges(run: int) -> list[tuple[str, Judge]]:
    signs = range(0xA1, 0xA4)
    japanese = partial(_east_asian, "euc_jp", (range(0xA1, 0xA6), range(0xB0, 0xD0)), run)
    return [
        ("cp932", japanese),
        ("gb18030", partial(_east_asian, "gb2312", (signs, range(0xB0, 0xD8)), run)),
        ("cp949", partial(_east_asian, "euc_kr", (signs, range(0xB0, 0xC9)), run)),
        ("cp950", partial(_east_asian, "cp950", (range(0xA1, 0xC7),), run)),
        ("euc_jp", japanese),
    ]


_USUAL_FINALS = (0, 1, 4, 8, 16, 17, 21)  # Of a Hangul syllable: none, k, n, l, m, p and ng.
_TONOS = "άέήίόύώΆΈΉΊΌΎΏΐΰ"
# A final sigma inside a word, a plain one at its end, a long word without an accent, or a
# diaeresis that follows no vowel.
_NOT_GREEK = rf"ς.|...σ$|^[^{_TONOS}]{{3,}}[α-ω]$|.[ΆΈΉΊΌΎΏ]|(?<![αεουΑΕΟΥάέό])[ΐΰϊϋ]"
_GREEK = partial(_alphabetic, "Ά-ώ", "αεηιουω", _NOT_GREEK)
_CYRILLIC = partial(_alphabetic, "Ё-ґ", "аеиоуыэюяієъ", r"(?i)^[ыь]|[аеиоуыэюя][ыьъ]")
_WESTERN = partial(_latin, _ALPHABETS["western"])
_CENTRAL = partial(_latin, _ALPHABETS["central"])
_COMMON: list[tuple[str, Judge]] = [
    ("cp1252", _WESTERN),
    ("cp1254", partial(_latin, _ALPHABETS["turkish"])),
    ("cp1250", _CENTRAL),
    ("iso8859-2", _CENTRAL),
    ("cp1253", _GREEK),
    ("iso8859-7", _GREEK),
    ("cp1251", _CYRILLIC),
    *_east_asian_judges(2),
]
_RARE: list[tuple[str, Judge]] = [("cp850", _WESTERN), ("cp852", _CENTRAL), ("mac-roman", _WESTERN)]
PAGES = tuple(dict([*_COMMON, *_RARE]))
EAST_ASIAN = frozenset(dict(_east_asian_judges(2)))
