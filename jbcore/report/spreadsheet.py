"""CSV in which no text can be taken for a formula."""

import pandas as pd

_FORMULA_STARTS = ("=", "+", "-", "@")


def _as_text(cell: object) -> object:
    if isinstance(cell, str) and cell.lstrip().startswith(_FORMULA_STARTS):
        return f"'{cell}"
    return cell


def to_csv(frame: pd.DataFrame) -> str:
    """The frame without its index. Text that a spreadsheet would run gets a leading apostrophe."""
    safe = frame.rename(columns=_as_text)
    for position, dtype in enumerate(frame.dtypes):
        if not pd.api.types.is_numeric_dtype(dtype):
            # As objects, or pandas would write whole numbers beside empty cells as 7.0.
            cells = pd.Series(map(_as_text, frame.iloc[:, position]), frame.index, dtype=object)
            safe.isetitem(position, cells)  # type: ignore[arg-type]
    return safe.to_csv(index=False, lineterminator="\r\n")
