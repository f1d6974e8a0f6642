"""The lesson on the Learn page, one folder a step. `view.py` has their order."""

LEVEL = 0.05
SMALL_SAMPLE = 20
HALVES = (2, 3)  # Words on the left, one picture on the right.
