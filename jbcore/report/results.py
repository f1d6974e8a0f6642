"""Results as tables: rounded for reading, or in full for JSON and CSV."""

import math
from typing import Any

from jbcore.analysis import Comparison, cautions
from jbcore.core.formatting import Rows, level_text, number, signed, true_minus
from jbcore.core.models.residuals import ResidualResult
from jbcore.core.normality import JBResult
from jbcore.core.null.pvalue import PValue
from jbcore.core.statistic import METHODS, checked_method

RESULTS_FORMAT = 1


def statistics_table(result: JBResult, level: float) -> Rows:
    """LM beside ALM."""
    rows = {
        "Statistic": [number(result.statistic(m), 5) for m in METHODS],
        "Finite-sample p-value": [str(result.p(m)) for m in METHODS],
    }
    if isinstance(result, ResidualResult):
        rows["Its Monte Carlo standard error"] = [
            number(result.standard_error(m), 2) for m in METHODS
        ]
    rows |= {
        f"Critical value at {level_text(level)}": [
            str(result.critical_value(level, m)) for m in METHODS
        ],
        "χ²(2) p-value, as most other software prints": [str(result.chi2_p(m)) for m in METHODS],
        "Part of the statistic from skewness": [number(result.parts(m)[0]) for m in METHODS],
        "Part of the statistic from kurtosis": [number(result.parts(m)[1]) for m in METHODS],
    }
    return [["", *METHODS], *([name, *cells] for name, cells in rows.items())]


def sample_summary(result: JBResult) -> dict[str, str]:
    # Show the mean as finely as the spread, however far it is from zero.
    extra = math.log10(max(abs(result.mean) / result.std, 1))
    return {
        "N": f"{result.n:,}",
        "Left out": f"{result.n_missing:,}",
        "Mean": true_minus(number(result.mean, 4 + min(int(extra), 11))),
        "Skewness": signed(result.skewness, 3),
        "Raw kurtosis": f"{result.kurtosis:,.3f}",
    }


def comparison_table(comparison: Comparison, level: float, method: str) -> Rows:
    headings = ["Sample", "N", "Skewness", "Raw kurtosis", method, "p-value", "Holm p-value"]
    rows = [[*headings, "χ²(2) p-value", f"Normality at {level_text(level)}"]]
    for finding, holm in zip(comparison.findings, comparison.holm(method), strict=True):
        result, summary = finding.result, sample_summary(finding.result)
        rows.append(
            [
                finding.subject.name,
                *(summary[name] for name in headings[1:4]),
                number(result.statistic(method), 5),
                *map(str, (result.p(method), holm, result.chi2_p(method))),
                "rejected" if holm.is_at_most(level) else "not rejected",
            ]
        )
    return rows


def records(
    comparison: Comparison, level: float = 0.05, method: str = "LM"
) -> list[dict[str, Any]]:
    """One JSON object for each tested sample, with unrounded numbers."""
    method = checked_method(method)
    holm: dict[str, list[PValue]] = {name: comparison.holm(name) for name in METHODS}
    found = []
    for index, finding in enumerate(comparison.findings):
        subject, result = finding.subject, finding.result
        record = {
            "column": subject.column,
            "transform": subject.transform,
            "group_by": subject.group_by,
            "group": subject.group,
            "regressors": list(subject.regressors),
            **result.to_dict(),
        }
        for name in METHODS:
            critical = result.critical_value(level, name).value
            record |= {
                f"{name.lower()}_pvalue_text": str(result.p(name)),
                f"{name.lower()}_holm_pvalue": holm[name][index].value,
                f"{name.lower()}_critical_value": critical if math.isfinite(critical) else None,
            }
        found.append(
            {
                **record,
                "level": level,
                "method": method,
                "rejected": result.p(method).is_at_most(level),
                "holm_rejected": holm[method][index].is_at_most(level),
                "cautions": cautions(finding, level, method),
                "format": RESULTS_FORMAT,
            }
        )
    return found


def results_csv(comparison: Comparison, level: float = 0.05, method: str = "LM") -> str:
    """The `records`, and a row with the `problem` of each sample that could not be tested."""
    import pandas as pd

    from jbcore.report.spreadsheet import to_csv

    rows = records(comparison, level, method)
    rows += [
        {**vars(failure.subject), "format": RESULTS_FORMAT, "problem": failure.problem}
        for failure in comparison.untestable
    ]
    flat = [{key: _one_cell(value) for key, value in row.items()} for row in rows]
    return to_csv(
        pd.DataFrame([{**row, "problem": row.get("problem")} for row in flat], dtype=object)
    )


def _one_cell(value: object) -> object:
    return " | ".join(map(str, value)) if isinstance(value, list | tuple) else value
