"""`retailsim simulate`."""

from typing import Any

from ..parameters import (
    JsonOption,
    OutOption,
    PolicyOption,
    ScenarioArgument,
    SetOption,
    simulating,
)


@simulating
def simulate(
    scenario: ScenarioArgument,
    policy: PolicyOption = "optimal",
    changes: SetOption = None,
    out: OutOption = None,
    as_json: JsonOption = False,
    **options: Any,
) -> None:
    """See what happens to a plan under randomness."""
    from ...analysis.simulating import simulate
    from ..inputs import policy_from, scenario_from
    from ..output import answer

    loaded = scenario_from(scenario, changes)
    answer(lambda: simulate(loaded, policy_from(policy), **options), out, as_json)
