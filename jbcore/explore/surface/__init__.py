"""The Surface page: the p-value over sample size and the value of the statistic."""
