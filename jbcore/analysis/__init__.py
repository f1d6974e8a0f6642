"""Test what a table holds: a `Request` gives `Finding`s, and a level makes each a `Verdict`."""

from jbcore.analysis.findings import Comparison, Finding, Untestable
from jbcore.analysis.requests import Request
from jbcore.analysis.run import (
    analyse,
    analyse_column,
    analyse_columns,
    analyse_groups,
    analyse_residuals,
)
from jbcore.analysis.subjects import Subject
from jbcore.analysis.verdicts import Verdict, cautions

__all__ = [
    "Comparison",
    "Finding",
    "Request",
    "Subject",
    "Untestable",
    "Verdict",
    "analyse",
    "analyse_column",
    "analyse_columns",
    "analyse_groups",
    "analyse_residuals",
    "cautions",
]
