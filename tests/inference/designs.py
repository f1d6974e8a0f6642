"""Simulated designs with known errors, and a user who follows the advice on them."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from jbcore.analysis import Request, Verdict, analyse
from jbcore.data import read_table


def table_of(data):
    return read_table(pd.DataFrame(data).reset_index(drop=True))


def judge(data, request=None, **fields):
    """The verdict on the first sample, by default of the column y, from a quick simulation."""
    request = request or Request(**{"columns": "y", **fields})
    if request.is_simulated and request.replications is None:
        request = replace(request, replications=199)
    comparison = analyse(table_of(data), request)
    return Verdict(comparison.findings[0] if comparison.findings else comparison.only())


def follow(data, **fields):
    """The last verdict of a user who takes the first step while there is a doubt, and the steps."""
    verdict, steps = judge(data, **fields), []
    while verdict.doubt and verdict.next_steps and len(steps) < 3:
        steps.append(verdict.next_steps[0])
        verdict = judge(data, steps[-1].request)
    return verdict, steps


def kinds(verdict):
    return [caution.kind for caution in verdict.cautions]


def labels(verdict):
    return [step.label for step in verdict.next_steps]


def long(values, subject="subject", time="week"):
    """A row for each cell of `values`, which has a row for each subject."""
    ids, times = np.indices(values.shape).reshape(2, -1)
    return pd.DataFrame({subject: [f"S{i:03}" for i in ids], time: times + 1, "y": values.ravel()})


def repeated_measures(rng, count=30, weeks=8, slope_spread=0.0):
    slopes = 0.3 + slope_spread * rng.normal(size=(count, 1))
    levels = 50 + 3 * rng.normal(size=(count, 1))
    return long(levels + slopes * np.arange(weeks) + rng.normal(size=(count, weeks)))


def panel(rng, firms=20, years=20, persistence=0.8):
    paths = lfilter([1], [1, -persistence], rng.normal(size=(firms, years + 50)))[:, 50:]
    return long(8 * rng.normal(size=(firms, 1)) + paths, "firm", "period")


def stacked_prices(rng, firms=3, days=40):
    walks = 0.02 * rng.normal(size=(firms, days)).cumsum(axis=1)
    frame = long(np.exp(np.arange(2, 2 + firms)[:, None] + walks), "firm", "date")
    return frame.assign(date=pd.bdate_range("2021-01-04", periods=days)[frame.date - 1])


def regression(rng, mean, spread=lambda x: 1, n=200):
    x = rng.uniform(1, 10, n)
    return pd.DataFrame({"x": x, "y": mean(x) + spread(x) * rng.normal(size=n)})


def gjr_garch(shocks, alpha=0.1, beta=0.85, gamma=0.0):
    """Returns of variance 1 that these shocks drive."""
    returns, variance = np.array(shocks), 1.0
    for t in range(returns.size):
        returns[t] *= variance**0.5
        news = (alpha + gamma * (returns[t] < 0)) * returns[t] ** 2
        variance = 1 - alpha - beta - gamma / 2 + news + beta * variance
    return returns


def dated(values):
    return pd.DataFrame({"date": pd.bdate_range("2015-01-05", periods=len(values)), "y": values})
