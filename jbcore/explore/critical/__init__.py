"""The Critical values page: the calculator, the table and the response surfaces."""
