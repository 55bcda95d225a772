"""`retailsim stress`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

from ..parameters import (
    JsonOption,
    PolicyOption,
    ScenarioArgument,
    SetOption,
    simulating,
)
from ..studies import MetricOption, VaryOption, vary_from


@simulating
def stress(
    scenario: ScenarioArgument,
    policy: PolicyOption = "optimal",
    vary: VaryOption = None,
    worlds: Annotated[
        Path | None, Option(metavar="FILE", help="A table with a column a key, and a row a world.")
    ] = None,
    samples: Annotated[
        int | None, Option(metavar="N", help="Sample this many worlds, with Sobol indices.")
    ] = None,
    metric: MetricOption = None,
    threshold: Annotated[
        float | None, Option(metavar="X", help="The plan fails where its mean is worse than this.")
    ] = None,
    regret: Annotated[bool, Option(help="Plan anew for each world, to compare.")] = True,
    changes: SetOption = None,
    as_json: JsonOption = False,
    **options: Any,
) -> None:
    """Run one plan in worlds that it was not made for, and find where it breaks."""
    from ...analysis.stressing import stress
    from ..inputs import policy_from, scenario_from
    from ..output import answer

    loaded = scenario_from(scenario, changes)
    options |= {"vary": vary_from(vary), "worlds": worlds, "samples": samples}
    options |= {"metric": metric, "threshold": threshold, "regret": regret}
    answer(lambda: stress(loaded, policy_from(policy), **options), as_json)
