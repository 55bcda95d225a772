"""The market of `sourcing-delivery`, with a dispatcher if the policy has one."""

from ....sim.block import Block
from ...solution import Plan
from .keys import SourcingDelivery
from .market import DeliveryMarket
from .replanning import Dispatcher


def cast(
    block: Block, scenario: SourcingDelivery, plan: Plan, policy: str, belief: SourcingDelivery
) -> DeliveryMarket:
    """The whole horizon."""
    market = DeliveryMarket(block, scenario, plan)
    if policy == "replan":
        Dispatcher(market, belief)
    return market
