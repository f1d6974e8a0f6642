"""The Explore pages. Expected values are Würtz and Katzgraber's, or from a separate simulation."""

import pytest

from jbcore import jb_test
from jbcore.ui import session
from tests.explore.reading import (
    charts,
    column,
    words,
)


def test_lm_vs_alm_tells_the_truth(show):
    app = show("lm_vs_alm")
    assert [column(app, name) for name in ("Level", "LM rejects", "ALM rejects", "Nearer")] == [
        ["10%", "5%", "1%"],
        ["3.73%", "2.44%", "1.12%"],
        ["8.41%", "6.07%", "3.34%"],
        ["ALM", "ALM", "LM"],
    ]
    assert "**ALM** is nearer its level at 10% and 5%; **LM** is nearer its level at 1%" in words(
        app
    )


@pytest.mark.parametrize(("n", "drawn"), [(37, 37), (10_001, 10_000)])
def test_the_plane_moves_to_the_tested_sample(show, n, drawn):
    app = show("lm_vs_alm")
    app.session_state[session._KEY] = session.TestedSample("![a](b)", jb_test(range(n)))
    app.run()
    assert app.select_slider("plane_n").value == drawn
    assert sum("Tested sample" in chart.proto.spec for chart in charts(app)) == 2
    assert "![a](b)" not in words(app)
    assert ("do not apply to it" in words(app)) == (n != drawn)


def test_the_page_answers_and_follows_the_chosen_alternative(show):
    """A separate simulation gives 74.2% and 54.7% at N = 100, and Laplace's 55.6% and 57.3%."""
    text = words(show("lm_vs_alm", plane_alternative="Uniform", plane_n="100"))
    assert "LM leads by up to **19** points (Uniform" in text
    assert "ALM gains up to 1.7 points" in text
    assert "**74%** for LM, **55%** for ALM" in text
    assert "Shapiro-Wilk by up to" in words(show("lm_vs_alm", plane_rival="Shapiro-Wilk"))


@pytest.mark.parametrize("text", ["inf", "1e999", "nan", "9" * 400], ids="{:.6}".format)
def test_a_link_with_no_usable_value_gets_the_defaults(show, text):
    keys = "plane_n", "plane_level", "plane_rival", "plane_alternative"
    assert words(show("lm_vs_alm", **dict.fromkeys(keys, text))) == words(show("lm_vs_alm"))
