"""Test what a table holds: one column, several, one by group, or regression residuals."""

from jbcore.analysis.cautions import cautions
from jbcore.analysis.findings import Comparison, Finding, Subject, Untestable
from jbcore.analysis.requests import (
    Request,
    analyse,
    analyse_column,
    analyse_columns,
    analyse_groups,
    analyse_residuals,
)

__all__ = [
    "Comparison",
    "Finding",
    "Request",
    "Subject",
    "Untestable",
    "analyse",
    "analyse_column",
    "analyse_columns",
    "analyse_groups",
    "analyse_residuals",
    "cautions",
]
