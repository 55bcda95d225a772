"""Published results as tables."""

from collections.abc import Sequence
from itertools import groupby

from ....scenarios.display import Cell, Table, counted
from ...report.wording import decimals_for, interval, number
from . import Finding


def tables(findings: Sequence[Finding]) -> list[Table]:
    """A table for each kind, with the reasons for its corrections below it."""
    return [_table(kind, list(each)) for kind, each in groupby(findings, lambda each: each.kind)]


def summary(findings: Sequence[Finding]) -> str:
    """The count of each status, and how to read the tables."""
    if not findings:
        return "There are no published results for this kind."
    statuses = [finding.status for finding in findings]
    counts = ", ".join(f"{statuses.count(each)} {each}" for each in dict.fromkeys(statuses))
    return (
        f"{counted(len(findings), 'printed result')}: {counts}. Intervals are 95% for the "
        "simulated mean; * marks an approximate model, whose prediction need not lie inside."
    )


def _table(kind: str, findings: Sequence[Finding]) -> Table:
    corrected = [each.correction for each in findings if each.status == "corrected"]
    marks = {reason: f"[{k}]" for k, reason in enumerate(dict.fromkeys(corrected), start=1)}
    rows: list[list[Cell]] = [
        [
            each.source,
            _quantity(each),
            f"{each.printed:,.10g}",
            number(each.value, _decimals(each)),
            _simulated(each),
            f"corrected {marks[each.correction]}" if each.status == "corrected" else each.status,
        ]
        for each in findings
    ]
    caption = "\n".join(f"{mark} {reason}" for reason, mark in marks.items())
    return Table(
        kind, ["source", "quantity", "printed", "ours", "simulated", "status"], rows, caption
    )


def _decimals(finding: Finding) -> int:
    """At least as many as were printed, so that the two can be compared by eye."""
    printed = f"{finding.printed:.10f}".rstrip("0").partition(".")[2]
    return max(len(printed), decimals_for([finding.value]))


def _quantity(finding: Finding) -> str:
    name = finding.path.removeprefix("predicted.").removeprefix("plan.")
    return name if finding.policy in ("optimal", "given") else f"{name} ({finding.policy})"


def _simulated(finding: Finding) -> str | None:
    if finding.ci_low is None or finding.ci_high is None:
        return None
    return interval(finding.ci_low, finding.ci_high) + "*" * (finding.basis == "approximate")
