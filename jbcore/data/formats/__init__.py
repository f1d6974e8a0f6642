"""Stage 1: from bytes to a grid of cells, or to columns where the format has its own."""
