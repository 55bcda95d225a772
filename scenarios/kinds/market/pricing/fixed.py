"""Sellers whose `pricing` is `fixed`."""

import numpy as np

from .....models.market.game import PriceGame
from ....errors import BadKeyError, shown
from ....kind import Lever
from ....solution import Plan
from ..offers import Offers
from .base import PricingChoice


class FixedPricing(PricingChoice):
    """Its list prices, or its prices in `[plan]`."""

    name = "fixed"
    follows_plan = True
    chooses_range = False

    def check(self, offers: Offers, seller: int) -> None:
        scenario, own = offers.scenario, offers.of(seller)
        is_planned = scenario.plan and scenario.sellers[seller].name in scenario.plan.price
        if not is_planned and (unpriced := np.isnan(offers.list_price[own])).any():
            problem = f"{shown(offers.names[own][int(unpriced.argmax())])} has no price."
            raise BadKeyError("pricing", f"{problem} Give one in `products`, `ranges` or [plan].")

    def planner(self, offers: Offers, game: PriceGame, seller: int) -> None:
        return None

    def levers(self, offers: Offers, seller: int, plan: Plan) -> list[Lever]:
        return []
