"""The verb `run`."""

from pathlib import Path
from typing import Unpack

from ..scenarios.loading import ScenarioSource, load
from .comparing import compare_plans
from .comparing.sides import plan_alternatives
from .planning import Policy, make_plan
from .results.ran import RunResult
from .results.solved import SolveResult
from .running.settings import Options, Settings
from .validating import validate_plan


def run(
    scenario: ScenarioSource,
    policy: Policy = "optimal",
    *,
    out: str | Path | None = None,
    **options: Unpack[Options],
) -> RunResult:
    """Solve, validate, compare the kind's policies, and write the report.

    Args:
        scenario: Anything that `load` accepts.
        policy: The policy to solve and validate. It joins the comparison.
        out: The results folder to write.
        **options: `replications`, `seed`, `workers`, `engine` and the others of `Options`.
    """
    loaded, settings = load(scenario), Settings.of(options)
    planned = make_plan(loaded, policy).with_rule(settings.customer_rule)
    validation = validate_plan(planned, settings)
    comparison = None
    if planned.solution.has_plan:
        comparison = compare_plans(loaded, plan_alternatives(loaded, planned), settings)
    result = RunResult(SolveResult(planned), validation, comparison)
    if out is not None:
        result.report = result.save(out)
    return result
