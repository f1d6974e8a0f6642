"""Step 5: in normal samples, finite-sample p-values are uniform and χ²(2) ones are not."""
