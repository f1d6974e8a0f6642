"""The Explore pages. Expected values are Würtz and Katzgraber's, or from a separate simulation."""

import pytest

from jbcore import jb_test
from jbcore.ui import session
from tests.explore.reading import (
    charts,
    words,
)


def test_lm_vs_alm_tells_the_truth(show):
    app = show("lm_vs_alm")
    assert app.table[0].value.to_numpy().tolist() == [
        ["10%", "3.73%", "8.41%", "ALM"],
        ["5%", "2.44%", "6.07%", "ALM"],
        ["1%", "1.12%", "3.34%", "LM"],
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
    assert all("Tested sample" in chart.proto.spec for chart in charts(app)[:2])
    assert "![a](b)" not in words(app)
    assert ("do not apply to it" in words(app)) == (n != drawn)
