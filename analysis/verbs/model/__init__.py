"""The function `model`, which hands one replication to Mesa's own tools."""

from typing import Any

from ....scenarios.errors import ScenarioError
from ....scenarios.limits import MOST_REPLICATIONS
from ....scenarios.loading import ScenarioSource, load
from ....scenarios.scenario import Scenario
from ....sim.block import Block, Engine
from ...options import whole_option
from ...planning import Policy, make_plan
from ...running.job import Job
from ...running.settings import Settings
from .replication import Replication


def model(
    scenario: ScenarioSource,
    policy: Policy = "optimal",
    *,
    seed: int | None = 0,
    replication: int = 1,
    engine: Engine | None = None,
    customer_rule: object | None = None,
    **changes: Any,
) -> Replication:
    """One replication of a plan, unplayed, as a `mesa.Model`.

    Args:
        scenario: Anything that `load` accepts.
        policy: One of the kind's policies by name, a plan or its file, or your own object.
        seed: The seed of the simulation that it is part of. None is 0.
        replication: Which one, counted from 1 as in `SimulateResult.samples`.
        engine: `fast` or `agents`, which agree exactly.
        customer_rule: An object with `draw` and `choose` methods, in place of the kind's rule.
        **changes: Values by dotted key, as `load` takes them, so that `batch_run` can vary them.
    """
    settings = Settings.of({"seed": seed or 0, "engine": engine, "customer_rule": customer_rule})
    block = Block(settings.seed, replications_from(replication), settings.engine)
    return Replication(job_of(load(scenario, changes), policy, settings), block)


def replications_from(replication: object, count: int = 1) -> range:
    """The positions of some replications, given the first one's number from 1."""
    first = whole_option("replication", replication, 1, MOST_REPLICATIONS) - 1
    return range(first, first + count)


def job_of(scenario: Scenario, policy: Policy, settings: Settings) -> Job:
    """A policy's plan, ready to be played. Without one there is nothing to step through."""
    planned = make_plan(scenario, policy, settings)
    if not planned.solution.has_plan:
        raise ScenarioError("There is no plan to play. Run `solve` to see why.")
    return planned.job
