"""Do large deviations come in clusters? That makes tails heavy even if each shock is normal."""

from jbcore.core.formatting import quoted
from jbcore.inference.cautions import Caution
from jbcore.inference.checks.case import Case


def check(case: Case) -> Caution | None:
    if not case.is_volatile:
        return None
    text = (
        "Large deviations come in clusters, as in financial returns. That makes the tails "
        "heavy even if each shock is normal. To test the shocks, fit a volatility model such "
        "as GARCH and test its standardised residuals."
    )
    steps = []
    if name := case.stacked_by:
        text += f" Or the stacked groups of {quoted(name)} differ in spread."
        steps.append(case.test_each_group(name))
    return Caution("volatility", text, text, tuple(steps), "the volatility comes in clusters")
