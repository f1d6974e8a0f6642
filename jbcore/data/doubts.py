"""Values that were read rightly, but may be no observations. They are kept, with a warning."""

from dataclasses import dataclass

import numpy as np

from jbcore.core.arrays import Counts, Floats, Indices
from jbcore.core.formatting import counted, number_text
from jbcore.data.messages import Log, Severity
from jbcore.data.rules import rule
from jbcore.data.values.notation import is_usual_code
from jbcore.data.values.sums import is_mean, is_sum

_FEWEST_COUNTED, _FEWEST_SUMMED = 4, 5
_MOST_CODES = 3  # At one end, as in 97, 98 and 99.
_FEWEST_FOR_A_SPREAD = 4  # Distinct values.
_MOST_CODES_A_VALUE = 20  # With more, the "codes" are the data.
_HUGE = 1e9
_ONE_DIGIT_CODE = 9
_HIGHEST_RATING = 10
_COMMON_SHARE = 0.2
_SPIKE, _NEIGHBOURS = 3, 5  # A value is a spike if it is thrice as common as each of the next five.
_FEWEST_MINUS_ONES = 3
# The gap that sets a value apart, in spreads of the rest. The more it looks like a code, the less.
_SLIGHT, _EQUAL, _FAR, _VERY_FAR = 0.5, 0.99, 2, 5


def doubt_values(values: Floats, rows: Indices, are_categories: bool, log: Log) -> None:
    """Warn of missing codes, row numbers and a closing sum among values in file order."""
    for code, count in [] if are_categories else _suspect_codes(values):
        log.add(
            Severity.MISREAD,
            "suspect-code",
            f"The value {_text(code)} occurs {counted(count, 'time')} and looks like a code for "
            "missing data. It was kept as a number; if it is a code, add it to the missing codes.",
            rows[values == code],
        )
    if _values_count_the_rows(values):
        log.add(
            Severity.MISREAD,
            "row-numbers",
            "The values only count upwards, like row numbers. If they are not your data, choose "
            "another column or set the separator.",
        )
    if summary := _last_value_sums_up(values):
        log.add(
            Severity.MISREAD,
            "last-value-sums-up",
            f"The last value, in row {rows[-1]}, is the {summary} of those before it. It was kept; "
            "if it is no observation, end the data rows above it (--rows).",
            rows[-1:],
        )


@rule
def _values_count_the_rows(values: Floats) -> bool:
    """1, 2, 3 and so on are what is left when the real column could not be read."""
    is_long = len(values) >= _FEWEST_COUNTED
    return bool(is_long and values[0] in (0, 1) and np.all(np.diff(values) == 1))


@rule
def _last_value_sums_up(values: Floats) -> str | None:
    """A sum or mean typed right under a column has no label to tell it by. Says which it is."""
    if len(values) <= _FEWEST_SUMMED:
        return None
    last, others = float(values[-1]), values[:-1]
    if is_sum(last, others):
        return "sum"
    return "mean" if is_mean(last, others) else None


@dataclass(frozen=True)
class _Extreme:
    """A distinct value at one end of a sample, with the rest in order from it inwards."""

    value: float
    count: int
    rest: Floats
    next_counts: Counts
    n_values: int

    @property
    def gap(self) -> float:
        return float(abs(self.rest[0] - self.value))

    def is_apart_by(self, spreads: float) -> bool:
        return bool(self.gap > spreads * abs(self.rest[-1] - self.rest[0]))

    @property
    def is_beyond_the_first_quarter(self) -> bool:
        """Whether the gap is wider than the nearest quarter of the rest, which skewness spares."""
        return bool(self.gap > abs(self.rest[max(1, len(self.rest) // 4)] - self.rest[0]))

    @property
    def is_the_only_negative(self) -> bool:
        return bool(self.value < 0 <= self.rest[0])

    @property
    def is_long_code(self) -> bool:
        return _is_usual_code(self.value) and abs(self.value) > _ONE_DIGIT_CODE


def _suspect_codes(values: Floats) -> list[tuple[float, int]]:
    """The values at either end that look like undeclared codes, and how often each occurs."""
    ends = (values.min(), values.max()) if len(values) else ()
    if not any(_is_usual_code(end) or np.count_nonzero(values == end) > 1 for end in ends):
        return []  # Which spares most samples the sorting.
    distinct, counts = np.unique(values, return_counts=True)
    with np.errstate(over="ignore", invalid="ignore"):
        n_low, n_high = _count_codes(distinct, counts), _count_codes(distinct[::-1], counts[::-1])
    places = [*range(n_low), *range(len(distinct) - n_high, len(distinct))]
    return [(float(distinct[place]), int(counts[place])) for place in places]


def _count_codes(distinct: Floats, counts: Counts) -> int:
    """How many of the first distinct values stand apart as codes do."""
    found = 0
    for index in range(min(_MOST_CODES, len(distinct) - 2)):
        value, count, rest = float(distinct[index]), int(counts[index]), distinct[index + 1 :]
        is_round = value == round(value, 2) and float(f"{value:.4g}") == value
        if not (_is_usual_code(value) or (count > 1 and (is_round or abs(value) > _HUGE))):
            break
        if len(rest) >= _FEWEST_FOR_A_SPREAD and _is_usual_code(rest[-1]):
            rest = rest[:-1]  # A code at the other end would hide this one.
        inner = counts[index + 1 :]
        extreme = _Extreme(value, count, rest, inner[:_NEIGHBOURS], int(counts.sum()))
        if _is_code(extreme) and counts[: index + 1].sum() <= _MOST_CODES_A_VALUE * inner.sum():
            found = index + 1
    return found


def _is_code(extreme: _Extreme) -> bool:
    if extreme.count == 1:
        return _lone_usual_code_stands_apart(extreme)
    if extreme.is_long_code:
        return _repeated_nines_stand_apart(extreme)
    if extreme.value == 0:
        return _zero_cannot_mean_none(extreme)
    if len(extreme.rest) < _FEWEST_FOR_A_SPREAD:
        return _code_stands_beside_few_levels(extreme)
    if extreme.is_the_only_negative and extreme.value.is_integer():
        return _whole_negative_stands_among_positives(extreme)
    return _repeated_value_stands_far_apart(extreme)


@rule
def _lone_usual_code_stands_apart(extreme: _Extreme) -> bool:
    """A single -999 is a code if it is clear of the rest. A single -9 must be far from it."""
    return extreme.is_apart_by(_SLIGHT if extreme.is_long_code else _FAR)


@rule
def _repeated_nines_stand_apart(extreme: _Extreme) -> bool:
    """Several of 99 are codes, unless other values come close to them."""
    return extreme.is_the_only_negative or extreme.is_beyond_the_first_quarter


@rule
def _zero_cannot_mean_none(extreme: _Extreme) -> bool:
    """Zeros far below the rest are failed readings; but not on a rating scale, nor if common."""
    rest = extreme.rest
    is_rating = np.abs(rest).max() <= _HIGHEST_RATING and not np.any(rest % 1)
    is_common = extreme.count >= _COMMON_SHARE * extreme.n_values
    is_apart = extreme.is_apart_by(_VERY_FAR if is_common else _FAR)
    return len(rest) >= _FEWEST_FOR_A_SPREAD and not is_rating and is_apart


@rule
def _code_stands_beside_few_levels(extreme: _Extreme) -> bool:
    """Beside answers of 1 and 2, a 9 or a negative is a code. Doses of 0, 1 and 10 are none."""
    looks_like_one = abs(extreme.value) == _ONE_DIGIT_CODE or extreme.is_the_only_negative
    return looks_like_one and extreme.is_apart_by(_FAR)


@rule
def _whole_negative_stands_among_positives(extreme: _Extreme) -> bool:
    """The -1 among ages is a code, while the -1 before 0, 1 and 2 is the next step of a scale."""
    is_odd = extreme.is_beyond_the_first_quarter or _is_usual_code(extreme.value)
    is_usual = extreme.value == -1 and extreme.count >= _FEWEST_MINUS_ONES and extreme.rest[0] > 1
    is_off_the_scale = extreme.gap > _FAR * np.abs(np.diff(extreme.rest)).min()
    return bool((is_odd or is_usual) and is_off_the_scale)


@rule
def _repeated_value_stands_far_apart(extreme: _Extreme) -> bool:
    """Outliers do not repeat exactly. Less distance is enough for a 9, or a very common value."""
    is_spike = extreme.value != 1 and extreme.count > _SPIKE * extreme.next_counts.max()
    return extreme.is_apart_by(
        _EQUAL if is_spike or abs(extreme.value) == _ONE_DIGIT_CODE else _FAR
    )


def _text(value: float) -> str:
    return number_text(float(f"{value:.7g}") if value % 1 else value)


def _is_usual_code(value: float) -> bool:
    return is_usual_code(_text(value))
