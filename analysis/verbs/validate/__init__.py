"""The verb `validate`."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from numbers import Real
from typing import Any, Unpack

from ....agents.plugins.calling import call
from ....scenarios.errors import ScenarioError, shown
from ....scenarios.loading import ScenarioSource, load
from ....scenarios.plugins import blaming_plugins
from ....scenarios.scenario import Scenario
from ....scenarios.solution import Plan
from ...options import number_option
from ...planning import Planned, Policy, make_plan
from ...results.resumable import resumable
from ...running.replicate import replicate
from ...running.settings import Options, Settings
from ...statistics.metrics import evidence_for, simulated_as
from ...statistics.verdicts import Check, judge, measure_bias
from .result import ValidateResult

Predictions = Mapping[str, float] | Callable[[Scenario, Plan], Mapping[str, float]]

ERROR_RATE = 0.001


@resumable
def validate(
    scenario: ScenarioSource,
    policy: Policy = "optimal",
    *,
    predicted: Predictions | None = None,
    error_rate: float = ERROR_RATE,
    **options: Unpack[Options],
) -> ValidateResult:
    """Set each prediction beside the simulation, with a verdict.

    Args:
        scenario: Anything that `load` accepts.
        policy: One of the kind's policies by name, a plan or its file, or your own object.
        predicted: Your own means by metric, or a function of (scenario, plan) that returns them.
            They replace the model's predictions, and are held to be exact.
        error_rate: The most chance that correct predictions have of any mismatch at all.
        **options: `replications`, `seed`, `workers`, `engine` and the others of `Options`.
    """
    settings = Settings.of(options)
    error_rate = number_option("error_rate", error_rate, 0, 1)
    planned = make_plan(load(scenario), policy, settings)
    return validate_plan(planned, settings, predicted, error_rate)


def validate_plan(
    planned: Planned,
    settings: Settings,
    predicted: Predictions | None = None,
    error_rate: float = ERROR_RATE,
) -> ValidateResult:
    """Validate a plan that is already made."""
    job, solution = planned.job, planned.solution
    if not solution.has_plan:
        return ValidateResult(planned, settings, {}, [], error_rate)
    kind, scenario = job.kind, job.scenario
    by_model = predicted is None and not job.has_plugins
    claims = solution.predicted if predicted is None else _own_claims(predicted, planned)
    exact = {
        metric
        for metric in claims
        if predicted is not None
        or (by_model and kind.is_exact(scenario, solution, job.policy, metric))
    }
    deviations = kind.deviations(scenario, solution, job.policy) if by_model else ()
    # Bonferroni's split holds however the checks depend on one another.
    each_rate = error_rate / max(len(exact) + len(deviations), 1)

    outcomes = replicate(job, settings)
    checks: list[Check] = []
    for metric, claim in claims.items():
        if predicted is None and not by_model and simulated_as(metric) not in outcomes:
            continue  # a user's policy has taken this product off sale
        values = evidence_for(metric, outcomes)
        if metric in exact:
            swing = kind.swing(scenario, solution, metric)
            checks.append(judge(metric, claim, values, swing=swing, error_rate=each_rate))
        else:
            checks.append(measure_bias(metric, claim, values))
    for deviation in deviations:
        own = outcomes[deviation.metric]
        moved = replace(job, plan=deviation.plan, policy="given")
        gain = replicate(moved, settings, range(len(own)))[deviation.metric] - own
        swing = kind.swing(scenario, solution, deviation.metric)
        checks.append(
            judge(deviation.label, 0.0, gain, swing=swing, error_rate=each_rate, at_most=True)
        )
    return ValidateResult(planned, settings, outcomes, checks, error_rate)


def _own_claims(predicted: Any, planned: Planned) -> dict[str, float]:
    if callable(predicted):
        with blaming_plugins():
            predicted = call(predicted, planned.job.scenario, planned.solution.plan)
    if not isinstance(predicted, Mapping) or not predicted:
        raise ScenarioError(
            f"predicted = {shown(predicted)}: give means by metric, like {{'profit': 9}}."
        )
    for metric, value in predicted.items():
        if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
            raise ScenarioError(f"predicted {metric} = {shown(value)}: use a finite number.")
    return {str(metric): float(value) for metric, value in predicted.items()}
