"""`retailsim tune`."""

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
def tune(
    scenario: ScenarioArgument,
    policy: PolicyOption = "optimal",
    metric: MetricOption = None,
    measure: Annotated[
        str, Option(metavar="NAME", help="mean, tail_mean, tail_quantile or loss_probability.")
    ] = "mean",
    trials: Annotated[int, Option(metavar="N", help="The most plans to try.")] = 500,
    changes: SetOption = None,
    as_json: JsonOption = False,
    **options: Any,
) -> None:
    """Search for the plan that does best in the simulated world, frictions included."""
    from ...analysis.tuning import tune
    from ..inputs import policy_from, scenario_from
    from ..output import answer

    loaded = scenario_from(scenario, changes)
    options |= {"metric": metric, "measure": measure, "trials": trials}
    answer(lambda: tune(loaded, policy_from(policy), **options), as_json)
