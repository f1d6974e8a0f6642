"""Cautions, notes and warnings of several samples, each said once."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from jbcore.core.formatting import quoted_list
from jbcore.inference.cautions import Caution
from jbcore.inference.findings import Comparison
from jbcore.inference.verdicts import Verdict

_MOST_NAMED = 12


def shared_cautions(verdicts: Sequence[Verdict]) -> list[Caution]:
    """Each caution once, with the names of the samples it concerns unless it concerns them all."""
    alike: dict[str, list[tuple[str, Caution]]] = {}
    for verdict in verdicts:
        for caution in verdict.cautions:
            alike.setdefault(caution.general, []).append((verdict.finding.subject.name, caution))
    found = []
    for general, cases in alike.items():
        names, cautions = zip(*cases, strict=True)
        text = _named(general if len(cases) > 1 else cautions[0].text, names, len(verdicts))
        cures = tuple(c for c in cautions[0].cures if all(c in other.cures for other in cautions))
        found.append(replace(cautions[0], text=text, cures=cures))
    return sorted(found, key=lambda c: (not c.doubt, c.kind != "second-opinion"))


def analysis_notes(comparison: Comparison) -> list[str]:
    """What was done to get the samples."""
    remarks = ((f.subject.name, text) for f in comparison.findings for text in f.remarks)
    return each_once(remarks, len(comparison.findings))


def failures(comparison: Comparison) -> list[str]:
    """Why samples could not be tested, with a line for each reason."""
    alike: dict[str, list[str]] = {}
    for failure in comparison.untestable:
        alike.setdefault(failure.problem, []).append(failure.subject.name)
    subjects = {failure.problem: failure.subject.text for failure in comparison.untestable}
    lines = [
        f"Not tested: {subjects[problem] if len(names) == 1 else quoted_list(names)}. {problem}"
        for problem, names in alike.items()
    ]
    return [comparison.advice] if comparison.advice else lines


def each_once(remarks: Iterable[tuple[str, str]], samples: int) -> list[str]:
    concerned: dict[str, dict[str, None]] = {}
    for name, remark in remarks:
        concerned.setdefault(remark, {})[name] = None
    return [_named(remark, list(names), samples) for remark, names in concerned.items()]


def _named(remark: str, names: Sequence[str], samples: int) -> str:
    return remark if len(names) == samples else f"{quoted_list(names, _MOST_NAMED)}: {remark}"
