"""`retailsim run`."""

from pathlib import Path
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
def run(
    scenario: ScenarioArgument,
    policy: PolicyOption = "optimal",
    changes: SetOption = None,
    out: OutOption = None,
    as_json: JsonOption = False,
    **options: Any,
) -> None:
    """Solve, validate, compare the policies, and write a report."""
    from ...analysis.all_in_one import run
    from ..inputs import policy_from, scenario_from
    from ..output import answer

    loaded = scenario_from(scenario, changes)
    out = out or Path("results", Path(scenario).stem)
    answer(lambda: run(loaded, policy_from(policy), **options), out, as_json)
