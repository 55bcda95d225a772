"""The verb `solve`."""

from pathlib import Path

from ....scenarios.loading import ScenarioSource, load
from ....scenarios.registry import kind_named
from ...planning import Policy, make_plan
from ...results.resumable import resumable
from ...running.settings import Settings
from ...storage.folder import Destination
from .result import SolveResult


@resumable
def solve(
    scenario: ScenarioSource,
    policy: Policy = "optimal",
    *,
    export: str | Path | None = None,
    out: Destination | None = None,
    overwrite: bool = False,
) -> SolveResult:
    """Find a plan, and what the model predicts for it. An infeasible scenario is a result too.

    Args:
        scenario: Anything that `load` accepts.
        policy: One of the kind's policies by name, a plan or its file, or your own object.
        export: An `.lp` or `.mps` file to which a mixed-integer kind first writes its model.
        out: A results folder to write.
        overwrite: Whether `out` may be taken over from a different run.
    """
    loaded = load(scenario)
    if export is not None:
        kind_named(loaded.kind).export(loaded, Path(export))
    return SolveResult(make_plan(loaded, policy, Settings.of({"out": out})))
