"""Step 4: Urzúa's adjustment mends the mean and variance of each ingredient, not its shape."""
