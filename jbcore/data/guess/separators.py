"""Guess what separates the fields of a text file.

Tabs, semicolons and bars are *strong* marks, which rarely stand inside a field. Commas and spaces
are *weak*: "1,5" and "1 500" may be one number or two.
"""

import re
from collections import Counter

from jbcore.core.formatting import quoted
from jbcore.data.messages import Log, Severity
from jbcore.data.options import NO_SEPARATOR, SPACES
from jbcore.data.rules import rule
from jbcore.data.text.records import split_record
from jbcore.data.values.date_notation import is_duration
from jbcore.data.values.kinds import Kind
from jbcore.data.values.notation import commonly_wrapped, kind_of, shape_of

_STRONG = ("\t", ";", "|")
_WEAK = (",", SPACES)
_CANDIDATES = (*_STRONG, *_WEAK)  # Earlier marks are less likely to stand inside a field.
_LEAST_SHARE_OF_BEST = 0.6  # An earlier mark wins with so many of the best mark's fitting lines.
_NEARLY_ALL = 0.8  # The rest may be titles and notes.
_LEAST_SHARE_CROWDED = 0.3
_TOP_LINES = 20  # Where the names are looked for.
# Numbers with decimal commas seldom count upwards for so long: under a heading, or without one.
_FEWEST_COUNTED, _FEWEST_COUNTED_UNNAMED = 4, 8


class _Probe:
    """The records that are guessed on. Its `lines` are their shapes, with 9 for every digit."""

    def __init__(self, records: list[str]) -> None:
        self.records = records
        self.lines = [shape_of(record) for record in records]
        self._kinds = dict.fromkeys(_wrapped_numbers(self.lines), Kind.NUMBER)
        # By index: the lines that are one number as they stand, and those that each mark fits.
        lone = set(filter(self.is_one_number, set(self.lines)))
        self.lone_numbers = [index for index, line in enumerate(self.lines) if line in lone]
        self.fitting = {mark: _fitting_lines(self, mark) for mark in _CANDIDATES}

    def kind(self, shape: str) -> Kind:
        """A field's kind. Durations count as numbers here."""
        if shape not in self._kinds:
            is_timed = is_duration(shape) and ("," not in shape or shape in self.lines)
            self._kinds[shape] = Kind.NUMBER if is_timed else kind_of(shape)
        return self._kinds[shape]

    def kinds(self, line: str, mark: str) -> list[Kind]:
        return [self.kind(field) for field in split_record(line, mark)]

    def is_one_number(self, line: str) -> bool:
        if "\t" in line or re.search(r"9  +9", line):  # No number holds these.
            return False
        return self.kind(line.strip(" ").removeprefix('"').removesuffix('"')) is Kind.NUMBER

    def fitted_by(self, mark: str) -> list[str]:
        return [self.lines[index] for index in self.fitting[mark]]


def guess_separator(records: list[str], decimal: str | None, log: Log) -> str:
    """The separator that gives the most rows of equal length with numbers in them."""
    probe = _Probe(records)
    best = max(map(len, probe.fitting.values()))
    if not best:
        present = (mark for mark in _CANDIDATES if mark in "".join(probe.lines))
        return NO_SEPARATOR if probe.lone_numbers else next(present, NO_SEPARATOR)
    mark = next(m for m in _CANDIDATES if len(probe.fitting[m]) >= _LEAST_SHARE_OF_BEST * best)
    mark = _corrected(probe, mark)
    needing_it = sorted(set(probe.fitting[mark]) - set(probe.lone_numbers))
    if mark in _STRONG or not probe.fitting[mark] or len(needing_it) >= len(probe.lone_numbers):
        return mark
    return _one_column_or_several(probe, mark, needing_it, decimal, log)


def _wrapped_numbers(lines: list[str]) -> list[str]:
    """The lines that are one number each, in a wrapping that most lines share."""
    texts = {line: count for line, count in Counter(lines).items() if kind_of(line) == Kind.TEXT}
    wrapped = commonly_wrapped(texts, len(lines))
    return [] if _word_after_number_has_its_own_name(lines, wrapped) else wrapped


@rule
def _word_after_number_has_its_own_name(lines: list[str], wrapped: list[str]) -> bool:
    """Under "mass group", "1.5 control" is two fields and no number with a unit."""
    heading = next((line for line in reversed(lines[:_TOP_LINES]) if "9" not in line), "")
    has_two_words = re.fullmatch(r"\w+(?:\s+\w+)+", heading.strip())
    return bool(has_two_words) and any(" " in line.strip() for line in wrapped)


def _fitting_lines(probe: _Probe, mark: str) -> list[int]:
    """The lines that hold a number when split. A weak mark must also split them alike."""
    fitting = {}
    for line in set(probe.lines):  # Hundreds of lines have a few shapes.
        kinds = probe.kinds(line, mark)
        if len(kinds) > 1 and Kind.NUMBER in kinds and not _tab_only_pads_a_comma(line, mark):
            fitting[line] = kinds
    rows = {index: fitting[line] for index, line in enumerate(probe.lines) if line in fitting}
    if not rows or mark in _STRONG:
        return list(rows)
    usual = Counter(map(len, rows.values())).most_common(1)[0][0]
    return [
        index
        for index, kinds in rows.items()
        if len(kinds) == usual
        or Kind.TEXT not in kinds
        or (mark == "," and not probe.is_one_number(probe.lines[index]))
    ]


@rule
def _tab_only_pads_a_comma(line: str, mark: str) -> bool:
    """Loggers write "1.5,<tab>2.5". Split elsewhere, the first number would keep its comma."""
    return mark != "," and bool(re.search(r"9,\s*\t", line))


def _corrected(probe: _Probe, mark: str) -> str:
    """Another mark, where the count of fitting lines misleads."""
    if mark == "," and (
        _commas_are_in_spaced_numbers(probe) or _commas_are_in_aligned_cells(probe)
    ):
        mark = SPACES
    if mark in _WEAK:
        mark = _other_mark_is_in_every_line(probe) or mark
    return SPACES if mark == "\t" and _tabs_are_mixed_with_spaces(probe) else mark


@rule
def _commas_are_in_spaced_numbers(probe: _Probe) -> bool:
    """Rows such as "1,5 2,5" are split by their spaces, unless the heading has commas."""
    spaced = probe.fitting[SPACES]
    if len(spaced) < len(probe.lines) / 2:
        return False
    rows = [split_record(line, SPACES) for line in probe.fitted_by(SPACES)]
    if any("," in field and probe.kind(field) != Kind.NUMBER for row in rows for field in row):
        return False
    heading = probe.lines[spaced[0] - 1] if spaced[0] else ""
    if all(sum(probe.kind(field) != Kind.TEXT for field in row) > 1 for row in rows):
        return not _has_several_names(heading, ",")
    return bool(heading) and "," not in heading


@rule
def _commas_are_in_aligned_cells(probe: _Probe) -> bool:
    """In "Jan 3, 2020   1,234.5", runs of spaces set off cells that own their commas."""

    def is_aligned(line: str) -> bool:
        fields = re.split(r" {2,}", line.strip())
        commas_fit = all(
            field.strip(",") == field and probe.kind(field) != Kind.TEXT
            for field in fields
            if "," in field
        )
        return len(fields) > 1 and commas_fit

    return all(map(is_aligned, probe.fitted_by(",")))


@rule
def _other_mark_is_in_every_line(probe: _Probe) -> str | None:
    """Numbers in labels ("Site 1") may outnumber those in cells, or the cells may bear units."""
    top = probe.lines[:_TOP_LINES]
    headings = top[0] + "".join(line for line in top if "9" not in line)
    rivals = [m for m in _STRONG if m in headings]
    if "," in headings and not probe.fitting[","]:
        rivals.append(",")
    for mark in rivals:
        count, times = Counter(line.strip().count(mark) for line in probe.lines).most_common(1)[0]
        if count and times >= _NEARLY_ALL * len(probe.lines):
            return mark
    return None


@rule
def _tabs_are_mixed_with_spaces(probe: _Probe) -> bool:
    """Typed by hand, a table may have several numbers between two tabs."""

    def holds_several(field: str) -> bool:
        parts = set(map(probe.kind, field.split()))
        return probe.kind(field) == Kind.TEXT and parts == {Kind.NUMBER}

    lines = probe.fitted_by("\t")
    n_crowded = sum(any(map(holds_several, line.split("\t"))) for line in lines)
    is_even = len({len(line.split()) for line in lines}) == 1
    return is_even and n_crowded > _LEAST_SHARE_CROWDED * len(lines)


def _one_column_or_several(
    probe: _Probe, mark: str, needing_it: list[int], decimal: str | None, log: Log
) -> str:
    """Decide on a weak mark, where most lines are one number without it."""
    lone = probe.lone_numbers
    torn = [index for index in lone if len(split_record(probe.lines[index], mark)) > 1]
    above = set(range((torn or lone)[0])) - {*needing_it, *lone}
    heading = probe.lines[max(above)] if above else ""
    if not torn:
        return mark if _one_column_is_longer(heading, mark, needing_it) else NO_SEPARATOR
    records = [probe.records[index] for index in torn]
    if mark == "," and (_heading_names_both_parts(heading) or _first_part_counts(records, heading)):
        return mark
    if not len(torn) == len(lone) <= len(probe.fitting[mark]):
        return NO_SEPARATOR  # The rows would be of unequal length.
    if _some_rows_are_no_single_number(probe, mark, needing_it):
        return mark
    if _heading_is_one_name(heading, mark):
        return NO_SEPARATOR
    return _settle_spaces(records, log) if mark == SPACES else _settle_commas(records, decimal, log)


def _has_several_names(heading: str, mark: str) -> bool:
    """Whether a heading names several columns; "Weight, kg" names one."""
    return len(split_record(heading, mark)) > 1 and not (mark == "," and ", " in heading)


@rule
def _one_column_is_longer(heading: str, mark: str, needing_it: list[int]) -> bool:
    """Under several names, lone numbers after full rows are the rest of the longer column."""
    return len(needing_it) > 1 and _has_several_names(heading, mark)


@rule
def _heading_names_both_parts(heading: str) -> bool:
    """Under "a,b", "1,5" is two numbers."""
    return _has_several_names(heading, ",")


@rule
def _first_part_counts(records: list[str], heading: str) -> bool:
    """If what stands before the commas is a row number or a year, it is a column of its own."""
    is_unnamed = heading[:1] in ("", "#")
    if "," not in heading and not (is_unnamed and len(records) >= _FEWEST_COUNTED_UNNAMED):
        return False
    keys = [record.partition(",")[0].strip() for record in records[:_TOP_LINES]]
    start = int(keys[0]) if re.fullmatch(r"0|(?:19|20)\d\d", keys[0]) else 1
    return len(keys) >= _FEWEST_COUNTED and keys == [str(start + k) for k in range(len(keys))]


@rule
def _some_rows_are_no_single_number(probe: _Probe, mark: str, needing_it: list[int]) -> bool:
    """Beside "3,-4", which can only be two numbers, "1,5" is two as well."""
    rows = (split_record(probe.lines[index], mark) for index in needing_it)
    return any(all(re.fullmatch(r"\s*[-+]?[9.]+\s*", field) for field in row) for row in rows)


@rule
def _heading_is_one_name(heading: str, mark: str) -> bool:
    """Under "Weight", "1,5" is one number."""
    return bool(heading) and len(split_record(heading, mark)) == 1


def _settle_spaces(records: list[str], log: Log) -> str:
    """Decide on rows such as "10 100", of which no heading says anything."""
    if _spaces_are_within_numbers(records):
        return NO_SEPARATOR
    log.add(
        Severity.MISREAD,
        "separator-unsure",
        f"A row such as {quoted(records[0])} was read as several columns. If it is one number, "
        "set the separator to none.",
    )
    return SPACES


@rule
def _spaces_are_within_numbers(records: list[str]) -> bool:
    """In "12 kg", "1 234,5" and "12 050", the space sets off a unit or thousands."""
    between_digits = all(re.search(r"\d\s\d", record) for record in records)
    return not between_digits or any(re.search(r",|\d 0\d\d", record) for record in records)


def _settle_commas(records: list[str], decimal: str | None, log: Log) -> str:
    """Decide on rows such as "1,5", of which no heading says anything."""
    may_be_thousands = all(re.search(r"\d,\d\d\d\b", record) for record in records)
    if decimal == "." and not may_be_thousands:
        return ","
    if decimal != ",":
        log.add(
            Severity.MISREAD,
            "separator-unsure",
            f"A row such as {quoted(records[0])} was read as one number. If it holds two columns, "
            "set the separator to comma.",
        )
    return NO_SEPARATOR
