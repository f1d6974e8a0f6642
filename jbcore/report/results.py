"""Results in full, for JSON, CSV and data frames."""

import math
import re
from dataclasses import fields
from typing import TYPE_CHECKING, Any

from jbcore.core.null.pvalue import PValue
from jbcore.core.statistic import METHODS
from jbcore.inference.description import Subject
from jbcore.inference.findings import Comparison
from jbcore.inference.verdicts import Verdict, verdicts

if TYPE_CHECKING:
    import pandas as pd

RESULTS_FORMAT = 1

Record = dict[str, Any]


def records(comparison: Comparison, level: float = 0.05, method: str = "LM") -> list[Record]:
    """One JSON object for each tested sample, with unrounded numbers."""
    holm = zip(*(comparison.holm(name) for name in METHODS), strict=True)
    return [
        _record(verdict, dict(zip(METHODS, adjusted, strict=True)))
        for verdict, adjusted in zip(verdicts(comparison, level, method), holm, strict=True)
    ]


def results_frame(
    comparison: Comparison, level: float = 0.05, method: str = "LM"
) -> "pd.DataFrame":
    """The `records`, and a row with the `problem` of each sample that could not be tested.

    Its cells are Python objects, so that whole numbers stay whole beside empty cells.
    """
    import pandas as pd

    rows = records(comparison, level, method)
    rows += [
        {**_named(failure.subject), "format": RESULTS_FORMAT, "problem": failure.problem}
        | _design(failure.subject)
        for failure in comparison.untestable
    ]
    names = [name for name in dict.fromkeys(n for row in rows for n in row) if name != "problem"]
    names.insert(names.index("format") + 1 if rows else 0, "problem")
    cells = [[_one_cell(row.get(name)) for name in names] for row in rows]
    return pd.DataFrame(cells, columns=names, dtype=object)


def results_csv(comparison: Comparison, level: float = 0.05, method: str = "LM") -> str:
    """A row for each sample, in which no text can be taken for a formula."""
    from jbcore.report.spreadsheet import to_csv

    return to_csv(results_frame(comparison, level, method))


def _record(verdict: Verdict, holm: dict[str, PValue]) -> Record:
    """Fields keep their places from release to release, so new ones go at the end."""
    finding, result = verdict.finding, verdict.finding.result
    record = _named(finding.subject) | result.to_dict()
    for name in METHODS:
        critical = result.critical_value(verdict.level, name).value
        record |= {
            f"{name.lower()}_pvalue_text": verdict.p(name).text,
            f"{name.lower()}_holm_pvalue": holm[name].value,
            f"{name.lower()}_critical_value": critical if math.isfinite(critical) else None,
        }
    record |= {
        "level": verdict.level,
        "method": verdict.method,
        "rejected": verdict.rejected,
        "holm_rejected": holm[verdict.method].is_at_most(verdict.level),
        "cautions": [caution.text for caution in verdict.cautions],
        "format": RESULTS_FORMAT,
        "caution_kinds": [caution.kind for caution in verdict.cautions],
        "departure": verdict.departure,
    }
    others = finding.second_opinions
    for opinion in others.opinions.values():
        test = re.sub(r"\W", "", opinion.test.lower().replace("-", "_"))
        record |= {
            f"{test}_statistic": opinion.statistic,
            f"{test}_pvalue": opinion.pvalue,
            f"{test}_pvalue_text": opinion.p_text,
        }
    record["second_opinion"] = others.fitting.test if others.fitting else None
    design = _design(finding.subject)
    if finding.series is not None:
        design |= {key: record.pop(key) for key in ("order", "intercept", "coefficients")}
    return record | design


def _named(subject: Subject) -> Record:
    names = "column", "transform", "group_by", "group", "regressors"
    return {name: getattr(subject, name) for name in names}


def _design(subject: Subject) -> Record:
    said = *_named(subject), "among_columns"
    found = {f.name: getattr(subject, f.name) for f in fields(subject) if f.name not in said}
    return {"tested": subject.text, **found, "groups": dict(subject.groups)}


def _one_cell(value: object) -> object:
    if isinstance(value, dict):
        value = [f"{name}={label}" for name, label in value.items()]
    return " | ".join(map(str, value)) if isinstance(value, list | tuple) else value
