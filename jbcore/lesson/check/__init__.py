"""Step 7: the self-check."""
