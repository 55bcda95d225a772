"""The verb `solve`."""

from pathlib import Path

from ..scenarios.loading import ScenarioSource, load
from ..scenarios.registry import kind_named
from .planning import Policy, make_plan
from .results.solved import SolveResult


def solve(
    scenario: ScenarioSource, policy: Policy = "optimal", *, export: str | Path | None = None
) -> SolveResult:
    """Find a plan, and what the model predicts for it. An infeasible scenario is a result too.

    Args:
        scenario: Anything that `load` accepts.
        policy: One of the kind's policies by name, a plan or its file, or your own object.
        export: An `.lp` or `.mps` file to which a mixed-integer kind first writes its model.
    """
    loaded = load(scenario)
    if export is not None:
        kind_named(loaded.kind).export(loaded, Path(export))
    return SolveResult(make_plan(loaded, policy))
