"""Building and checking the tables: simulate, reduce, write. `jbcore.core.null` looks them up."""
