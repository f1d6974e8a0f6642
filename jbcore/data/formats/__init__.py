"""A module for each file format, which turns bytes into cells. `catalogue` lists them."""
