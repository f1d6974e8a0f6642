"""Test what was drawn: as it is, by a model's residuals, by its shocks, or pooled with others."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from jbcore.core.arrays import Floats
from jbcore.core.autocorrelation import is_sorted
from jbcore.core.formatting import counted, quoted_list, rows_phrase
from jbcore.core.models.pooled import jb_test_pooled
from jbcore.core.models.predictors import crossed
from jbcore.core.models.residuals import Fit, fit
from jbcore.core.models.series import jb_test_series
from jbcore.core.normality import JBResult, jb_test, jb_test_counts
from jbcore.data import DataError
from jbcore.inference.description import Subject
from jbcore.inference.findings import Finding
from jbcore.inference.observations import Draw
from jbcore.inference.request import Request

SMALLEST_POOLED = 3  # Any two values standardise to −1 and 1.


def finding_of(draw: Draw, request: Request) -> Finding:
    if request.series:
        return _shocks(draw)
    return _residuals(draw.written_out(), request) if request.has_model else _values(draw)


def poolable(draw: Draw) -> Draw:
    values = draw.sample.values
    if values.size < SMALLEST_POOLED:
        raise DataError(f"Pooling needs at least {SMALLEST_POOLED} values, not {values.size}.")
    if np.ptp(values / 2) <= np.spacing(np.abs(values).max()):
        raise DataError("Its values are constant, so they cannot be standardised.")
    return draw


def pooled_finding(draws: Sequence[Draw], subject: Subject, request: Request, lost: int) -> Finding:
    """`lost` counts the values of the groups that could not be standardised."""
    samples = [draw.sample for draw in draws]
    groups = [sample.values for sample in samples]
    cells = np.repeat(np.arange(len(groups)), [group.size for group in groups])

    def retest_without(index: int) -> JBResult:
        rest, cell = list(groups), cells[index]
        rest[cell] = np.delete(rest[cell], index - cells.searchsorted(cell))
        if rest[cell].size < SMALLEST_POOLED or np.ptp(rest[cell]) == 0:
            del rest[cell]
        return jb_test_pooled(rest, replications=_fewer(result.replications), seed=result.seed)

    result = jb_test_pooled(groups, replications=request.replications, seed=request.seed or 0)
    sample = replace(
        samples[0],
        column=subject.column,
        values=result.residuals,
        rows=np.concatenate([sample.rows for sample in samples]),
        positions=np.concatenate([sample.positions for sample in samples]),
        dated=all(sample.dated for sample in samples),
        n_missing=lost + sum(sample.n_missing for sample in samples),
        left_out=tuple(cells for sample in samples for cells in sample.left_out),
        notes=tuple(dict.fromkeys(text for sample in samples for text in sample.notes)),
        warnings=tuple(dict.fromkeys(text for sample in samples for text in sample.warnings)),
    )
    sizes = sorted({min(map(len, groups)), max(map(len, groups))})
    return Finding(
        subject,
        sample,
        replace(result, n_missing=sample.n_missing),
        retest_without,
        observed=np.concatenate(groups),
        cells=cells,
        remarks=(
            f"{len(groups):,} samples of {' to '.join(f'{size:,}' for size in sizes)} values "
            "were pooled.",
        ),
    )


def _fewer(replications: int) -> int | None:
    """Whether one point decides needs less precision than the verdict itself."""
    return min(replications, 9_999) or None


def _values(draw: Draw) -> Finding:
    sample, counts = draw.sample, draw.counts

    def test(without: int | None = None) -> JBResult:
        if counts is None:
            return jb_test(sample.values if without is None else np.delete(sample.values, without))
        return jb_test_counts(sample.values, counts - (np.arange(counts.size) == without))

    result = replace(test(), n_missing=sample.n_missing)
    return Finding(draw.subject, sample, result, test, counts=counts)


def _fit(draw: Draw) -> Fit:
    return fit(draw.sample.values, draw.predictors, draw.subject.additive)


def _collinear(subject: Subject, found: Fit) -> tuple[str, ...]:
    names = quoted_list(subject.regressors[position] for position in found.redundant)
    others = "the factors" if subject.factors else "the intercept"
    return (
        f"Collinear: {names} can be made from {others} and the regressors before it. That does "
        "not affect the test.",
    ) * bool(names)


def _residuals(draw: Draw, request: Request) -> Finding:
    sample, found = draw.sample, _fit(draw)
    result = replace(
        found.test(request.replications, request.seed or 0), n_missing=sample.n_missing
    )

    def retest_without(index: int) -> JBResult:
        rest = draw.take(np.delete(np.arange(result.n), index))
        return _fit(rest).test(request.replications or _fewer(result.replications), result.seed)

    cells, remarks = None, []
    if factors := list(draw.predictors.factors.values()):
        cells = crossed(factors)
        if len(alone := np.flatnonzero(found.leverages > 1 - 1e-9)):
            remarks.append(
                f"A row that is alone in its cell or level has a residual of 0, which the p-value "
                f"allows for: {rows_phrase(sample.rows[alone])}."
            )
    warnings = *_collinear(draw.subject, found), *sample.warnings
    tested = replace(sample, values=result.residuals, warnings=warnings)
    finding = Finding(draw.subject, tested, result, retest_without, remarks=tuple(remarks))
    slopes = (
        s for s in draw.predictors.slopes.values() if 2 * np.count_nonzero(np.diff(s)) > s.size
    )
    trend = any(map(is_sorted, slopes))
    return replace(finding, observed=sample.values, cells=cells, trend=trend)


def _shocks(draw: Draw) -> Finding:
    sample, time, values = draw.sample, draw.time, draw.sample.values
    assert time is not None
    if draw.subject.has_model:
        found = _fit(draw)
        values, warnings = found.residuals, (*_collinear(draw.subject, found), *sample.warnings)
        draw = replace(draw, sample=replace(sample, warnings=warnings))
    time = time - time[:1]
    series = np.full(time.max(initial=-1) + 1, np.nan)
    series[time] = values if draw.unbroken is None else np.where(draw.unbroken, values, np.nan)
    result = jb_test_series(series, order=draw.subject.order)
    tested = replace(draw.take(time.searchsorted(result.positions)).sample, values=result.shocks)
    return Finding(
        replace(draw.subject, order=result.order),
        tested,
        replace(result, n_missing=sample.n_missing),
        lambda index: jb_test(np.delete(result.shocks, index)),
        observed=sample.values,
        series=series,
        remarks=_series_remarks(series, result.order, result.n, draw.subject.order is None),
    )


def _series_remarks(series: Floats, order: int, shocks: int, chosen: bool) -> tuple[str, ...]:
    missing = np.isnan(series)
    gaps = int((missing[1:] & ~missing[:-1]).sum() + missing[0])
    remarks = [
        f"The order, {order}, was {'chosen by AICc' if chosen else 'given'}; "
        f"{int((~missing).sum()):,} values gave {shocks:,} shocks."
    ]
    if gaps:
        remarks.append(
            f"The series has {counted(gaps, 'gap')}. Nothing was filled in or joined up: a shock "
            f"counts only where its value and the {order} before it are all present."
        )
    return tuple(remarks)
