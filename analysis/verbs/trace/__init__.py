"""The verb `trace`."""

from typing import TYPE_CHECKING

from ....scenarios.loading import ScenarioSource, load
from ....scenarios.plugins import blaming_plugins
from ....sim.block import Block
from ...planning import Policy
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
    from ..model import job_of, replications_from

    settings = Settings.of({"seed": seed, "customer_rule": customer_rule})
    block = Block(settings.seed, replications_from(replication), "agents", tracing=True)
    with blaming_plugins(), job_of(load(scenario), policy, settings).cast(block) as market:
        market.play()
        return pd.DataFrame(market.trace.events, columns=list(Event._fields))
