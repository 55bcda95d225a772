"""The verb `run`."""

from typing import Unpack

from ....scenarios.loading import ScenarioSource, load
from ...planning import Policy, make_plan
from ...results.resumable import resumable
from ...running.settings import Options, Settings
from ..compare import compare_plans
from ..compare.candidates import plan_alternatives
from ..solve.result import SolveResult
from ..validate import validate_plan
from .result import RunResult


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
    planned = make_plan(loaded, policy, settings)
    validation = validate_plan(planned, settings)
    comparison = None
    if planned.solution.has_plan:
        comparison = compare_plans(loaded, plan_alternatives(loaded, settings, planned), settings)
    return RunResult(SolveResult(planned), validation, comparison)
