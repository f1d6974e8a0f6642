"""Test the residuals from regressing one column of a table on others."""

from dataclasses import replace

import numpy as np

from jbcore.analysis.findings import Finding, Subject
from jbcore.core.formatting import counted, quoted, quoted_list, rows_phrase
from jbcore.core.models.residuals import ResidualResult, jb_test_residuals
from jbcore.data import DataError, Table


def residual_finding(
    table: Table, subject: Subject, raw_regressors: bool, replications: int | None, seed: int
) -> Finding:
    column, transform, regressors = subject.column, subject.transform, subject.regressors
    if column in regressors:
        raise DataError("Choose at least one regressor, and not the tested column itself.")
    columns = {name: table.values(name) for name in (column, *regressors)}
    complete = ~np.isnan(list(columns.values())).any(axis=0)
    response = table.sample(column, transform, where=complete)
    design = np.column_stack(
        [
            table.sample(name, transform, where=complete).values
            if not raw_regressors
            else columns[name][response.positions]
            for name in regressors
        ]
    )

    def test(rows: list[int]) -> ResidualResult:
        kept = np.delete(response.values, rows), np.delete(design, rows, axis=0)
        return jb_test_residuals(*kept, replications=replications, seed=seed)

    result = replace(test([]), n_missing=int((~complete).sum()))
    notes, warnings = list(response.notes), []
    if transform != "none":
        how = "transformed in the same way" if not raw_regressors else "not transformed"
        notes.append(f"The regressors were {how}.")
    if result.n_missing:
        notes.append(
            f"{counted(result.n_missing, 'row')} left out for lack of a number in some column of "
            f"the regression: {rows_phrase(table.rows[~complete])}."
        )
    if result.redundant:
        warnings.append(
            f"Collinear: {quoted_list(regressors[i] for i in result.redundant)} can be made from "
            "the intercept and the regressors before it. That does not affect the test."
        )
    for name in columns:
        warnings += [f"{quoted(name)}: {warning}" for warning in table.sample(name).warnings]
    warnings += [w for w in response.warnings if f"{quoted(column)}: {w}" not in warnings]
    sample = replace(
        response,
        values=result.residuals,
        n_missing=result.n_missing,
        notes=tuple(notes),
        warnings=tuple(warnings),
    )
    return Finding(subject, sample, result, lambda index: test([index]))
