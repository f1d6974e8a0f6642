"""What a reader can be told, what it remarks, and how it refuses."""

from dataclasses import dataclass, field

SPACES = " "
NO_SEPARATOR = "none"
ALIGNED = "aligned"  # Not an option: what spaces become when columns are cut by position.
SEPARATOR_NAMES = {
    ",": "comma",
    ";": "semicolon",
    "\t": "tab",
    "|": "bar",
    SPACES: "space",
}
DECIMAL_NAMES = {".": "point", ",": "comma"}
_SEPARATOR_ALIASES = {"\\t": "\t", "pipe": "|", "whitespace": SPACES, "spaces": SPACES}


class DataError(ValueError):
    """The data cannot be read or used as asked. The message is plain text and names the cause."""


class NoNumbersError(DataError):
    """There is no table of numbers here, though another sheet or file may have one."""


@dataclass(frozen=True)
class ReadOptions:
    """Overrides for reading a file. ``None`` means "detect it".

    Attributes
    ----------
    separator
        One character, or "comma", "semicolon", "tab", "bar", "space" (any run of blanks) or
        "none" (one column).
    decimal
        "." or ",", or "point" or "comma".
    encoding
        The name of a text encoding, such as "utf-8" or "cp1250".
    header_row
        The row of the file that holds the column names, counted from 1; 0 for no header.
    missing
        Further codes that mean "missing". A number matches however it is written.
    sheet
        The name of a sheet in a workbook, of a file in a zip archive or of a list in JSON.
    table
        Which table of the file or sheet, counted from 1 as in ``Table.tables``.
    """

    separator: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    header_row: int | None = None
    missing: tuple[str, ...] = ()
    sheet: str | None = None
    table: int = 1

    def __post_init__(self) -> None:
        codes = (self.missing,) if isinstance(self.missing, str) else self.missing
        object.__setattr__(self, "missing", tuple(str(code).strip() for code in codes))
        if self.separator is not None:
            object.__setattr__(self, "separator", _separator(self.separator))
        if self.decimal is not None:
            object.__setattr__(self, "decimal", _decimal(self.decimal))
        if self.header_row is not None and self.header_row < 0:
            raise DataError("The header row is counted from 1; 0 means that there is no header.")
        if self.table < 1:
            raise DataError("Tables are counted from 1.")


def _separator(given: str) -> str:
    words = {name: mark for mark, name in SEPARATOR_NAMES.items()} | _SEPARATOR_ALIASES
    mark = words.get(given.lower(), given.lower())
    usable = len(mark) == 1 and mark.isascii() and not mark.isalnum() and mark not in '"\r\n\0'
    if usable or mark == NO_SEPARATOR:
        return mark
    raise DataError(
        f"The separator {given!r} cannot be used. Give one punctuation mark, or comma, "
        "semicolon, tab, bar, space or none."
    )


def _decimal(given: str) -> str:
    for mark, name in DECIMAL_NAMES.items():
        if given.lower() in (mark, name):
            return mark
    raise DataError(f"The decimal mark must be a point or a comma, not {given!r}.")


@dataclass
class Remarks:
    """Notes say what was done. The rest say what the user should check, in three degrees."""

    notes: list[str] = field(default_factory=list)
    alarms: list[str] = field(default_factory=list)  # The numbers may be wrong.
    warnings: list[str] = field(default_factory=list)  # Data may have been left out.
    asides: list[str] = field(default_factory=list)  # The numbers are right, whatever else is not.
    guessed_encoding: str | None = None

    def prepend(self, other: "Remarks") -> None:
        self.notes[:0] = other.notes
        self.alarms[:0] = other.alarms
        self.warnings[:0] = other.warnings
        self.asides[:0] = other.asides
        self.guessed_encoding = self.guessed_encoding or other.guessed_encoding

    def ranked(self) -> tuple[str, ...]:
        return (*self.alarms, *self.warnings, *self.asides)
