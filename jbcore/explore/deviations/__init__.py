"""The Deviations page: how far χ²(2) is from the true p-value."""
