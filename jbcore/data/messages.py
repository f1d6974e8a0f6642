"""What the reader has to say, as records."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum

from jbcore.core.arrays import Indices

_MOST_ROWS_KEPT = 1000


class Severity(Enum):
    """How much a message matters, the gravest first. All but notes are warnings."""

    MISREAD = "the numbers may be wrong"
    LOST = "data may have been left out"
    MINOR = "the numbers are right, whatever else is not"
    NOTE = "something was done that a user might not expect"


@dataclass(frozen=True)
class Message:
    """One thing to know about how a file was read.

    Attributes
    ----------
    severity
        How much it matters.
    code
        Its kind, such as "totals-left-out". Decide by this, and never by the text.
    text
        Plain sentences, which may quote the file.
    rows
        The rows of the file that it concerns, up to the first thousand.
    """

    severity: Severity
    code: str
    text: str
    rows: tuple[int, ...] = ()


class Log(list[Message]):
    """The messages so far, in the order in which they arose."""

    def add(
        self, severity: Severity, code: str, text: str, rows: Indices | Sequence[int] = ()
    ) -> None:
        self.append(Message(severity, code, text, tuple(map(int, rows[:_MOST_ROWS_KEPT]))))

    def note(self, code: str, text: str, rows: Indices | Sequence[int] = ()) -> None:
        self.add(Severity.NOTE, code, text, rows)


def notes_in(messages: Iterable[Message]) -> tuple[str, ...]:
    return tuple(message.text for message in messages if message.severity is Severity.NOTE)


def warnings_in(messages: Iterable[Message]) -> tuple[str, ...]:
    """The texts of the warnings, the gravest first."""
    warnings = [message for message in messages if message.severity is not Severity.NOTE]
    warnings.sort(key=lambda message: list(Severity).index(message.severity))
    return tuple(message.text for message in warnings)
