"""The null distribution of LM and ALM, looked up in the tables."""
