"""Which of two occasions came first, by their labels."""

import re

_BEFORE = re.compile(r"before|baseline|(?<![a-z])pre(test)?(?![a-z])", re.I)
_NUMBER = re.compile(r"-?\d+(?:\.\d+)?")


def means_before(label: str) -> bool:
    return bool(_BEFORE.search(label))


def occasion_order(label: str) -> tuple[bool, list[float]]:
    """A sort key: "before" precedes "after", and "visit 2" precedes "visit 10"."""
    numbers = _NUMBER.findall(label if _NUMBER.fullmatch(label) else label.replace("-", " "))
    return not means_before(label), [float(number) for number in numbers]
