"""What each format hands over to make a table."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from jbcore.core.arrays import Indices, Mask
from jbcore.data.column import Column
from jbcore.data.numbers import DecimalJudge
from jbcore.data.options import Remarks


@dataclass
class Contents:
    columns: list[Column]
    rows: Indices
    judge: DecimalJudge
    codes: tuple[str, ...]
    misplaced: Mask | None = None
    tables: Sequence[str] = ()
    sheets: Sequence[str] = ()
    sheet: str | None = None
    remarks: Remarks = field(default_factory=Remarks)
