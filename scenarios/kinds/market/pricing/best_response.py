"""Sellers whose `pricing` is `best-response`."""

import numpy as np

from .....agents.policies.pricing import BestResponse
from .....models.arrays import Floats
from .....models.market.equilibrium import BEST_RESPONSE, PriceGame, PricePlanner
from ....kind import Lever
from ....solution import Plan
from ..offers import Offers
from .base import PricingChoice

_TOLERANCE = 1e-9


class BestResponsePricing(PricingChoice):
    """Its whole range, at its best response to what its rivals posted in the last period."""

    name = "best-response"
    keeps_list_prices = False

    def planner(self, offers: Offers, game: PriceGame, seller: int) -> PricePlanner:
        return BEST_RESPONSE

    def agent(self, offers: Offers, game: PriceGame, seller: int, price: Floats) -> BestResponse:
        responder = game.responder(seller, price < np.inf, _TOLERANCE)
        return BestResponse(price[offers.of(seller)], seller, responder)

    def stays(self, offers: Offers, game: PriceGame, seller: int, price: Floats) -> bool:
        response = game.responder(seller, price < np.inf, _TOLERANCE).respond(price)
        return offers.scenario.periods == 1 or np.allclose(response, price, rtol=1e-8)

    def levers(self, offers: Offers, seller: int, plan: Plan) -> list[Lever]:
        return []
