"""Step 1: any value of a sample can be dragged, and skewness, kurtosis, LM and p follow."""
