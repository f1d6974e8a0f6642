"""The one judge of what the header is. Other modules ask `judge`, and nothing else here."""
