"""Sellers whose `ordering` is `order-up-to`."""

from .....agents.policies.ordering import BaseStock
from .....models.arrays import Floats
from .....models.market.stocking import Stocking, Turnover
from ..offers import Offers
from .base import OrderingChoice, Parameters, PlanPart, review_schedule


class BaseStockOrdering(OrderingChoice):
    """At each review it raises its inventory position to a base-stock level."""

    name = "order-up-to"
    parts = {"stock": PlanPart("Base-stock levels", "The base-stock levels, at an average time.")}
    has_safety_stock = True

    def plan(self, stocking: Stocking) -> Parameters:
        return {"stock": stocking.base_stock_level()}

    def opening_stock(self, offers: Offers, seller: int, parameters: Parameters) -> Floats:
        policy = self.agent(offers, seller, parameters)
        return policy.level_in(1) * (policy.schedule.lead_time > 0)

    def predict(self, stocking: Stocking, parameters: Parameters, opening: Floats) -> Turnover:
        return stocking.up_to(parameters["stock"])

    def agent(self, offers: Offers, seller: int, parameters: Parameters) -> BaseStock:
        good_share = offers.listings.good_share[offers.listings.of(seller)]
        return BaseStock(parameters["stock"], good_share, review_schedule(offers, seller))
