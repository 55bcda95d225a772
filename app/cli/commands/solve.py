"""`retailsim solve`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from ..parameters import (
    JsonOption,
    OutOption,
    OverwriteOption,
    PolicyOption,
    ScenarioArgument,
    SetOption,
)


def solve(
    scenario: ScenarioArgument,
    policy: PolicyOption = "optimal",
    changes: SetOption = None,
    export: Annotated[
        Path | None, Option(metavar="FILE", help="Write a mixed-integer model as .lp or .mps.")
    ] = None,
    out: OutOption = None,
    overwrite: OverwriteOption = False,
    as_json: JsonOption = False,
) -> None:
    """Find the best plan, and what the model predicts for it."""
    from ...analysis.solving import solve
    from ..inputs import policy_from, scenario_from
    from ..output import answer

    loaded = scenario_from(scenario, changes)
    answer(
        lambda: solve(loaded, policy_from(policy), export=export, out=out, overwrite=overwrite),
        as_json,
    )
