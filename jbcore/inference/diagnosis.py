"""Run the checks on a fit, and keep only those of their next steps that work when tried.

A step is judged by whether it runs and removes the doubt, and never by the p-value it would give.
"""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from functools import lru_cache

from jbcore.core.normality import JBResult
from jbcore.core.statistic import MIN_SIZE, sample_moments
from jbcore.inference.cautions import Caution, Diagnosis, NextStep, Violation
from jbcore.inference.checks import (
    ASSUMPTION_CHECKS,
    SAMPLING_CHECKS,
    AssumptionCheck,
    curve,
    spread,
)
from jbcore.inference.checks.case import Case
from jbcore.inference.checks.transforms import logarithms, square_root
from jbcore.inference.layout import Layout
from jbcore.inference.plan import Plan, PlannedSample
from jbcore.inference.request import Request

_MAX_STEPS = 2
_MAX_GROUPS_TRIED = 30  # A step that splits the sample is tried on its first groups.
_PLANS_KEPT = 8
_MIN_SUBJECTS = 8  # A test of fewer means sees next to nothing.
_NEVER_REJECTED = 0.2  # No usual level rejects above this p-value, so no transform is sought.


class Diagnostician:
    """Diagnoses the samples of one table. Its groups share the plans of the steps tried."""

    def __init__(self, layout: Layout) -> None:
        self._plan_for = lru_cache(_PLANS_KEPT)(lambda request: Plan(layout, request))

    def diagnose(self, case: Case, result: JBResult) -> Diagnosis:
        cautions = filter(None, (check(case) for check in SAMPLING_CHECKS))
        return Diagnosis(
            violations=tuple(self._violations(case)),
            cautions=tuple(self._with_steps_that_run(case, caution) for caution in cautions),
            symmetrising_steps=self._symmetrising_steps(case, result),
            further_steps=self._further_steps(case),
        )

    def _violations(self, case: Case) -> Iterator[Violation]:
        for check in ASSUMPTION_CHECKS:
            if violation := check(case):
                yield self._with_working_steps(case, check, violation)
                if not violation.is_faint:
                    return

    def _with_working_steps(
        self, case: Case, check: AssumptionCheck, violation: Violation
    ) -> Violation:
        working: dict[NextStep, list[Case]] = {}
        for step in violation.caution.next_steps:
            if any(_goes_beyond(step, earlier, case.request) for earlier in working):
                continue
            if step.request.garch and not case.request.garch:
                working[step] = []  # A trial would load arch, so its check has made sure instead.
                continue
            trials = self._tried(case, step)
            if trials and not any(_persists(violation, check(trial)) for trial in trials):
                working[step] = trials
        steps = sorted(working, key=lambda step: any(map(_fits_badly, working[step])))
        caution = replace(violation.caution, next_steps=tuple(steps[:_MAX_STEPS]))
        if not steps and violation.otherwise:
            caution = replace(
                caution,
                text=f"{caution.text} {violation.otherwise}",
                general_text=f"{caution.general_text} {violation.otherwise}",
            )
        return replace(violation, caution=caution)

    def _with_steps_that_run(self, case: Case, caution: Caution) -> Caution:
        steps = tuple(step for step in caution.next_steps if self._tried(case, step))
        return replace(caution, next_steps=steps)

    def _symmetrising_steps(self, case: Case, result: JBResult) -> tuple[NextStep, ...]:
        """A transform that halves the skewness. Of two logarithms, the one that fits better."""
        if result.skewness <= 0 or min(result.lm_pvalue, result.alm_pvalue) > _NEVER_REJECTED:
            return ()
        for steps in (logarithms(case), square_root(case)):
            spreads = {}
            for step in steps:
                for trial in self._tried(case, step):
                    residuals = trial.fit.residuals
                    _, std, skewness, _ = sample_moments(residuals.values, residuals.counts)
                    if abs(skewness) < result.skewness / 2 and not _fits_badly(trial):
                        spreads[step] = std
            if spreads:
                return (min(spreads, key=spreads.__getitem__),)
        return ()

    def _further_steps(self, case: Case) -> tuple[NextStep, ...]:
        """After the residuals of repeated measures, the subjects' means."""
        if case.fit.residuals.subjects is None or case.request.takes_steps:
            return ()
        steps = case.step("Test the subjects' means too", id_means=True)
        return tuple(
            step
            for step in steps
            if any(trial.fit.data.n >= _MIN_SUBJECTS for trial in self._tried(case, step))
        )

    def _tried(self, case: Case, step: NextStep) -> list[Case]:
        """What a step makes of this sample, fitted but not tested. Empty if it does not run."""
        try:
            plan = self._plan_for(step.request)
            parts = [sample for sample in plan.samples if _is_part_of(sample, case)]
            trials = [Case(plan, *part.fit()) for part in parts[:_MAX_GROUPS_TRIED]]
        except ValueError:
            return []
        return trials if all(map(_is_testable, trials)) and not plan.not_pooled else []


def _is_part_of(planned: PlannedSample, case: Case) -> bool:
    """Whether a sample of another plan is the case's own, or one of its groups."""
    own, other = case.description, planned.description
    return other.column == own.column and other.groups[: len(own.groups)] == own.groups


def _is_testable(trial: Case) -> bool:
    values = trial.fit.residuals.values
    return trial.fit.residuals.n >= MIN_SIZE and values.min() < values.max()


def _persists(violation: Violation, found: Violation | None) -> bool:
    """Whether the same check still clearly finds the same thing."""
    if found is None or found.is_faint:
        return False
    return not violation.columns or found.columns[0] in violation.columns


def _fits_badly(trial: Case) -> bool:
    """Whether a regression is left with a clear curve or a changing spread."""
    found = curve.check(trial), spread.check(trial)
    return any(violation and not violation.is_faint for violation in found)


def _goes_beyond(step: NextStep, earlier: NextStep, request: Request) -> bool:
    """Whether a step makes all the changes of an earlier one, which was enough."""
    start, further = asdict(request), asdict(step.request)

    def includes(value: object, part: object) -> bool:
        if isinstance(value, Sequence) and isinstance(part, tuple) and part:
            return value[: len(part)] == part
        return value == part

    changes = {name: v for name, v in asdict(earlier.request).items() if v != start[name]}
    return all(includes(further[name], value) for name, value in changes.items())
