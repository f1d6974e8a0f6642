"""Stage 3: from cells to numbers, dates and labels. The other stages ask it what a cell is."""
