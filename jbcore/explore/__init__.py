"""Views of the null distribution: how far it is from χ²(2), and what that does to the test."""

from jbcore.explore.critical.numbers import (
    ResponseSurface,
    critical_table,
    fit_response_surface,
    lawford_critical_value,
)
from jbcore.explore.rejection import chi2_rejection_rate, settling_size

__all__ = [
    "ResponseSurface",
    "chi2_rejection_rate",
    "critical_table",
    "fit_response_surface",
    "lawford_critical_value",
    "settling_size",
]
