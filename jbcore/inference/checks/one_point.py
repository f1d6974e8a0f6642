"""Would the verdict change without the value farthest from the mean?"""

from jbcore.inference.cautions import Caution
from jbcore.inference.decision import Decision
from jbcore.inference.findings import Finding

_START = "One point decides the verdict"
_GENERAL = f"{_START} before any adjustment. Look at a sample by itself to see which."


def check(decision: Decision) -> Caution | None:
    finding = decision.finding
    if decision.violation and decision.violation.can_hide_departure:
        return None
    if finding.without_farthest is None:
        if not (decision.rejected and finding.tally.all_equal_but_one):
            return None
        point = _farthest_point(finding)
        point = point if _is_one_row(finding) else f"the one in {point}"
        return Caution("one-point", f"{_START}: all values are equal but {point}.", _GENERAL)
    p = finding.without_farthest.p(decision.method)
    if p.is_at_most(decision.level) == decision.rejected:
        return None
    if finding.fit.is_approximate or decision.violation or p.source == "maximum":
        p = p.rough()
    outcome = "not rejected" if decision.rejected else "rejected"
    text = (
        f"{_START}. Without {_farthest_point(finding)}, {p.statement} and normality is "
        f"{outcome}. Check that value, but do not drop it only to change the result."
    )
    chance = finding.result.p(decision.method).value
    return Caution("one-point", text, _GENERAL, pvalue=chance)


def _is_one_row(finding: Finding) -> bool:
    request = finding.description.request
    return request.by_row and not request.pool


def _farthest_point(finding: Finding) -> str:
    """ "row 32 (7.5)", or "the value 7.5" where the whole sample is one row."""
    noun, value = finding.description.noun, finding.sample.values[finding.farthest]
    shown = f"{value:.7g}" if noun == "value" else f"{value:.4g}"
    if _is_one_row(finding):
        return f"the {noun} {shown}"
    row = finding.sample.rows[finding.farthest]
    return f"row {row} ({shown})" if noun == "value" else f"row {row} ({noun} {shown})"
