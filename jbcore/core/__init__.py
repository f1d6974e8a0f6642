"""The statistics, their tests and their null distribution. NumPy is all that they need."""
