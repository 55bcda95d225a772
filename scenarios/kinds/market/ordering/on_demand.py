"""Sellers whose `ordering` is `on-demand`."""

import numpy as np

from .....agents.policies.ordering import OpeningOrder
from .....models.arrays import Floats
from .....models.market.stocking import Stocking, Turnover
from ..offers import Offers
from .base import OrderingChoice, Parameters


class OnDemandOrdering(OrderingChoice):
    """It buys each unit as it is sold, at the list cost, and so never runs out."""

    name = "on-demand"
    holds_stock = False

    def plan(self, stocking: Stocking) -> Parameters:
        return {}

    def opening_stock(self, offers: Offers, seller: int, parameters: Parameters) -> Floats:
        return np.zeros_like(offers.listings.cost[offers.listings.of(seller)])

    def predict(self, stocking: Stocking, parameters: Parameters, opening: Floats) -> Turnover:
        return Turnover(*np.outer([stocking.periods, 0, 0], stocking.demand))

    def agent(self, offers: Offers, seller: int, parameters: Parameters) -> OpeningOrder:
        return OpeningOrder()
