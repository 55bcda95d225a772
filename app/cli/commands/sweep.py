"""`retailsim sweep`."""

from typing import Any

from ..parameters import (
    JsonOption,
    PolicyOption,
    ScenarioArgument,
    SetOption,
    simulating,
)
from ..studies import MetricOption, VaryOption, vary_from


@simulating
def sweep(
    scenario: ScenarioArgument,
    vary: VaryOption,
    policy: PolicyOption = "optimal",
    metric: MetricOption = None,
    changes: SetOption = None,
    as_json: JsonOption = False,
    **options: Any,
) -> None:
    """Solve again at each value of a key, and see how the plan and its result move."""
    from ...analysis.sweeping import sweep
    from ..inputs import policy_from, scenario_from
    from ..output import answer

    loaded = scenario_from(scenario, changes)
    options |= {"vary": vary_from(vary), "metric": metric}
    answer(lambda: sweep(loaded, policy_from(policy), **options), as_json)
