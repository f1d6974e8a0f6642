"""Step 2: draw normal samples, and count those that a χ²(2) test rejects."""
