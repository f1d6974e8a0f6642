"""Are there many ties? Normal data have none."""

from jbcore.core.formatting import percent
from jbcore.inference.cautions import Caution
from jbcore.inference.decision import Decision


def check(decision: Decision) -> Caution | None:
    tally = decision.finding.fit.data_tally
    if not tally.heavily_tied:
        return None
    commonest = tally.counts.argmax()
    start = (
        f"There are many ties: {tally.values.size:,} different values among {tally.n:,}, and "
        f"{tally.values[commonest]:.10g} makes up {percent(tally.counts[commonest] / tally.n)}"
    )
    end = (
        ". Normal data have no ties, so the verdict may reflect rounding or a coarse scale, and "
        "Shapiro-Wilk raises false alarms."
    )
    return Caution("ties", start + end, f"There are many ties{end}", doubt="there are many ties")
