import pytest

from jbcore.inference.occasions import occasion_order


@pytest.mark.parametrize(
    ("earlier", "later"),
    [
        ("before", "after"),
        ("Pre", "Post"),
        ("baseline 9", "week 1"),
        ("visit 2", "visit 10"),
        ("visit-1", "visit-2"),
        ("-2", "-1"),
        ("pressure 1", "pressure 2"),
    ],
)
def test_the_earlier_occasion_sorts_first(earlier, later):
    assert occasion_order(earlier) < occasion_order(later)
