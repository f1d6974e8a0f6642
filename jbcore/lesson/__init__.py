"""The lesson on the Learn page, one folder a step. `view.py` has their order."""

LEVEL = 0.05
SMALL_SAMPLE = 20
