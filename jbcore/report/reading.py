"""What is said about the reading of a file."""

from jbcore.data import Table
from jbcore.inference.findings import Comparison
from jbcore.report.remarks import each_once


def reading_notes(table: Table, comparison: Comparison | None) -> list[str]:
    """How the file was read, and what was left out of each sample."""
    findings = comparison.findings if comparison else ()
    notes = (
        (finding.description.name, note)
        for finding in findings
        for note in (*finding.sample.notes, *map(str, finding.sample.left_out))
    )
    return [*table.description, *each_once(notes, len(findings))]


def reading_warnings(table: Table | None, comparison: Comparison | None) -> list[str]:
    """What the user should check in how the file was read."""
    findings = comparison.findings if comparison else ()
    warnings = ((f.description.name, text) for f in findings for text in f.sample.warnings)
    own = each_once(warnings, len(findings))
    return table.warnings_around(own) if table else own
