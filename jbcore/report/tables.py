"""Results as tables of text, rounded for reading."""

import math
from collections.abc import Sequence

from jbcore.core.formatting import Rows, level_text, number, signed, true_minus
from jbcore.core.models.null import ResidualResult
from jbcore.core.normality import JBResult
from jbcore.core.statistic import METHODS
from jbcore.inference.findings import Comparison
from jbcore.inference.verdicts import Verdict


def statistics_table(verdict: Verdict) -> Rows:
    """LM beside ALM."""
    result, level = verdict.finding.result, verdict.level
    kind = "Approximate" if verdict.finding.series is not None else "Finite-sample"
    rows = {
        "Statistic": [number(result.statistic(m), 5) for m in METHODS],
        f"{'Nominal' if verdict.doubt else kind} p-value": [verdict.p(m).text for m in METHODS],
    }
    if isinstance(result, ResidualResult) and result.replications and not verdict.doubt:
        rows["Its Monte Carlo standard error"] = [
            number(result.standard_error(m), 2) for m in METHODS
        ]
    rows |= {
        f"Critical value at {level_text(level)}": [
            result.critical_value(level, m).text for m in METHODS
        ],
        "χ²(2) p-value, as most other software prints": [result.chi2_p(m).text for m in METHODS],
        "Part of the statistic from skewness": [number(result.parts(m)[0]) for m in METHODS],
        "Part of the statistic from kurtosis": [number(result.parts(m)[1]) for m in METHODS],
    }
    return [["", *METHODS], *([name, *cells] for name, cells in rows.items())]


def second_opinions_table(verdict: Verdict) -> Rows:
    rows = [["Second opinion", "Statistic", "p-value"]]
    for opinion in verdict.finding.second_opinions.opinions.values():
        statistic = "" if opinion.statistic is None else number(opinion.statistic)
        rows.append([opinion.test, statistic, opinion.p_text])
    return rows


def sample_summary(result: JBResult) -> dict[str, str]:
    # Show the mean as finely as the spread, however far it is from zero.
    extra = math.log10(max(abs(result.mean) / result.std, 1))
    return {
        "N": f"{result.n:,}",
        "Left out": f"{result.n_missing:,}",
        "Mean": true_minus(number(result.mean, 4 + min(int(extra), 11))),
        # As papers and other software give it; the result's own `std` has divisor N.
        "Standard deviation (N − 1)": number(result.std * math.sqrt(result.n / (result.n - 1))),
        "Skewness": signed(result.skewness, 3),
        "Raw kurtosis": f"{result.kurtosis:,.3f}",
    }


def comparison_table(comparison: Comparison, verdicts: Sequence[Verdict]) -> Rows:
    level, method = verdicts[0].level, verdicts[0].method
    series = comparison.findings[0].series is not None
    headings = ["Sample", *["Order"] * series, "N", "Skewness", "Raw kurtosis", method, "p-value"]
    rows = [[*headings, "Holm p-value", "χ²(2) p-value", f"Normality at {level_text(level)}"]]
    for verdict, holm in zip(verdicts, comparison.holm(method), strict=True):
        subject, result = verdict.finding.subject, verdict.finding.result
        summary = sample_summary(result)
        rows.append(
            [
                subject.name,
                *[str(subject.order)] * series,
                *(summary[name] for name in ("N", "Skewness", "Raw kurtosis")),
                number(result.statistic(method), 5),
                *(p.text for p in (verdict.p(), verdict.shown(holm), result.chi2_p(method))),
                ("rejected" if holm.is_at_most(level) else "not rejected")
                + ", see the caution" * bool(verdict.doubt or verdict.dissent),
            ]
        )
    return rows
