"""The verbs `simulate` and `trace`."""

from typing import TYPE_CHECKING, Unpack

from ..scenarios.errors import ScenarioError
from ..scenarios.limits import MOST_REPLICATIONS
from ..scenarios.loading import ScenarioSource, load
from ..scenarios.plugins import blaming_plugins
from ..scenarios.registry import kind_named
from ..sim.block import Block
from .metrics import chosen_metric, require_measured
from .planning import Policy, make_plan
from .precision import sample_to_precision
from .results.simulated import SimulateResult
from .running.replicate import replicate
from .running.settings import Options, Settings, whole_option
from .tolerances import Tolerance
from .workspace import resumable

if TYPE_CHECKING:
    import pandas as pd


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
    planned = make_plan(loaded, policy).with_rule(settings.customer_rule)
    if not planned.solution.has_plan:
        return SimulateResult(planned, settings, {})
    require_measured(metric, [planned.job], settings)
    if tolerance is None:
        return SimulateResult(planned, settings, replicate(planned.job, settings), metric)
    outcomes, attained = sample_to_precision(planned, settings, metric, tolerance)
    return SimulateResult(planned, settings, outcomes, metric, attained)


def trace(
    scenario: ScenarioSource,
    policy: Policy = "optimal",
    *,
    replication: int = 1,
    seed: int = 0,
    customer_rule: object | None = None,
) -> "pd.DataFrame":
    """Replay one replication on the `agents` engine, and list its events in order of time.

    Args:
        scenario: Anything that `load` accepts.
        policy: One of the kind's policies by name, a plan or its file, or your own object.
        replication: Which one, counted from 1 as in `SimulateResult.samples`.
        seed: The seed of the simulation that it is part of.
        customer_rule: An object with `draw` and `choose` methods, in place of the kind's rule.

    Returns:
        The columns `time`, `agent`, `event`, `other` (the other party), `item`, `units`, `money`.
    """
    import pandas as pd

    from ..sim.trace import Event

    settings = Settings.of({"seed": seed, "customer_rule": customer_rule})
    index = whole_option("replication", replication, 1, MOST_REPLICATIONS) - 1
    planned = make_plan(load(scenario), policy).with_rule(settings.customer_rule)
    if not planned.solution.has_plan:
        raise ScenarioError("There is no plan to trace. Run `solve` to see why.")
    block = Block(settings.seed, range(index, index + 1), "agents", tracing=True)
    with blaming_plugins(), planned.job.cast(block) as market:
        market.play()
        return pd.DataFrame(market.trace.events, columns=list(Event._fields))
