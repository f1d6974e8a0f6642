"""Settle which part each column plays in a request, and suggest the obvious ones."""

import re

import numpy as np

from jbcore.core.formatting import quoted
from jbcore.core.statistic import MIN_SIZE
from jbcore.data import DataError, Table
from jbcore.inference.remarks import Remarks
from jbcore.inference.request import Request
from jbcore.inference.selection import levels

_MOST_CODES = 12
_MOST_OBVIOUS_GROUPS = 30
_GROUP_WORDS = re.compile("group|treat|condition|arm|class|species|type|categor|factor|drug", re.I)
_BEFORE_WORDS = re.compile(r"before|baseline|(?<![a-z])pre(test)?(?![a-z])", re.I)
_ID_WORDS = re.compile(r"(.*[ _.])?(id|no|nr|number|index|code|row|subject|case)\.?|#", re.I)


def tested_columns(table: Table, request: Request) -> list[str]:
    """The columns that the request names, or else all numeric ones that have no other part."""
    parts = _other_parts(table, request)
    if request.columns is None:
        label = row_label_column(table) if request.by_row else None
        columns = [name for name in table.numeric_columns if name not in (*parts, label)]
        if not columns:
            raise DataError("No numeric column is left to test.")
        return columns
    columns = list({table.resolve(name): name for name in request.columns}.values())
    for name in columns:
        if part := parts.get(table.resolve(name)):
            raise DataError(f"{quoted(name)} cannot be {part}.")
        if name not in table.numeric_columns and (parts or request.by_row):
            table.values(name)  # Refuses text, in the table's own words.
    return columns


def with_factors_settled(table: Table, request: Request, remarks: Remarks) -> Request:
    """The request with its categorical regressors moved among the factors."""
    factors = list(request.factors)
    slopes: list[str] = []
    for name in request.regressors:
        if table.resolve(name) in map(table.resolve, factors):
            raise DataError(f"{quoted(name)} cannot be both a factor and a regressor.")
        if _is_factor(table, name, remarks):
            factors.append(name)
        else:
            slopes.append(name)
    for name in (*factors, *request.group_by):
        remarks.warnings += table.label_warnings(name)
    return request.changed(factors=factors, regressors=slopes)


def _other_parts(table: Table, request: Request) -> dict[str, str]:
    """For each column that has another part, why it cannot be tested as well."""
    reasons = {
        "grouped by itself. Choose another column for the groups": request.group_by,
        "its own predictor. Choose others, and not the tested column itself": (
            *request.factors,
            *request.regressors,
        ),
        "subtracted from itself": [request.minus],
        "its own counts": [request.counts],
    }
    return {
        table.resolve(name): reason
        for reason, names in reasons.items()
        for name in names
        if name is not None
    }


def _is_factor(table: Table, name: str, remarks: Remarks) -> bool:
    column = table.resolve(name)
    if column in table.nominal_columns:
        remarks.notes.append(f"{quoted(name)} is declared as categories, so it is a factor.")
        return True
    if column not in table.numeric_columns:
        if column in table.date_columns:
            return False  # Years are a trend; other dates are refused as not being numbers.
        remarks.notes.append(f"{quoted(name)} holds text, so it is a factor.")
        return True
    if 2 < len(codes := _codes(table, column)) <= _MOST_CODES:
        remarks.warnings.append(
            f"{quoted(name)} takes only the values {', '.join(f'{code:g}' for code in codes)} and "
            "was fitted as a slope. If these are codes for groups, make it a factor (--factor)."
        )
    return False


def _codes(table: Table, column: str) -> list[float]:
    """A numeric column's different values, if they are whole and each occurs twice on average."""
    values = table.values(column)
    values = values[~np.isnan(values)]
    if np.any(values % 1) or 2 * len(found := np.unique(values)) > values.size:
        return []
    return list(found.tolist())


def row_label_column(table: Table) -> str | None:
    """The column that names the rows: the first that is not numeric, or one that numbers them."""
    first = table.columns[0]
    if first in table.numeric_columns and len(table.columns) > 1:
        values = table.values(first)
        numbered = values.size > 2 and values[0] in (0, 1) and np.all(np.diff(values) == 1)
        if numbered or _ID_WORDS.fullmatch(first):
            return first
    return next((name for name in table.columns if name not in table.numeric_columns), None)


def rows_hint(table: Table) -> str:
    """A sentence for a table that plainly holds one sample in each row, or else ""."""
    width = len(table.numeric_columns)
    wide = table.n_rows < MIN_SIZE or (table.n_rows <= 12 and width >= 5 * table.n_rows)
    if width < MIN_SIZE or not wide:
        return ""
    return (
        f"The table has only {table.n_rows} rows but {width:,} numeric columns. If each row is "
        "one sample, test by row (--by-row)."
    )


def obvious_groups(table: Table, tested: str | None) -> str | None:
    """The column that most plainly puts the rows into a few groups, if any does."""
    merits = {}
    for name in table.columns[:60]:
        if name == tested or name in table.date_columns:
            continue
        labelled = name in table.nominal_columns or name not in table.numeric_columns
        if not labelled and not 1 < len(_codes_or_none(table, name)) <= _MOST_CODES:
            continue
        count = len(list(filter(None, levels(table, name)[1])))
        if 1 < count <= min(_MOST_OBVIOUS_GROUPS, table.n_rows / 2):
            merits[name] = bool(_GROUP_WORDS.search(name)), labelled
    return max(merits, key=merits.__getitem__, default=None)


def stacked_groups(table: Table) -> str | None:
    """The obvious grouping column, if its groups follow one another in blocks."""
    if (name := obvious_groups(table, None)) is None:
        return None
    codes, labels = levels(table, name)
    return name if np.count_nonzero(np.diff(codes)) < len(labels) else None


def obvious_partner(table: Table, after: str) -> str | None:
    """The column that was most likely measured before this one, if any stands out."""
    others = [name for name in table.numeric_columns if name != after]
    named = [name for name in others if _BEFORE_WORDS.search(name)]
    return next(iter(named or (others if len(others) == 1 else ())), None)


def _codes_or_none(table: Table, column: str) -> list[float]:
    try:
        return _codes(table, column)
    except DataError:  # An infinite value: no code, and no reason to refuse other columns.
        return []
