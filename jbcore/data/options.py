"""What a reader can be told, and how it refuses."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from jbcore.core.formatting import quoted
from jbcore.data import row_ranges

SPACES = " "
NO_SEPARATOR = "none"
SEPARATOR_NAMES = {
    ",": "comma",
    ";": "semicolon",
    "\t": "tab",
    "|": "bar",
    SPACES: "space",
    NO_SEPARATOR: "none",
}
DECIMAL_NAMES = {".": "point", ",": "comma"}
_SEPARATOR_ALIASES = {"\\t": "\t", "pipe": "|", "whitespace": SPACES, "spaces": SPACES}


class DataError(ValueError):
    """The data cannot be read or used as asked.

    The message is plain text, names the cause, and may quote the file.

    Examples
    --------
    >>> from jbcore.data import DataError, read_text
    >>> try:
    ...     read_text("")
    ... except DataError as error:
    ...     print(error)
    There is nothing to read: the text is empty.
    """


class NoNumbersError(DataError):
    """There is no table of numbers here, though another sheet or file may have one."""


class UnsupportedError(DataError):
    """The file is sound, but of a kind that is not read."""


@dataclass(frozen=True)
class ReadOptions:
    """What to take in place of the reader's guesses. ``None`` means "guess it".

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
        The name of a sheet in a workbook, a file in a zip archive, a list in JSON, or an object
        of R, MATLAB or NumPy.
    table
        Which table of the file or sheet, counted from 1 as in ``Table.tables``. Default is 1.
    rows
        The data rows as the file numbers them, with both ends included: "5:40", "5:" or
        "2:9,11:20". Within them no row is dropped as a total, a comment or a footer.
    replace
        Whole cells to read as others, as ``("-=0", "often=3")`` or ``{"-": 0, "often": 3}``.

    Raises
    ------
    DataError
        If a value is none of these.

    Examples
    --------
    >>> from jbcore.data import ReadOptions, read_text
    >>> options = ReadOptions(rows="2:4", replace={"-": 0})
    >>> table = read_text("firm;x\\nShell;5\\nBP;-\\nTotal;7\\ncheck;12", options=options)
    >>> table.values("x")
    array([5., 0., 7.])
    """

    separator: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    header_row: int | None = None
    missing: tuple[str, ...] = ()
    sheet: str | None = None
    table: int = 1
    rows: str | None = None
    replace: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        codes = (self.missing,) if isinstance(self.missing, str) else self.missing
        object.__setattr__(self, "missing", tuple(str(code).strip() for code in codes))
        object.__setattr__(self, "replace", _replacements(self.replace))
        for name, checked in (("separator", _separator), ("decimal", _decimal), ("rows", _rows)):
            if (given := getattr(self, name)) is not None:
                object.__setattr__(self, name, checked(given))
        if self.header_row is not None and self.header_row < 0:
            raise DataError("The header row is counted from 1; 0 means that there is no header.")
        if self.table < 1:
            raise DataError("Tables are counted from 1.")

    @property
    def replacements(self) -> dict[str, str]:
        """The new text for each old one in `replace`."""
        return dict(map(_old_and_new, self.replace))


def separator_name(mark: str) -> str:
    return SEPARATOR_NAMES.get(mark, mark)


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


def _rows(given: str) -> str:
    ranges = "".join(str(given).split())
    try:
        row_ranges.parse(ranges)
    except ValueError:
        raise DataError(
            f"The data rows cannot be {quoted(str(given))}. Give the first and the last, counted "
            "from 1, as in 5:40, 5: or 2:9,11:20."
        ) from None
    return ranges


def _replacements(given: str | Iterable[str] | Mapping[object, object]) -> tuple[str, ...]:
    if isinstance(given, str):
        given = [given]
    elif isinstance(given, Mapping):
        given = [f"{old}={new}" for old, new in given.items()]
    chosen: dict[str, str] = {}
    for old, new in map(_old_and_new, given):
        if chosen.setdefault(old, new) != new:
            raise DataError(
                f"{quoted(old)} cannot be replaced by both {quoted(chosen[old])} and {quoted(new)}."
            )
    return tuple(f"{old}={new}" for old, new in chosen.items())


def _old_and_new(replacement: str) -> tuple[str, str]:
    old, sign, new = str(replacement).rpartition("=")  # The old text may be "<=5".
    if not sign:
        raise DataError(
            f"The replacement {quoted(new)} has no equals sign. Write OLD=NEW, as in often=3."
        )
    return old.strip(), new.strip()
