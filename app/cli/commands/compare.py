"""`retailsim compare`."""

from typing import Annotated, Any

from typer import Option

from ..parameters import JsonOption, ScenarioArgument, SetOption, simulating
from ..studies import MetricOption


@simulating
def compare(
    scenario: ScenarioArgument,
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
    confidence: Annotated[float, Option(metavar="P", help="How sure to be.")] = 0.95,
    changes: SetOption = None,
    as_json: JsonOption = False,
    **options: Any,
) -> None:
    """Find which policy is best, by how much, and how sure that is."""
    from ...analysis.comparing import compare
    from ..inputs import assignments, policy_from, scenario_from
    from ..output import answer

    loaded = scenario_from(scenario, changes)
    if variant:
        options["variants"] = [
            assignments(text.split(";"), "--variant") if "=" in text else text for text in variant
        ]
    options |= {"metric": metric, "against": against}
    options |= {"indifference": indifference, "confidence": confidence}
    answer(
        lambda: compare(loaded, policy and [policy_from(each) for each in policy], **options),
        as_json,
    )
