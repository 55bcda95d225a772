"""A plan, with everything that is needed to simulate it."""

import inspect
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from ...agents.plugins.calling import call
from ...models.clock import watch_compiler
from ...scenarios.errors import ScenarioError, shown, suggest
from ...scenarios.kind import Kind
from ...scenarios.plugins import blaming_plugins
from ...scenarios.scenario import Scenario, without_world
from ...scenarios.solution import Plan
from .collector import Collector

if TYPE_CHECKING:
    from ...sim.arrays import Floats
    from ...sim.block import Block
    from ...sim.market import Market


@dataclass(frozen=True)
class Job:
    """What is simulated. It holds no prediction, so no agent can read one."""

    kind: Kind[Any]
    scenario: Scenario
    """The world, from which customers, suppliers and roads are built."""
    belief: Scenario
    """What was planned for, from which policies are built."""
    plan: Plan
    policy: str
    """The name of one of the kind's policies."""
    seller_policy: object | None = None
    """A user's object that sets `prices` or `orders` as the market runs."""
    customer_rule: object | None = None
    """A user's object that will `draw` and `choose` for each customer."""

    @property
    def has_plugins(self) -> bool:
        """Whether a user's code takes part, of which the planner knows nothing."""
        return self.seller_policy is not None or self.customer_rule is not None

    @property
    def own_code(self) -> list[object]:
        """Whatever has code that decides what happens: the kind, and the user's own objects."""
        plugged_in = [each for each in (self.seller_policy, self.customer_rule) if each is not None]
        named = dict.fromkeys([*self.kind.plugins(self.scenario), *self.kind.plugins(self.belief)])
        return [self.kind, *named, *plugged_in]

    def cast(self, block: "Block") -> "Market":
        """The market, ready to be played."""
        watch_compiler()
        belief = {"belief": self.belief} if _takes_belief(self.kind) else {}
        market = self.kind.cast(block, self.scenario, self.plan, self.policy, **belief)
        if self.seller_policy is not None:
            self._plug_in_policy(market)
        if self.customer_rule is not None:
            self._plug_in_rule(market)
        return market

    def play(self, block: "Block") -> Mapping[str, "Floats"]:
        """Play a block, and return each metric's value in each of its replications.

        If a user's agents turn out to draw from Mesa's generators, each is played again alone.
        """
        with blaming_plugins(), self.cast(block) as market:
            market.play()
            if not market.rows_share_draws:
                return market.measure()
        collector = Collector(block.replications)
        for k in block.replications:
            alone = replace(block, replications=range(k, k + 1))
            collector.add(alone.replications, self.play(alone))
        return collector.outcomes()

    def _plug_in_policy(self, market: "Market") -> None:
        from ...agents.plugins.policy import PythonPolicy
        from ...agents.sellers.seller import Seller

        sellers = {seller.name: seller for seller in market.cast_as(Seller)}
        if not sellers:
            problem = f"{self.kind.name} has no seller to set prices or orders"
            raise ScenarioError(f"{problem}. Give the policy a `plan` method alone.")
        name = getattr(self.seller_policy, "seller", next(iter(sellers)))
        if name not in sellers:
            raise ScenarioError(
                f"The policy's seller, {shown(name)}, is unknown. {suggest(name, sellers)}"
            )
        PythonPolicy(self.seller_policy, market.rows).take_over(sellers[name])

    def _plug_in_rule(self, market: "Market") -> None:
        from ...agents.customers.crowd import Crowd
        from ...agents.plugins.rule import PythonRule

        crowds = market.cast_as(Crowd)
        if not crowds:
            raise ScenarioError(f"{self.kind.name} has no customers. Leave out the customer rule.")
        for crowd in crowds:
            crowd.rule = PythonRule(self.customer_rule, crowd)


def instantiate(plugin: object) -> object:
    """A user's object, made from its class if that is what was given."""
    with blaming_plugins():
        return call(plugin) if isinstance(plugin, type) else plugin


def belief_of(kind: Kind[Any], scenario: Scenario) -> Scenario:
    """The scenario without its `[world]`.

    A kind whose `cast` takes no belief does not tell the two apart, so nothing is hidden from it.
    """
    return without_world(scenario) if _takes_belief(kind) else scenario


def _takes_belief(kind: Kind[Any]) -> bool:
    return "belief" in inspect.signature(kind.cast).parameters
