"""Are the residuals correlated with their neighbours? The test assumes that they are not."""

from jbcore.core.autocorrelation import LONGEST_LAG, Correlation
from jbcore.core.formatting import quoted, signed
from jbcore.core.models.series import SHORTEST_SERIES, SeriesResult
from jbcore.inference.cautions import Caution, NextStep
from jbcore.inference.checks.case import Case

_PRICE_CORRELATION = 0.7  # Successive prices are at least this closely correlated.


def check(case: Case) -> Caution | None:
    if not (found := case.dependence):
        return None
    things = "values" if case.request.pool else f"{case.description.model.noun}s"
    which = f"Successive {things}"
    if found.lag > 1:
        which = f"{things.capitalize()} {found.lag} steps apart"
    advice, steps = _advice(case, found)
    end = f". The test assumes independence, so this p-value cannot be trusted.{advice}"
    return Caution(
        "dependence",
        f"{which} are correlated (rank correlation {signed(found.value)}){end}",
        f"The {things} are serially correlated{end}",
        tuple(steps),
        f"the {things} are not independent",
    )


def _advice(case: Case, found: Correlation) -> tuple[str, list[NextStep]]:
    request, n = case.request, case.fit.residuals.n
    advice = ""
    steps: list[NextStep] = []
    if request.pool:
        return advice, steps
    if request.series:
        result = case.fit.test()
        assert isinstance(result, SeriesResult)
        if result.order < found.lag <= min(n // 3, LONGEST_LAG):
            steps.append(NextStep(f"Use order {found.lag}", request.changed(order=found.lag)))
        return " The autoregression has not caught all of the dependence.", steps
    if n >= SHORTEST_SERIES:
        advice = " If the rows run in time, test them as a time series."
        steps.append(NextStep("Test as a time series", request.changed(series=True)))
    if name := case.stacked_by:
        advice = f" The rows stack the groups of {quoted(name)}, which may be the cause."
        return advice, [case.test_each_group(name), *steps]
    if _may_be_prices(case, found):
        advice += " For prices, test their returns."
        steps.append(NextStep("Test the log returns", request.changed(transform="log-returns")))
    return advice, steps


def _may_be_prices(case: Case, found: Correlation) -> bool:
    request = case.request
    if request.has_model or request.minus is not None:
        return False
    is_positive = request.transform == "none" and case.fit.tally.values[0] > 0
    is_persistent = found.lag == 1 and found.value > _PRICE_CORRELATION
    return is_persistent and (is_positive or request.transform == "log")
