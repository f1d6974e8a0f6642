"""The surface as a map, in three dimensions, and cut through one point."""
