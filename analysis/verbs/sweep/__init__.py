"""The verb `sweep`."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Unpack

from ....scenarios.errors import ScenarioError
from ....scenarios.loading import ScenarioSource, load
from ....scenarios.registry import kind_named
from ....scenarios.variants import Variants
from ...planning import Planned, Policy, check_policy
from ...progress import tracking
from ...replanning import NoPlan, Planner
from ...results.resumable import resumable
from ...running.sampling import replications_each, require_measured
from ...running.settings import Options, Settings
from ...statistics.metrics import chosen_metric
from ...worlds.axes import Vary, axes_of
from ...worlds.designs import World, grid
from ...worlds.points import simulate_point
from .result import SweepResult


@resumable
def sweep(
    scenario: ScenarioSource,
    policy: Policy = "optimal",
    *,
    vary: Vary,
    metric: str | None = None,
    **options: Unpack[Options],
) -> SweepResult:
    """Solve again at each value, and see how the plan, the prediction and the result move.

    Args:
        scenario: Anything that `load` accepts.
        policy: One of the kind's policies by name, a plan or its file, or your own object.
        vary: For each dotted key, a list of values or a range `(low, high)`. "1.1x" is a factor.
        metric: What to follow; by default, the kind's objective.
        **options: `replications`, `seed`, `workers`, `engine` and the others of `Options`.
    """
    loaded, settings = load(scenario), Settings.of(options)
    metric, variants = chosen_metric(kind_named(loaded.kind), metric), Variants(loaded)
    check_policy(loaded, policy)
    design = grid(axes_of(variants, vary))
    design.require_valid(variants)
    plans = _plan_each(design.worlds, variants, Planner(policy, settings), metric, settings)
    jobs = [each.job for each in plans if isinstance(each, Planned)]
    require_measured(metric, jobs, settings)
    settings = replace(settings, replications=replications_each(settings, jobs, len(plans)))
    points = []
    with tracking("Simulating each value", len(plans)) as advance:
        for world, planned in zip(design.worlds, plans, strict=True):
            points.append(simulate_point(world.values, planned, metric, settings)[0])
            advance(1)
    label = next((each.label for each in plans if isinstance(each, Planned)), None)
    sample = {"policy": label, "seed": settings.seed, "replications": settings.replications}
    return SweepResult(loaded, design, points, metric, sample)


def _plan_each(
    worlds: Sequence[World], variants: Variants, planner: Planner, metric: str, settings: Settings
) -> list[Planned | NoPlan]:
    plans: list[Planned | NoPlan] = []
    # A metric by name, such as `sales.Decaf`, may turn up only at a later value.
    checked = "." in metric
    with tracking("Planning at each value", len(worlds)) as advance:
        for world in worlds:
            variant = world.scenario(variants)
            plans.append(variant if isinstance(variant, NoPlan) else planner.plan(variant))
            if not checked and isinstance(first := plans[-1], Planned):
                require_measured(metric, [first.job], settings)
                checked = True
            advance(1)
    refusals = [x.reason for x in plans if isinstance(x, NoPlan) and x.status == "invalid"]
    if len(refusals) == len(plans):
        raise ScenarioError(refusals[0])
    return plans
