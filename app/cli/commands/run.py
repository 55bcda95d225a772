"""`retailsim run`."""

from pathlib import Path
from typing import Any

from ..parameters import (
    JsonOption,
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
    as_json: JsonOption = False,
    **options: Any,
) -> None:
    """Solve, validate, compare the policies, and write a report."""
    from ...analysis.all_in_one import run
    from ...analysis.storage.folder import FirstFree
    from ..inputs import policy_from, scenario_from
    from ..output import answer

    loaded = scenario_from(scenario, changes)
    source = Path(scenario).resolve()
    name = source.parent.name if source.stem == "scenario" else source.stem
    options["out"] = options["out"] or FirstFree(Path("results", name))
    answer(lambda: run(loaded, policy_from(policy), **options), as_json)
