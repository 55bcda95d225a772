"""Sellers whose `ordering` is `fixed`."""

import numpy as np

from .....agents.policies.ordering import StandingOrder
from .....models.arrays import Floats
from .....models.market.stocking import Stocking, Turnover
from ..offers import Offers
from .base import OrderingChoice, Parameters, PlanPart, review_schedule


class FixedOrdering(OrderingChoice):
    """A standing order: the same at each review, by default mean demand over mean yield."""

    name = "fixed"
    parts = {"order": PlanPart("Fixed orders", "The units of each order, where that is fixed.")}
    follows_plan = True
    refills_shelves = False

    def plan(self, stocking: Stocking) -> Parameters:
        cycle = min(stocking.review_period, stocking.periods)
        return {"order": stocking.demand * cycle / stocking.good_share}

    def opening_stock(self, offers: Offers, seller: int, parameters: Parameters) -> Floats:
        schedule = review_schedule(offers, seller)
        good = parameters["order"] * offers.listings.good_share[offers.listings.of(seller)]
        waiting = np.minimum(schedule.lead_time, offers.scenario.periods)
        return np.asarray(np.round(good * waiting / schedule.review_period))

    def predict(self, stocking: Stocking, parameters: Parameters, opening: Floats) -> Turnover:
        ordered = stocking.orders * parameters["order"]
        return stocking.standing(opening + ordered * stocking.good_share)

    def agent(self, offers: Offers, seller: int, parameters: Parameters) -> StandingOrder:
        return StandingOrder(parameters["order"], review_schedule(offers, seller))
