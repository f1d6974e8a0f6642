"""What the cloud of normal samples shows, and which test keeps its level better."""

import pandas as pd

from jbcore.core.formatting import level_text, listed, number
from jbcore.core.models.residuals import ResidualResult
from jbcore.core.normality import JBResult
from jbcore.core.statistic import METHODS
from jbcore.explore.digits import rate_text
from jbcore.explore.lm_vs_alm.numbers import CLOUD_SAMPLES, cloud_verdicts, nearer_method
from jbcore.explore.rejection import USUAL_LEVELS


def cloud_sentence(n: int, level: float, *, chi2: bool) -> str:
    counts = {name: int(mask.sum()) for name, mask in cloud_verdicts(n, level, chi2=chi2).items()}
    lm, alm = (counts["both"] + counts[method] for method in METHODS)
    text = (
        f"Of these {CLOUD_SAMPLES:,} normal samples, LM rejects {lm} and ALM {alm}; they disagree "
        f"on **{counts['LM'] + counts['ALM']}**. In the long run "
    )
    if not chi2:
        return f"{text}both reject **{level_text(level)}**, as they should."
    rates = (f"{method} rejects **{rate_text(level, n, method)}**" for method in METHODS)
    return f"{text}{' and '.join(rates)}, instead of {level_text(level)}."


def sample_sentence(result: JBResult, n: int, level: float) -> str:
    """Follows the sample's name."""
    rejecting = [method for method in METHODS if result.p(method).is_at_most(level)]
    verdict = {
        0: "neither test finds evidence against normality",
        1: f"only {''.join(rejecting)} rejects normality",
        2: "both tests reject normality",
    }[len(rejecting)]
    text = (
        f"has N = {result.n:,}, skewness {number(result.skewness, 3)} and raw kurtosis "
        f"{number(result.kurtosis, 3)}. With true p-values, {verdict} at {level_text(level)}."
    )
    if result.n != n:
        text += f" The boundaries drawn are for N = {n:,}, so they do not apply to it."
    elif isinstance(result, ResidualResult):
        text += " The boundaries drawn are only approximate for regression residuals."
    return text


def rate_table(n: int) -> pd.DataFrame:
    rows = [
        [level_text(a), *(rate_text(a, n, m) for m in METHODS), nearer_method(a, n) or "a tie"]
        for a in USUAL_LEVELS
    ]
    return pd.DataFrame(rows, columns=["Level", "LM rejects", "ALM rejects", "Nearer"])


def nearer_sentence(n: int) -> str:
    levels: dict[str | None, list[str]] = {}
    for level in USUAL_LEVELS:
        levels.setdefault(nearer_method(level, n), []).append(level_text(level))
    clauses = [
        f"**{method}** is nearer its level at {listed(texts)}"
        if method
        else f"the two are too close to call at {listed(texts)}"
        for method, texts in levels.items()
    ]
    return f"At N = {n:,}, {'; '.join(clauses)}."
