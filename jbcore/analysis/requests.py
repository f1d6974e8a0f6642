"""What to test in a table, and the one function that tests it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from jbcore.analysis.findings import Comparison, Finding, Subject, Untestable
from jbcore.analysis.regression import residual_finding
from jbcore.core.arrays import Mask
from jbcore.core.formatting import quoted
from jbcore.core.normality import jb_test
from jbcore.core.storage import TableError
from jbcore.data import DataError, Table

MAX_GROUPS = 1000


@dataclass(frozen=True)
class Request:
    """What to test. Without `columns`, every numeric one."""

    columns: Sequence[str] | None = None
    transform: str = "none"
    group_by: str | None = None
    regressors: Sequence[str] = ()
    raw_regressors: bool = False
    replications: int | None = None
    seed: int = 0


def analyse(table: Table, request: Request) -> Comparison:
    """Test each sample that the request names. One that cannot be tested does not stop the rest."""
    findings, untestable = [], []
    for subject, rows in list(_subjects(table, request)):
        try:
            findings.append(_finding(table, request, subject, rows))
        except TableError:
            raise
        except ValueError as error:
            untestable.append(Untestable(subject, str(error), type(error)))
    return Comparison(tuple(findings), tuple(untestable))


def analyse_column(table: Table, column: str | None = None, transform: str = "none") -> Finding:
    """Test one column, by default the table's `default_column`."""
    column = table.default_column if column is None else column
    return analyse(table, Request([column], transform)).only()


def analyse_columns(
    table: Table, columns: Sequence[str] | None = None, transform: str = "none"
) -> Comparison:
    """Test several columns, by default all the numeric ones."""
    return analyse(table, Request(columns, transform))


def analyse_groups(table: Table, column: str, by: str, transform: str = "none") -> Comparison:
    """Test a column within each group. Rows with no group form one of their own."""
    return analyse(table, Request([column], transform, by))


def analyse_residuals(
    table: Table,
    column: str,
    regressors: Sequence[str],
    transform: str = "none",
    *,
    transform_regressors: bool = True,
    replications: int | None = None,
    seed: int = 0,
) -> Finding:
    """Regress `column` on an intercept and `regressors`, over their complete rows."""
    if not len(regressors):
        raise DataError("Choose at least one regressor.")
    raw = not transform_regressors
    request = Request([column], transform, None, tuple(regressors), raw, replications, seed)
    return analyse(table, request).only()


def _subjects(table: Table, request: Request) -> Iterator[tuple[Subject, Mask | None]]:
    by, regressors = request.group_by, tuple(dict.fromkeys(request.regressors))
    columns = table.numeric_columns if request.columns is None else request.columns
    for column in dict.fromkeys(columns):
        if column == by:
            raise DataError("A column cannot be grouped by itself. Choose another for the groups.")
        if column not in (table.columns if by is None else table.numeric_columns):
            table.values(column)  # A mistyped name is an error, in the table's own words.
        for group, rows in [(None, None)] if by is None else _groups(table, by):
            yield Subject(column, request.transform, by, group, regressors), rows


def _groups(table: Table, by: str) -> list[tuple[str, Mask]]:
    import pandas as pd

    codes, names = pd.factorize(table.labels(by))
    if len(names) > MAX_GROUPS:
        raise DataError(
            f"{quoted(by)} has {len(names):,} different values; the limit is {MAX_GROUPS:,} groups."
        )
    return [(name or "(empty)", codes == code) for code, name in enumerate(names)]


def _finding(table: Table, request: Request, subject: Subject, rows: Mask | None) -> Finding:
    if subject.regressors:
        settings = request.raw_regressors, request.replications, request.seed
        return residual_finding(table, subject, *settings)
    sample = table.sample(subject.column, subject.transform, where=rows)
    result = replace(jb_test(sample.values), n_missing=sample.n_missing)
    return Finding(subject, sample, result, lambda i: jb_test(np.delete(sample.values, i)))
