import pandas as pd

from jbcore.core.caching import computed_once
from jbcore.core.formatting import level_text
from jbcore.lesson import LEVEL
from jbcore.lesson.samples import SEED
from jbcore.simulation.alternatives import Alternative
from jbcore.simulation.intervals import Rate
from jbcore.simulation.power_run import simulate_power

GROSS = Alternative.of("uniform")
TRIVIAL = Alternative.of("gamma", 400)

# Large samples are dear, so they get fewer replications.
_STAGES = {
    (10, 20, 30, 50, 70, 100, 150, 200): 10_000,
    (500, 1000, 2000): 2000,
    (3000, 5000, 10_000, 20_000): 400,
}
SIZES = tuple(n for sizes in _STAGES for n in sizes)


@computed_once
def power(alternative: Alternative) -> dict[int, Rate]:
    """How often LM rejects at each of `SIZES`, with finite-sample critical values."""
    rates: dict[int, Rate] = {}
    for sizes, replications in _STAGES.items():
        rates |= simulate_power(
            alternative.name,
            replications,
            parameter=alternative.parameter,
            sizes=sizes,
            level=LEVEL,
            seed=SEED,
            workers=1,
        ).rates()
    return rates


def rate_text(alternative: Alternative, n: int) -> str:
    """A simulation that saw no exception does not prove that there is none."""
    rate = power(alternative)[n]
    return "almost all" if rate.value == 1 else rate.text


def sentence(n: int) -> str:
    gross, trivial = (power(alternative)[n].value for alternative in (GROSS, TRIVIAL))
    if gross < LEVEL:
        moral = "Uniform samples pass the test more easily than normal ones do!"
    elif gross < 0.5:
        moral = "A gross departure usually goes unnoticed."
    elif trivial < 0.5:
        moral = "The gross departure is usually caught, and the trivial one usually let through."
    else:
        moral = "Even a departure that you can hardly see is usually “significant”."
    return (
        f"At N = {n:,}, a {level_text(LEVEL)} LM test rejects **{rate_text(GROSS, n)}** of the "
        f"uniform samples and **{rate_text(TRIVIAL, n)}** of the nearly normal ones. {moral}"
    )


def power_numbers() -> pd.DataFrame:
    rows = [
        (str(alternative), n, rate.value, rate.low, rate.high)
        for alternative in (GROSS, TRIVIAL)
        for n, rate in power(alternative).items()
    ]
    return pd.DataFrame(rows, columns=["distribution", "n", "rejection_rate", "low", "high"])
