"""The one function that tests what a request names, and short ways to call it."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import TypeVar

import numpy as np

from jbcore.core.arrays import Mask
from jbcore.core.formatting import listed
from jbcore.core.storage import TableError
from jbcore.data import DataError, Table
from jbcore.data.options import Remarks
from jbcore.inference import roles
from jbcore.inference.description import Subject
from jbcore.inference.findings import Comparison, Finding, Untestable
from jbcore.inference.fitting import finding_of, poolable, pooled_finding
from jbcore.inference.observations import Columns, Draw, RowSamples
from jbcore.inference.request import Request
from jbcore.inference.selection import chosen_rows, groups, parse_condition

MAX_GROUPS = 1000
MAX_SAMPLES = 50_000

Outcome = TypeVar("Outcome")
Progress = Callable[[int], None] | None
Planned = tuple[Subject, Callable[[], Draw]]


def analyse(table: Table, request: Request, *, progress: Progress = None) -> Comparison:
    """Test each sample that the request names. One that cannot be tested does not stop the rest.

    `progress` is told before each sample how many are done.

    Raises
    ------
    DataError
        If the request does not fit the table, as with a mistyped name.
    """
    remarks = Remarks()
    hint = "" if request.by_row or request.columns is not None else roles.rows_hint(table)
    request = roles.settled(table, request, remarks)
    conditions = [parse_condition(table, text) for text in request.where]
    rows = chosen_rows(table, conditions, remarks)
    common = Subject(
        "",
        request.transform,
        request.minus,
        tuple(map(str, conditions)),
        request.counts,
        request.by_row,
        factors=tuple(request.factors),
        additive=request.additive and len(request.factors) > 1,
        regressors=tuple(request.regressors),
        raw_regressors=request.raw_regressors,
        order=request.order,
    )
    plan = _in_rows if request.by_row else _in_columns
    planned = plan(table, request, common, rows, remarks)
    if request.pool:
        findings, failures = _pool(planned, common, request, progress)
    else:
        findings, failures = _each(planned, partial(finding_of, request=request), progress)
    remarks.warnings += [hint] * bool(hint)
    advice = "" if findings else hint
    findings = [_told(finding, remarks) for finding in findings]
    if not (request.group_by or request.has_model or request.series or request.by_row):
        findings = _with_stacking(table, findings)
    return Comparison(tuple(findings), tuple(failures), advice)


def analyse_column(table: Table, column: str | None = None, transform: str = "none") -> Finding:
    """Test one column, by default the table's `default_column`."""
    column = table.default_column if column is None else column
    return analyse(table, Request(columns=column, transform=transform)).only()


def analyse_columns(
    table: Table, columns: Sequence[str] | None = None, transform: str = "none"
) -> Comparison:
    """Test several columns, by default all the numeric ones."""
    return analyse(table, Request(columns=columns, transform=transform))


def analyse_groups(
    table: Table, column: str, by: str | Sequence[str], transform: str = "none"
) -> Comparison:
    """Test a column within each group. Rows with no group form one of their own."""
    return analyse(table, Request(columns=column, transform=transform, group_by=by))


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
    if not (names := [regressors] if isinstance(regressors, str) else list(regressors)):
        raise DataError("Choose at least one regressor.")
    request = Request(
        columns=column,
        transform=transform,
        regressors=names,
        raw_regressors=not transform_regressors,
        replications=replications,
        seed=seed,
    )
    return analyse(table, request).only()


def _in_columns(
    table: Table, request: Request, common: Subject, rows: Mask, remarks: Remarks
) -> Iterator[Planned]:
    source, columns = Columns(table, common, request.series), request.columns or ()
    most = MAX_SAMPLES // max(len(columns), 1)
    most = most if request.pool else min(most, MAX_GROUPS)
    names: list[tuple[str, ...]] = [()]
    cells = np.where(rows, 0, -1)
    if request.group_by and columns:
        names, cells = groups(table, request.group_by, rows, most)
    for column in columns:
        for cell, labels in enumerate(names):
            pairs = tuple(zip(request.group_by, labels, strict=True))
            subject = replace(common, column=column, groups=pairs, among_columns=len(columns) > 1)
            yield subject, partial(source.draw, subject, cells == cell)


def _in_rows(
    table: Table, request: Request, common: Subject, rows: Mask, remarks: Remarks
) -> Iterator[Planned]:
    if (count := int(rows.sum())) > MAX_SAMPLES:
        raise DataError(f"There are {count:,} rows; the limit is {MAX_SAMPLES:,} samples.")
    columns, label = list(request.columns or ()), roles.row_label_column(table)
    label = None if label in [table.resolve(name) for name in columns] else label
    labels = [""] * table.n_rows if label is None else list(table.labels(label))
    remarks.notes.append(roles.rows_note(columns, label))
    source, uses = RowSamples(table, columns), Counter(labels)
    for position in np.flatnonzero(rows).tolist():
        name, place = labels[position], f"row {table.rows[position]}"
        name = place if not name else name if uses[name] == 1 else f"{name} ({place})"
        subject = replace(common, column=name)
        yield subject, partial(source.draw, subject, position)


def _each(
    planned: Iterator[Planned],
    work: Callable[[Draw], Outcome],
    progress: Progress,
) -> tuple[list[Outcome], list[Untestable]]:
    outcomes, failures = [], []
    for done, (subject, draw) in enumerate(planned):
        if progress:
            progress(done)
        try:
            outcomes.append(work(draw()))
        except TableError:
            raise
        except ValueError as error:
            failures.append(Untestable(subject, str(error), type(error)))
    return outcomes, failures


def _pool(
    planned: Iterator[Planned], common: Subject, request: Request, progress: Progress
) -> tuple[list[Finding], list[Untestable]]:
    drawn: list[int] = []

    def counted_in(draw: Draw) -> Draw:
        drawn.append((draw := draw.written_out()).sample.values.size)
        return poolable(draw)

    draws, failures = _each(planned, counted_in, progress)
    if len(draws) < 2:
        raise DataError(
            "Pooling needs at least two groups, columns or rows that can be standardised. "
            + (str(failures[0]) if failures else "Name the groups with --group-by.")
        )
    names = tuple(dict.fromkeys(draw.subject.column for draw in draws))
    subject = replace(
        common,
        column=listed(names, 3),
        pool=True,
        pooled_by=tuple(column for column, _ in draws[0].subject.groups),
        columns=names if len(names) > 1 else (),
        not_pooled=tuple(failure.subject.name for failure in failures),
    )
    lost = sum(drawn) - sum(draw.sample.values.size for draw in draws)
    return [pooled_finding(draws, subject, request, lost)], failures


def _told(finding: Finding, remarks: Remarks) -> Finding:
    """The finding, with what was said of the whole request."""
    warnings = *dict.fromkeys(remarks.warnings), *finding.sample.warnings
    return replace(
        finding,
        sample=replace(finding.sample, warnings=warnings),
        remarks=(*remarks.notes, *finding.remarks),
    )


def _with_stacking(table: Table, findings: list[Finding]) -> list[Finding]:
    suspects = (f for f in findings if not f.sample.dated and (f.dependence or f.volatile))
    if not any(suspects) or (name := roles.stacked_groups(table)) is None:
        return findings
    return [
        f
        if f.sample.dated or table.resolve(f.subject.used_columns[0]) == name
        else replace(f, stacked_by=name)
        for f in findings
    ]
