"""The guessing step, which ends in a `Description`. `describe` is the way in."""
