"""The verb `compare`."""

from collections.abc import Mapping, Sequence
from typing import Unpack

from ..scenarios.kind import Alternative
from ..scenarios.loading import ScenarioSource, load
from ..scenarios.registry import kind_named
from ..scenarios.scenario import Scenario
from .metrics import require_metric
from .planning import Planned, Policy, check_policy, make_plan
from .results.compared import CompareResult
from .running.replicate import replicate
from .running.settings import Options, Settings


def compare(
    scenario: ScenarioSource,
    policies: Sequence[Policy] | None = None,
    *,
    metric: str | None = None,
    **options: Unpack[Options],
) -> CompareResult:
    """Find which policy is best, by how much, and how sure that is.

    Args:
        scenario: Anything that `load` accepts.
        policies: Names, plans or your own objects; by default, those of the kind.
        metric: What to rank them by; by default, the kind's objective.
        **options: `replications`, `seed`, `workers`, `engine` and the others of `Options`.
    """
    loaded, settings = load(scenario), Settings.of(options)
    if policies is None:
        plans = plan_alternatives(loaded, kind_named(loaded.kind).alternatives(loaded))
    else:
        for policy in policies:
            check_policy(loaded, policy)
        plans = {each.label: each for each in (make_plan(loaded, policy) for policy in policies)}
    return compare_plans(loaded, plans, settings, metric)


def plan_alternatives(
    scenario: Scenario, alternatives: Mapping[str, Alternative]
) -> dict[str, Planned]:
    """Make each alternative's plan."""
    return {
        label: make_plan(load(scenario, each.changes), each.policy)
        for label, each in alternatives.items()
    }


def compare_plans(
    scenario: Scenario, plans: Mapping[str, Planned], settings: Settings, metric: str | None = None
) -> CompareResult:
    """Compare plans that are already made."""
    metric = metric or kind_named(scenario.kind).objective
    jobs = {
        label: each.with_rule(settings.customer_rule).job
        for label, each in plans.items()
        if each.solution.has_plan
    }
    replications = range(settings.replications_for(*jobs.values()))
    outcomes = {label: replicate(job, settings, replications) for label, job in jobs.items()}
    for each in outcomes.values():
        require_metric(metric, each)
    without_plan = [label for label in plans if label not in jobs]
    return CompareResult(scenario, metric, outcomes, without_plan, settings.seed)
