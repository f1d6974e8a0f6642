"""What the cloud shows, which test has more power, and which keeps its level better."""

from jbcore.core.formatting import Rows, level_text, listed, number, percent
from jbcore.core.models.residuals import ResidualResult
from jbcore.core.normality import JBResult
from jbcore.core.statistic import METHODS
from jbcore.explore.digits import rate_text
from jbcore.explore.lm_vs_alm.leads import HEAVY, SHORT, SKEWED, TESTS, leads, points_text
from jbcore.explore.lm_vs_alm.numbers import cloud_verdicts, nearer_method
from jbcore.explore.rejection import USUAL_LEVELS
from jbcore.simulation.alternatives import Alternative
from jbcore.tabulation.power import SHAPIRO_WILK, SIZES, power_table

_SMALL_SAMPLE = 30


def lead_sentence(level: float, rival: str) -> str:
    found, clauses = leads(level, rival), []
    for text, sign in (("LM leads by up to **{}** points", 1), (rival + " by up to **{}**", -1)):
        (name, n), lead = max(found.items(), key=lambda item: sign * item[1].value)
        where = f"{Alternative.of(name).family.label}, N\u00a0=\u00a0{n:,}"
        clauses.append(f"{text.format(points_text(lead.value, rival))} ({where})")
    return (
        f"Power is the share of non-normal samples that a test rejects. At "
        f"{level_text(level)}, {clauses[0]}, and {clauses[1]}."
    )


def advice(level: float) -> str:
    def most(kind: str, rival: str, sign: int) -> str:
        lead = max(sign * each.value for each in leads(level, rival, kind).values())
        return points_text(lead, rival)

    own, yardstick = (
        _power_text("uniform", _SMALL_SAMPLE, level, test) for test in ("LM", SHAPIRO_WILK)
    )
    return (
        "**Use LM, with finite-sample critical values,** unless you are looking only for "
        f"symmetric heavy tails. At {level_text(level)} and the sizes shown above, ALM gains up to "
        f"{most(HEAVY, 'ALM', -1)} points of power against those, but LM gains up to "
        f"{most(SKEWED, 'ALM', 1)} against skewness and {most(SHORT, 'ALM', 1)} against short "
        "tails. Both are nearly blind to short tails in small samples, so ask Shapiro-Wilk about "
        f"those: of uniform samples of {_SMALL_SAMPLE}, LM rejects {own} and Shapiro-Wilk "
        f"{yardstick}."
    )


def _power_text(name: str, n: int, level: float, test: str) -> str:
    """Two digits. A simulation that saw no exception does not prove that there is none."""
    share = power_table().rate(name, n, level, test).value
    if share < 0.001:
        return "under 0.1%"
    return "over 99%" if share > 0.99 else percent(share, 1 if share < 0.01 else 2)


def cloud_sentence(n: int, level: float, *, chi2: bool, alternative: str = "normal") -> str:
    verdicts = cloud_verdicts(n, level, chi2=chi2, alternative=alternative)
    counts = {name: int(mask.sum()) for name, mask in verdicts.items()}
    lm, alm = (counts["both"] + counts[method] for method in METHODS)
    normal = alternative == "normal"
    samples = "normal samples" if normal else f"samples from {Alternative.of(alternative)}"
    text = (
        f"Of these {sum(counts.values()):,} {samples}, LM rejects {lm:,} and ALM {alm:,}; they "
        f"disagree on **{counts['LM'] + counts['ALM']:,}**."
    )
    if not normal:
        if chi2 or n not in SIZES:
            return text
        powers = [f"**{_power_text(alternative, n, level, test)}** for {test}" for test in TESTS]
        return f"{text} The power is {listed(powers)}."
    text += " In the long run "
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


def rate_table(n: int) -> Rows:
    rows = [
        [level_text(a), *(rate_text(a, n, m) for m in METHODS), nearer_method(a, n) or "a tie"]
        for a in USUAL_LEVELS
    ]
    return [["Level", "LM rejects", "ALM rejects", "Nearer"], *rows]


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
