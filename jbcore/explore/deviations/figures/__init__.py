"""The figures of the page's three views."""
