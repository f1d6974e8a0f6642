"""Test what a table holds: a `Request` gives `Finding`s, and a level makes each a `Verdict`."""

from jbcore.analysis.run import (
    analyse,
    analyse_column,
    analyse_columns,
    analyse_groups,
    analyse_residuals,
)
from jbcore.inference.description import Subject
from jbcore.inference.findings import Comparison, Finding, Untestable
from jbcore.inference.request import Request
from jbcore.inference.verdicts import Verdict, cautions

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
