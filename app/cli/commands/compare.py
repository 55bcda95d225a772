"""`retailsim compare`."""

from typing import Annotated, Any

from typer import Option

from ..parameters import JsonOption, OutOption, ScenarioArgument, SetOption, simulating


@simulating
def compare(
    scenario: ScenarioArgument,
    policy: Annotated[
        list[str] | None, Option(metavar="NAME", help="Repeat for each; the kind's by default.")
    ] = None,
    metric: Annotated[str | None, Option(metavar="NAME", help="What to rank them by.")] = None,
    changes: SetOption = None,
    out: OutOption = None,
    as_json: JsonOption = False,
    **options: Any,
) -> None:
    """Find which policy is best, by how much, and how sure that is."""
    from ...analysis.comparing import compare
    from ..inputs import policy_from, scenario_from
    from ..output import answer

    loaded = scenario_from(scenario, changes)
    policies = [policy_from(each) for each in policy] if policy else None
    answer(lambda: compare(loaded, policies, metric=metric, **options), out, as_json)
