"""Do the groups of a column that the request leaves out differ in their means?"""

from dataclasses import dataclass

import numpy as np

from jbcore.core.arrays import Counts, Floats
from jbcore.core.formatting import listed, quoted
from jbcore.core.models.predictors import crossed
from jbcore.inference.cautions import Caution, NextStep, Violation
from jbcore.inference.checks.case import Case
from jbcore.inference.checks.evidence import (
    Strength,
    centred_ranks,
    groups_test,
    strength_of_effect,
)
from jbcore.inference.checks.pairs import occasion_column
from jbcore.inference.layout import MAX_FACTOR_LEVELS
from jbcore.inference.observations import group_means

_MAX_CAUSES = 3
_MIN_GROUP_TESTED_ALONE = 8  # A test of fewer values sees next to nothing.


@dataclass(frozen=True, eq=False)
class _Cause:
    name: str
    levels: Counts
    pvalue: float
    strength: Strength


def check(case: Case) -> Violation | None:
    causes = _causes(case)
    if not causes:
        return None
    names = tuple(cause.name for cause in causes)
    first = names[0]
    if case.unused_groupings[first].names_subjects:
        text = (
            f"Values of the same {quoted(first)} resemble each other, so they are not independent."
        )
        doubt = f"the values depend on {quoted(first, 30)}"
    else:
        text = (
            f"The groups of {quoted(first)} differ. Their mixture need not be normal even if each "
            "group is, and can hide the shape within them."
        )
        doubt = f"the groups of {quoted(first, 30)} differ"
    caution = Caution("groups", text, text, tuple(_steps(case, causes)), doubt, causes[0].pvalue)
    return Violation(
        caution,
        otherwise="No model here can allow for that with so few rows.",
        columns=names,
        is_faint=causes[0].strength is Strength.FAINT,
        can_hide_departure=True,
    )


def _causes(case: Case) -> list[_Cause]:
    """The plainest cause, then any that is clear once those before it are allowed for."""
    if not case.unused_groupings or case.is_rating:
        return []
    candidates = {name: case.levels_of(name) for name in case.unused_groupings}
    causes: list[_Cause] = []
    scores, df = case.scores, case.fit.residual_df
    while len(causes) < _MAX_CAUSES and (cause := _plainest(case, candidates, scores, df)):
        if causes and cause.strength is not Strength.CLEAR:
            break
        causes.append(cause)
        # Whether many times differ can be told only once the series are kept apart.
        candidates = {
            name: levels
            for name, levels in candidates.items()
            if name != cause.name and not _is_long_time(case, name)
        }
        scores, df = scores - group_means(scores, cause.levels), df - cause.levels.max()
        if scores.std() < 1e-9:
            break
    return causes


def _is_long_time(case: Case, name: str) -> bool:
    grouping = case.unused_groupings[name]
    return grouping.names_times and grouping.n_levels > MAX_FACTOR_LEVELS


def _plainest(
    case: Case, candidates: dict[str, Counts], scores: Floats, df: float
) -> _Cause | None:
    ranks, found = centred_ranks(scores), []
    for name, levels in candidates.items():
        test = groups_test(ranks, levels, df)
        pvalue = test.pvalue * len(candidates)
        if Strength.of(pvalue) is Strength.NONE:
            continue
        means = group_means(scores, levels)
        strength = strength_of_effect(test, pvalue, means / scores.std())
        # Persistent series differ from time to time, but then the times are not the cause.
        is_time = case.unused_groupings[name].names_times or case.order.are_stretches_of_time(
            levels
        )
        if is_time and case.order.may_be_time and case.order.stays_dependent_without(means):
            continue
        if strength is not Strength.NONE:
            found.append((strength.value, test.share, _Cause(name, levels, pvalue, strength)))
    return max(found, key=lambda ranked: ranked[:2])[2] if found else None


def _steps(case: Case, causes: list[_Cause]) -> list[NextStep]:
    """One model with all the causes; and for plain groups, a test of each."""
    request, first = case.request, causes[0]
    factors = [cause.name for cause in causes]
    subjects = None
    if not request.has_subjects:
        subjects = next((c for c in causes if case.unused_groupings[c.name].names_subjects), None)
    if subjects:
        factors.remove(subjects.name)
        occasion = occasion_column(case, subjects.levels)
        if occasion and occasion not in factors:
            factors.append(occasion)
    names = listed([quoted(name, 30) for name in factors])
    if subjects:
        label = f"Test as repeated measures of each {quoted(subjects.name, 30)}"
    elif request.has_model:
        label = f"Add {names} to the model"
    else:
        label = f"Test the ANOVA residuals by {names}"
    factors = [*request.factors, *factors]
    model = {"id": subjects.name if subjects else request.id, "factors": factors}
    steps = []
    if len(factors) < 2 or _can_cross(case, factors):
        steps += case.step(label, **model)
    if len(factors) > 1:
        steps += case.step(label, **model, additive=True)
    sizes = np.bincount(first.levels)
    is_few = sizes.size <= MAX_FACTOR_LEVELS and sizes.min() >= _MIN_GROUP_TESTED_ALONE
    if is_few and not request.has_model:
        groups = *request.group_by, first.name
        steps += case.step(f"Test each group of {quoted(first.name, 30)}", group_by=groups)
    return steps


def _can_cross(case: Case, factors: list[str]) -> bool:
    """Whether the cells of these factors would have two rows each on average."""
    cells = crossed([case.levels_of(name) for name in factors])
    return bool(cells.max() + 1 <= cells.size / 2)
