"""The verb `stress`."""

from dataclasses import replace
from typing import Unpack

from ....scenarios.errors import ScenarioError
from ....scenarios.loading import ScenarioSource, load
from ....scenarios.registry import kind_named
from ....scenarios.variants import Variants
from ...options import number_option
from ...planning import Planned, Policy, make_plan
from ...replanning import Planner
from ...results.resumable import resumable
from ...running.sampling import replications_each, require_measured
from ...running.settings import Options, Settings
from ...statistics.metrics import chosen_metric, direction
from ...worlds import designs
from ...worlds.axes import Vary, axes_of, axes_of_shocks
from ...worlds.listed import Worlds, listed
from .result import StressResult
from .study import Study, runs_in
from .trials import FailureCriterion, StressRunner

_SAMPLES = 64


@resumable
def stress(
    scenario: ScenarioSource,
    policy: Policy = "optimal",
    *,
    vary: Vary | None = None,
    worlds: Worlds | None = None,
    samples: int | None = None,
    metric: str | None = None,
    threshold: float | None = None,
    regret: bool = True,
    **options: Unpack[Options],
) -> StressResult:
    """Plan for the scenario as written, then run that same plan in other worlds.

    Args:
        scenario: Anything that `load` accepts.
        policy: One of the kind's policies by name, a plan or its file, or your own object.
        vary: For each dotted key, a list of values or a range `(low, high)`. "1.1x" is a factor.
            By default the kind's own shocks, one at a time.
        worlds: In place of `vary`: dicts of values by key, or a DataFrame or CSV file of them.
        samples: Try this many worlds that fill the space, and estimate Sobol indices. It is 64 if
            a range varies beside another key; otherwise the default is a grid.
        metric: What to judge by; by default, the kind's objective.
        threshold: The plan fails where its mean is worse than this; 0 by default if more is better.
        regret: Whether to plan anew for each world, to see what the plan loses against that.
        **options: `replications`, `seed`, `workers`, `engine` and the others of `Options`.
    """
    loaded, settings = load(scenario), Settings.of(options)
    kind, variants = kind_named(loaded.kind), Variants(loaded)
    metric = chosen_metric(kind, metric)
    sign = direction(kind, metric)
    default = 0.0 if sign > 0 else None
    limit = default if threshold is None else number_option("threshold", threshold)
    criterion = FailureCriterion(metric, sign, limit)
    design = _design(variants, vary, worlds, samples, settings.seed)
    if key := next((key for key in design.labels() if key.partition(".")[0] == "plan"), None):
        remedy = "To vary a plan, use `sweep` with the policy 'given'."
        raise ScenarioError(f"Cannot vary {key}, as `stress` keeps the plan. {remedy}")
    design.require_valid(variants)

    planned = make_plan(loaded, policy, settings)
    if not planned.solution.has_plan:
        return StressResult(planned, settings, design, criterion, Study())
    require_measured(metric, [planned.job], settings)
    count = replications_each(settings, [planned.job], runs_in(design, regret=regret))
    settings = replace(settings, replications=count)
    runner = StressRunner(planned, variants, criterion, settings)
    planner = _replanner(policy, planned, settings) if regret else None
    study = Study.of(design, runner, planner, settings.seed)
    return StressResult(planned, settings, design, criterion, study)


def _design(
    variants: Variants, vary: Vary | None, worlds: Worlds | None, samples: int | None, seed: int
) -> designs.Design:
    if worlds is not None:
        if vary is not None or samples is not None:
            raise ScenarioError("`worlds` says what to try. Leave out `vary` and `samples`.")
        return listed(variants, worlds)
    if vary is None:
        scenario = variants.scenario
        axes = axes_of_shocks(variants, kind_named(scenario.kind).shocks(scenario))
        if not axes:
            raise ScenarioError(f"{scenario.kind} has no shocks of its own. Name a key to vary.")
        return designs.ends(axes) if samples is None else designs.sample(axes, samples, seed)
    axes = axes_of(variants, vary)
    if samples is None and (len(axes) == 1 or not any(axis.is_range for axis in axes)):
        return designs.grid(axes)
    return designs.sample(axes, _SAMPLES if samples is None else samples, seed)


def _replanner(policy: Policy, planned: Planned, settings: Settings) -> Planner:
    """What regret is measured against: the same policy, unless that is the user's own."""
    job = planned.job
    if not (policy == job.policy and job.policy != "given"):
        return Planner("optimal", settings)
    planner = Planner(policy, settings)
    planner.remember(job.scenario, planned)
    return planner
