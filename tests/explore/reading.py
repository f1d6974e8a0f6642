"""Reading the Explore figures and pages, and the values that several tests expect."""

import re

import numpy as np
from scipy import stats

CHI2_5 = stats.chi2.isf(0.05, 2)
LM_5_AT_100, ALM_5_AT_100 = 5.43, 6.3192  # The paper's 5% critical values.
# For the paper's example, LM = 1.9333 at N = 100: scipy.stats.jarque_bera on 4e6 NumPy samples.
P_OF_EXAMPLE = 0.2914  # Standard error 2.3e-4.


def named(figure, name):
    return [trace for trace in figure.data if trace.name == name]


def height(trace, x):
    return np.interp(x, trace.x, trace.y)


def words(app):
    return " ".join(part.value for part in [*app.markdown, *app.caption])


def charts(app):
    return app.get("plotly_chart")


def column(app, heading):
    """Of the page's first table, without the padding and the Markdown escapes."""
    table = app.table[0].value.rename(columns=unescaped)
    return [unescaped(cell).lstrip() for cell in table[heading]]


def unescaped(text):
    return re.sub(r"\\(.)", r"\1", text)
