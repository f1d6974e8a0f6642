"""Step 3: at small N, sample kurtosis is biased low, skewed, and tied to skewness."""
