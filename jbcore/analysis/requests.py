"""Test columns of a table, whole or by group."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from jbcore.analysis.findings import Comparison, Finding, Subject, Untestable
from jbcore.core.formatting import quoted
from jbcore.core.normality import jb_test
from jbcore.core.storage import TableError
from jbcore.data import DataError, Table

MAX_GROUPS = 1000
_NO_GROUP = "(empty)"

Rows = NDArray[np.bool_] | None


def analyse_column(table: Table, column: str | None = None, transform: str = "none") -> Finding:
    """Test one column, by default the table's `default_column`."""
    return _finding(table, Subject(table.default_column if column is None else column, transform))


def analyse_columns(
    table: Table, columns: Sequence[str] | None = None, transform: str = "none"
) -> Comparison:
    """Test several columns, by default all the numeric ones."""
    chosen = dict.fromkeys(table.numeric_columns if columns is None else columns)
    for unknown in (column for column in chosen if column not in table.columns):
        table.values(unknown)  # A mistyped name is an error, in the table's own words.
    return _compare(table, ((Subject(column, transform), None) for column in chosen))


def analyse_groups(table: Table, column: str, by: str, transform: str = "none") -> Comparison:
    """Test a column within each group. Rows with no group form one of their own."""
    import pandas as pd

    if column == by:
        raise DataError("A column cannot be grouped by itself. Choose another for the groups.")
    if column not in table.numeric_columns:
        table.values(column)
    codes, names = pd.factorize(table.labels(by))
    if len(names) > MAX_GROUPS:
        raise DataError(
            f"{quoted(by)} has {len(names):,} different values; the limit is {MAX_GROUPS:,} groups."
        )
    groups = (
        (Subject(column, transform, by, name or _NO_GROUP), codes == code)
        for code, name in enumerate(names)
    )
    return _compare(table, groups)


def _finding(table: Table, subject: Subject, rows: Rows = None) -> Finding:
    sample = table.sample(subject.column, subject.transform, where=rows)
    result = replace(jb_test(sample.values), n_missing=sample.n_missing)
    return Finding(subject, sample, result, lambda i: jb_test(np.delete(sample.values, i)))


def _compare(table: Table, subjects: Iterable[tuple[Subject, Rows]]) -> Comparison:
    findings, untestable = [], []
    for subject, rows in subjects:
        try:
            findings.append(_finding(table, subject, rows))
        except TableError:
            raise
        except ValueError as error:
            untestable.append(Untestable(subject, str(error)))
    return Comparison(tuple(findings), tuple(untestable))
