"""`retailsim solve`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

from ..parameters import PolicyOption
from ..scenario_commands import Answer, on_scenario


@on_scenario
def solve(
    policy: PolicyOption = "optimal",
    export: Annotated[
        Path | None, Option(metavar="FILE", help="Write a mixed-integer model as .lp or .mps.")
    ] = None,
    **shared: Any,
) -> Answer:
    """Find the best plan, and what the model predicts for it."""
    from ...analysis.verbs.solve import solve

    return solve(policy=policy, export=export, **shared)
