"""Step 1: one value of a sample moves, and skewness, kurtosis and LM respond."""
