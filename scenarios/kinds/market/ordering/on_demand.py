"""Sellers whose `ordering` is `on-demand`."""

from .....agents.policies.ordering import OpeningOrder
from .....models.inventory.orders import Replenisher
from .base import OrderingChoice


class OnDemandOrdering(OrderingChoice):
    """It buys each unit as it is sold, at the list cost, and so never runs out."""

    name = "on-demand"
    holds_stock = False
    has_safety_stock = False

    def agent(self, replenisher: Replenisher) -> OpeningOrder:
        return OpeningOrder()
