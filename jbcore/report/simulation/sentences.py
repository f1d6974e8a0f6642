"""What a run shows, in plain sentences."""

import math

from jbcore.core.formatting import level_text, number, percent, true_minus
from jbcore.core.statistic import METHODS
from jbcore.report.simulation.tables import table_rate_text
from jbcore.simulation.alternatives import Alternative
from jbcore.simulation.null_summary import FOLLOWED, NullSummary
from jbcore.simulation.plans import Outcome
from jbcore.simulation.power_run import TARGET_POWER, PowerResult

_SMALL_SAMPLE = 20


def settings(outcome: Outcome) -> str:
    """What was drawn: "1,000 of 5,000 samples, N = 20, seed 1, pcg64"."""
    count = f"{outcome.replications:,}"
    if outcome.replications < outcome.requested:
        count += f" of {outcome.requested:,}"
    if isinstance(outcome, NullSummary):
        return (
            f"{count} normal samples, N = {outcome.n:,}, seed {outcome.seed}, {outcome.generator}"
        )
    alternative = Alternative(outcome.alternative, outcome.parameter)
    return f"{count} samples of each size, {alternative}, seed {outcome.seed}, {outcome.generator}"


def speed(outcome: Outcome) -> str:
    rate = float(f"{outcome.replications / outcome.seconds:.2g}")
    written = f"{rate / 1e6:g} million" if rate >= 1e6 else f"{rate:,g}"
    return f"{number(outcome.seconds, 2)} s, {written} samples per second"


def false_alarms(run: NullSummary, method: str) -> str:
    level = FOLLOWED[0]
    return (
        f"At N = {run.n:,}, a {level_text(level)} {method} test with the χ²(2) critical value "
        f"rejected {run.false_alarms[level, method].text} of these normal samples. "
        f"The tables say {table_rate_text(level, run.n, method)}."
    )


def settling(run: NullSummary) -> str:
    rate = run.false_alarms[FOLLOWED]
    return (
        f"After {run.replications:,} replications the rate is known to about "
        f"±{number(50 * (rate.high - rate.low), 2)} percentage points. The error shrinks as "
        f"one over the square root of their number: one more digit would take "
        f"{100 * run.replications:,}."
    )


def shape(alternative: Alternative) -> str:
    _, variance, skewness, kurtosis = alternative.moments
    if math.isinf(kurtosis):
        moments = "Its kurtosis is infinite"
    else:
        moments = f"Its skewness is {_moment(skewness)} and its raw kurtosis {_moment(kurtosis)}"
    scale = (
        "Both are drawn with mean 0 and variance 1."
        if math.isfinite(variance)
        else "Its variance is infinite too, so it is drawn unscaled."
    )
    if (skewness, kurtosis) == (0, 3):
        return f"{alternative.family.description} Its skewness is 0 and its raw kurtosis 3."
    return f"{alternative.family.description} {moments}; the normal has 0 and 3. {scale}"


def _moment(value: float) -> str:
    return true_minus(f"{round(value, 2):,g}")


def power(run: PowerResult) -> str:
    n = min(run.sizes, key=lambda size: abs(size - _SMALL_SAMPLE))
    finite, chi2 = (run.rates("LM", critical)[n] for critical in ("finite", "chi2"))
    text = (
        f"At N = {n}, a {level_text(run.level)} LM test rejects {finite.text} of these samples "
        f"with finite-sample critical values, and {chi2.text} with those of χ²(2)."
    )
    if _is_normal(run):
        return f"{text} The samples are normal, so it should reject {level_text(run.level)}."
    if finite.high < run.level:
        text += " Normal samples are rejected more often than that: here the test is blind."
    return text


def difference(run: PowerResult, critical: str) -> str:
    differences, leads = run.differences(critical), []
    for method, sign in zip(METHODS, (1, -1), strict=True):
        n, gap = max(differences.items(), key=lambda item: sign * item[1].value)
        # Some of so many intervals would miss 0 by chance, so a lead must be twice its margin.
        if sign * gap.value > gap.high - gap.low:
            leads.append(f"{method} is furthest ahead at N = {n:,}: LM minus ALM is {gap} points.")
    return " ".join(leads) or "This run shows no clear difference between LM and ALM."


def size_needed(run: PowerResult) -> str:
    if _is_normal(run):
        return "These samples are normal, so no sample size gives the test any power."
    needed, target = run.size_needed(TARGET_POWER), percent(TARGET_POWER)
    if math.isinf(needed.value):
        return (
            f"At N = {run.sizes[-1]:,}, LM rejects only {run.rates()[run.sizes[-1]].text} of these "
            f"samples. Raise the largest N to see where it reaches {target}."
        )
    return f"To reject {target} of these samples, LM needs an N of about {needed.text}."


def _is_normal(run: PowerResult) -> bool:
    return Alternative(run.alternative, run.parameter).moments[2:] == (0, 3)
