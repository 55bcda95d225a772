"""`retailsim compare`."""

from typing import Annotated, Any

from typer import Option

from ..parameters import MetricOption, number
from ..scenario_commands import Answer, simulating


@simulating
def compare(
    policy: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="A policy, a saved plan or FILE.py:CLASS. Repeat for each."),
    ] = None,
    variant: Annotated[
        list[str] | None,
        Option(metavar="CHANGES", help="KEY=VALUE;KEY=VALUE, or a scenario. Repeat for each."),
    ] = None,
    metric: MetricOption = None,
    against: Annotated[
        str | None,
        Option(metavar="LABEL", help="Measure from this one, not from the baseline or the best."),
    ] = None,
    indifference: Annotated[
        str | None,
        Option(metavar="X|P%", help="Sample until the best is known; less than this is a tie."),
    ] = None,
    confidence: Annotated[float, Option(parser=number, metavar="P", help="How sure to be.")] = 0.95,
    **shared: Any,
) -> Answer:
    """Find which policy is best, by how much, and how sure that is."""
    from ...analysis.verbs.compare import compare
    from ..inputs import assignments, policy_from

    policies = [policy_from(each) for each in policy] if policy else None
    if variant:
        shared["variants"] = [
            assignments(text.split(";"), "--variant") if "=" in text else text for text in variant
        ]
    shared |= {"metric": metric, "against": against, "indifference": indifference}
    return compare(policies=policies, confidence=confidence, **shared)
