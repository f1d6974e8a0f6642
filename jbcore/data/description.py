"""What the guessing step hands to the reading step: how to read one table of a file."""

from dataclasses import dataclass, field
from enum import Enum

from jbcore.core.formatting import aligned, listed, quoted
from jbcore.data.messages import Message
from jbcore.data.options import DECIMAL_NAMES, ReadOptions, separator_name

_RANGES_SHOWN = 3


class Role(Enum):
    """What a column is for."""

    MEASUREMENT = "measurement"
    IDENTIFIER = "identifier"  # It says who, what or which one was observed, and may repeat.
    DATE = "date"
    CATEGORY = "category"


@dataclass(frozen=True)
class ColumnDescription:
    """How to read one column. `decimal` is None if none of its cells has a point or a comma."""

    name: str
    role: Role
    decimal: str | None
    position: int  # Among the fields of a row, from 0.
    holds_durations: bool = False
    is_named: bool = field(default=True, repr=False)  # Otherwise its name is only its number.
    aliases: tuple[str, ...] = field(default=(), repr=False)
    messages: tuple[Message, ...] = field(default=(), repr=False, compare=False)


@dataclass(frozen=True)
class Description:
    """How a table is read: what was guessed, and what the user said in place of a guess.

    Print it to check it. To correct it, change its `options` and read again.

    Attributes
    ----------
    format
        The name of the file's format.
    options
        The encoding, separator, decimal mark, header row, data rows and so on. Given to
        `read_table`, they yield the same table. A field is None if it does not apply, and
        `decimal` also if the columns differ in it.
    columns
        Each column's `name`, `role` and `decimal` mark.
    declared_missing
        The codes that a note in the file says are missing.
    misplaced_rows
        The data rows whose fields cannot be matched to the columns, written as `options.rows` is.
    """

    format: str
    options: ReadOptions
    columns: tuple[ColumnDescription, ...]
    declared_missing: tuple[str, ...] = ()
    misplaced_rows: str | None = None

    def __str__(self) -> str:
        roles = [[f"  {quoted(column.name)}", column.role.value] for column in self.columns]
        return "\n".join([self.summary, *aligned(roles, str.ljust)])

    @property
    def summary(self) -> str:
        """The settings in one line, as "text, UTF-8, separator comma, names in row 1, ..."."""
        options, parts = self.options, [self.format]
        if options.sheet:
            parts.append(quoted(options.sheet))
        if options.encoding:
            parts.append(options.encoding)
        if options.separator:
            parts.append(f"separator {separator_name(options.separator)}")
        if options.decimal:
            parts.append(f"decimal {DECIMAL_NAMES[options.decimal]}")
        if options.header_row is not None:
            parts.append(f"names in row {options.header_row}" if options.header_row else "no names")
        if options.rows:
            ranges = options.rows.replace(":", " to ").split(",")
            noun = "row" if options.rows.isdecimal() else "rows"
            parts.append(f"data in {noun} {listed(ranges, _RANGES_SHOWN)}")
        return ", ".join(parts)
