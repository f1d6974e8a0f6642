"""Take observations from a table: down a column, or across rows."""
