"""The Explore pages. Expected values are Würtz and Katzgraber's, or from a separate simulation."""

from tests.explore.reading import (
    words,
)


def test_the_rejection_sentence_follows_the_controls(show):
    app = show("deviations", dev_view="Rejection rate")
    assert "At N = 20, a 5% LM test with χ² critical values rejects **2.44%**" in words(app)
    app.number_input("dev_n").set_value(100).run()
    assert "**4.21%** of normal samples, and ALM rejects **5.46%**" in words(app)
    app.number_input("dev_level").set_value(1.0).run()
    assert "a 1% LM test with χ² critical values rejects **1.88%**" in words(app)
    assert "0.9% to 1.1%" in words(app)
