"""The verb `trace`."""

from typing import TYPE_CHECKING

from ....scenarios.errors import ScenarioError
from ....scenarios.limits import MOST_REPLICATIONS
from ....scenarios.loading import ScenarioSource, load
from ....scenarios.plugins import blaming_plugins
from ....sim.block import Block
from ...options import whole_option
from ...planning import Policy, make_plan
from ...running.settings import Settings

if TYPE_CHECKING:
    import pandas as pd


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

    from ....sim.trace import Event

    settings = Settings.of({"seed": seed, "customer_rule": customer_rule})
    index = whole_option("replication", replication, 1, MOST_REPLICATIONS) - 1
    planned = make_plan(load(scenario), policy, settings)
    if not planned.solution.has_plan:
        raise ScenarioError("There is no plan to trace. Run `solve` to see why.")
    block = Block(settings.seed, range(index, index + 1), "agents", tracing=True)
    with blaming_plugins(), planned.job.cast(block) as market:
        market.play()
        return pd.DataFrame(market.trace.events, columns=list(Event._fields))
