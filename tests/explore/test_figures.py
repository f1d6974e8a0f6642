"""The numbers in the figures. Expected values are Würtz and Katzgraber's, or SciPy's."""

import re

import numpy as np
import pytest

from jbcore.figures import explore as figures
from tests.explore.reading import height, named


def test_rejection_rates_and_size_errors():
    # At N = 20 a separate simulation gives 2.44% and 6.07% at 5%, and 1.12% and 3.34% at 1%.
    figure = figures.rejection_figure(0.05, 0.1, 20)
    for method, rate, edge, mark in zip(
        ("LM", "ALM"), (2.44, 6.07), (4.5, 5.5), figure.layout.shapes, strict=True
    ):
        (trace,) = named(figure, method)
        assert height(trace, 20) == pytest.approx(rate, abs=0.01)
        assert height(trace, mark.x0) == pytest.approx(edge, abs=0.01)
    errors = figures.size_error_figure()
    assert height(named(errors, "LM at 1%")[0], 20) == pytest.approx(0.12, abs=0.01)
    assert height(named(errors, "ALM at 1%")[0], 20) == pytest.approx(2.34, abs=0.01)


def test_no_hover_label_shows_a_rounded_zero_or_nan():
    wide = {"sizes": (4, 100_000), "statistics": (0.01, 10_000)}
    drawn = [
        figures.map_figure("LM", "lm_minus_alm", **wide),
        *figures.slice_figures(4, 900, **wide),
        figures.tail_ratio_figure([4, 10, 10**6]),
        figures.rejection_figure(1e-6),
        figures.size_error_figure(),
    ]
    for figure in drawn:
        texts = [trace.hovertext for trace in figure.data if trace.hovertext is not None]
        labels = " ".join(np.concatenate(texts))
        assert labels
        assert not re.search(r"nan|inf|= 0\.0+\b|p = 0\b(?!\.)| 0(\.0+)?%", labels, re.I)
        assert all(trace.hoverinfo in ("skip", "text") for trace in figure.data)
