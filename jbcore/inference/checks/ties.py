"""Is the scale coarse, or one value very common? Normal data have no ties."""

import math

import numpy as np

from jbcore.core.formatting import percent
from jbcore.inference.cautions import Caution
from jbcore.inference.decision import Decision
from jbcore.inference.tally import Tally

# Steps of the scale, in standard deviations. Finer rounding than the first is not worth a word,
# and up to the second it leaves the level of LM and ALM alone.
_COARSE_STEP = 0.75
_HARMFUL_STEP = 1.2
_HARMFUL_KURTOSIS = 0.4  # What rounding may take away, in standard deviations of the kurtosis.


def check(decision: Decision) -> Caution | None:
    tally, result = decision.finding.fit.data_tally, decision.finding.result
    has_few_values = tally.values.size <= tally.n / 2
    step = min(tally.step / result.std, 10) if has_few_values else 0.0
    lost_kurtosis = step**4 / 120  # Sheppard's correction.
    is_harmful = step > _HARMFUL_STEP or lost_kurtosis > _HARMFUL_KURTOSIS * math.sqrt(24 / tally.n)
    if not (is_harmful or step > _COARSE_STEP or _has_spike(tally)):
        return None
    commonest = tally.counts.argmax()
    start = (
        f"There are many ties: {tally.values.size:,} different values among {tally.n:,}, and "
        f"{tally.values[commonest]:z.10g} makes up {percent(tally.counts[commonest] / tally.n)}"
    )
    if is_harmful:
        end = ". So coarse a scale can decide the verdict by itself."
    else:
        end = ". Such data can be close to normal, but never exactly so."
    doubt = "there are many ties" if is_harmful else ""
    return Caution("ties", start + end, f"There are many ties{end}", doubt=doubt)


def _has_spike(tally: Tally) -> bool:
    """Whether one value is far commoner than any other, as 0 is on days without trade."""
    first = tally.counts.max()
    second = np.delete(tally.counts, tally.counts.argmax()).max(initial=0)
    is_a_fifth = first >= max(4, 0.2 * tally.n, 3 * second)
    stands_out = first >= max(20, 0.02 * tally.n, 5 * second)
    return bool(is_a_fifth or stands_out)
