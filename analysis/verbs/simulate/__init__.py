"""The verb `simulate`."""

from typing import Unpack

from ....scenarios.loading import ScenarioSource, load
from ....scenarios.registry import kind_named
from ...options import Tolerance
from ...planning import Policy, make_plan
from ...results.resumable import resumable
from ...running.replicate import replicate
from ...running.sampling import require_measured
from ...running.settings import Options, Settings
from ...statistics.metrics import chosen_metric
from .precision import sample_to_precision
from .result import SimulateResult


@resumable
def simulate(
    scenario: ScenarioSource,
    policy: Policy = "optimal",
    *,
    precision: float | str | None = None,
    metric: str | None = None,
    **options: Unpack[Options],
) -> SimulateResult:
    """Make a plan, and see what happens to it under randomness.

    Args:
        scenario: Anything that `load` accepts.
        policy: One of the kind's policies by name, a plan or its file, or your own object.
        precision: Sample until the 95% interval of the mean is ± this: an amount, or a share of
            the mean such as "1%". `replications` is then the most that may be played.
        metric: What the answer and the precision are about; by default, the kind's objective.
        **options: `replications`, `seed`, `workers`, `engine` and the others of `Options`.
    """
    loaded, settings = load(scenario), Settings.of(options)
    metric = chosen_metric(kind_named(loaded.kind), metric)
    tolerance = None if precision is None else Tolerance.of("precision", precision)
    planned = make_plan(loaded, policy, settings)
    if not planned.solution.has_plan:
        return SimulateResult(planned, settings, {})
    require_measured(metric, [planned.job], settings)
    if tolerance is None:
        return SimulateResult(planned, settings, replicate(planned.job, settings), metric)
    outcomes, attained = sample_to_precision(planned, settings, metric, tolerance)
    return SimulateResult(planned, settings, outcomes, metric, attained)
