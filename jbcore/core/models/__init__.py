"""Tests of what a fitted model leaves over: residuals, pooled groups, the shocks of a series."""
