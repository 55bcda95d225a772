"""`retailsim simulate`."""

from typing import Annotated, Any

from typer import Option

from ..parameters import (
    JsonOption,
    PolicyOption,
    ScenarioArgument,
    SetOption,
    simulating,
)
from ..studies import MetricOption


@simulating
def simulate(
    scenario: ScenarioArgument,
    policy: PolicyOption = "optimal",
    precision: Annotated[
        str | None,
        Option(metavar="X|P%", help="Sample until the 95% interval of the mean is ± this."),
    ] = None,
    metric: MetricOption = None,
    changes: SetOption = None,
    as_json: JsonOption = False,
    **options: Any,
) -> None:
    """See what happens to a plan under randomness."""
    from ...analysis.simulating import simulate
    from ..inputs import policy_from, scenario_from
    from ..output import answer

    loaded = scenario_from(scenario, changes)
    options |= {"precision": precision, "metric": metric}
    answer(lambda: simulate(loaded, policy_from(policy), **options), as_json)
