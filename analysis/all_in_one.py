"""The verb `run`."""

from typing import Unpack

from ..scenarios.loading import ScenarioSource, load
from .comparing import compare_plans
from .comparing.sides import plan_alternatives
from .planning import Policy, make_plan
from .results.ran import RunResult
from .results.solved import SolveResult
from .running.settings import Options, Settings
from .validating import validate_plan
from .workspace import resumable


@resumable
def run(
    scenario: ScenarioSource,
    policy: Policy = "optimal",
    **options: Unpack[Options],
) -> RunResult:
    """Solve, validate, compare the kind's policies, and write the report.

    Args:
        scenario: Anything that `load` accepts.
        policy: The policy to solve and validate. It joins the comparison.
        **options: `out` (the results folder), `replications`, `seed` and the rest of `Options`.
    """
    loaded, settings = load(scenario), Settings.of(options)
    planned = make_plan(loaded, policy).with_rule(settings.customer_rule)
    validation = validate_plan(planned, settings)
    comparison = None
    if planned.solution.has_plan:
        comparison = compare_plans(loaded, plan_alternatives(loaded, planned), settings)
    return RunResult(SolveResult(planned), validation, comparison)
