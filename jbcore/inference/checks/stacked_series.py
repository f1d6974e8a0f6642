"""Do differences, returns or lags run from the end of one stacked series into the next?"""

import numpy as np

from jbcore.core.formatting import quoted
from jbcore.inference.cautions import Caution, Violation
from jbcore.inference.checks.case import Case

# Without times to tell, blocks are separate series if the steps between them are this many times
# the usual step. For normal steps that is 4 standard deviations.
_LEAP = 6


def check(case: Case) -> Violation | None:
    request = case.request
    if not (request.takes_steps or request.is_time_series) or case.fit.data.series is not None:
        return None
    name = next((name for name in case.unused_groupings if _marks_series(case, name)), None)
    if name is None:
        return None
    steps = request.transform.replace("-", " ") if request.takes_steps else "lags"
    text = (
        f"The table stacks a series for each {quoted(name)}, and the {steps} run from one into "
        "the next."
    )
    next_steps = [
        *case.step(f"Keep each {quoted(name, 30)} apart", id=name),
        *case.step(f"Test each {quoted(name, 30)}", group_by=(*request.group_by, name)),
    ]
    caution = Caution("stacked-series", text, text, tuple(next_steps), "several series are mixed")
    return Violation(caution, "Test each by itself.", (name,), can_hide_departure=True)


def _marks_series(case: Case, name: str) -> bool:
    layout, data = case.layout, case.fit.data
    if layout.stacking_columns(data.sample.positions, None, [name]) != (name,):
        return False
    levels = layout.levels(name)[data.sample.positions]
    if layout.is_one_series(data.sample.positions, levels):
        return True
    steps = data.values if case.request.takes_steps else np.diff(data.values, prepend=np.nan)
    sizes = np.abs(steps[1:] - np.median(steps[1:]))
    return bool(np.median(sizes[np.diff(levels) != 0]) > _LEAP * np.median(sizes))
