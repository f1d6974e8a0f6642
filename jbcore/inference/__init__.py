"""From a table and a request to verdicts: models, checks of their assumptions, and advice."""
