"""Samples of a known shape, and short ways to a verdict on them. Nothing here is left to chance."""

from dataclasses import asdict, replace

import numpy as np
import pandas as pd
from scipy import stats

from jbcore.analysis import Request, Verdict, analyse
from jbcore.data import Table
from jbcore.inference.cautions import Caution, Diagnosis, Violation
from jbcore.inference.checks.case import Case
from jbcore.inference.layout import Layout
from jbcore.inference.plan import Plan
from jbcore.inference.verdicts import verdicts
from tests.inference.designs import table_of


def ideal(distribution, n, seed=0):
    """The distribution's quantiles at n evenly spaced points, shuffled."""
    return np.random.default_rng(seed).permutation(distribution.ppf((np.arange(n) + 0.5) / n))


NORMAL = ideal(stats.norm, 40)  # LM's p is 0.92.
SKEWED = ideal(stats.expon, 40)  # 0.0016.
MILDLY_SKEWED = ideal(stats.gamma(3), 40)  # 0.029, which Holm's adjustment can undo.
HEAVY = ideal(stats.t(2.5), 30)  # 0.086, but ALM's is 0.056.
FLAT = ideal(stats.uniform, 80)  # 0.059, but Shapiro-Wilk rejects.
OUTLIER = np.array([2, 3, 3, 4, 4, 5, 5, 6, 7, 14.0])  # 0.0040.
THREE = {"normal": NORMAL, "mild": MILDLY_SKEWED, "skewed": SKEWED}  # A family of columns.


def compare(data, **fields):
    """The analysis of these columns, with a quick simulation where it needs one."""
    request = Request(**fields)
    if request.is_simulated and request.replications is None:
        request = replace(request, replications=99)
    return analyse(table_of(data), request)


def find(data, **fields):
    """The finding on the column y, or on these values."""
    if isinstance(data, np.ndarray | list):
        data = {"y": data}
    return compare(data, **{"columns": "y", **fields}).only()


def verdict_on(data, level=0.05, method="LM", **fields):
    return Verdict(find(data, **fields), level, method)


def family(data, level=0.05, method="LM", **fields):
    """The verdict on each sample, within the family of them all."""
    return verdicts(compare(data, **fields), level, method)


def caution(kind="dependence", doubt="the rows depend", **fields):
    return Caution(kind, "Found here.", "Found.", doubt=doubt, **fields)


def violation(kind="dependence", doubt="the rows depend", pvalue=0.0, next_steps=(), **fields):
    return Violation(caution(kind, doubt, pvalue=pvalue, next_steps=next_steps), "", **fields)


def diagnosed(finding, *violations, cautions=(), symmetrising=(), further=()):
    """The finding as if the checks of its fit had found just this."""
    return replace(finding, diagnosis=Diagnosis(violations, cautions, symmetrising, further))


def doubted(finding, doubt="the rows depend"):
    """The finding with a violation that puts either verdict in doubt."""
    return diagnosed(finding, violation(doubt=doubt, can_hide_departure=True))


def taken(data, **fields):
    """The observations of the first sample, by default of the column y, before any fit."""
    table = data if isinstance(data, Table) else table_of(data)
    return Plan(Layout(table), Request(**{"columns": "y", **fields})).samples[0].take()


def case_of(data, **fields):
    """The first sample, by default of the column y, fitted as the checks get it."""
    if isinstance(data, np.ndarray | list):
        data = {"y": data}
    plan = Plan(Layout(table_of(data)), Request(**{"columns": "y", **fields}))
    return Case(plan, *plan.samples[0].fit())


def changes(case, steps):
    """What each step changes in the case's request."""
    old = asdict(case.request)
    return [{k: v for k, v in asdict(step.request).items() if v != old[k]} for step in steps]


def noise(n, seed=0):
    """Normal quantiles in an order that shows nothing."""
    return ideal(stats.norm, n, seed)


def within_groups(size, means=0.0, spreads=1.0, distribution=stats.norm):
    """Groups of one shape in the column g, with their rows mixed."""
    means, spreads = np.broadcast_arrays(means, spreads)
    values = means[:, None] + spreads[:, None] * ideal(distribution, size)
    labels = np.repeat([f"g{i}" for i in range(means.size)], size)
    return pd.DataFrame({"y": values.ravel(), "g": labels}).sample(frac=1, random_state=1)
