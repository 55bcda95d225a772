"""Sellers whose `pricing` is `best-response`."""

import numpy as np

from .....agents.policies.pricing import BestResponse
from .....models.arrays import Floats
from .....models.market.equilibrium import BEST_RESPONSE, PricePlanner
from .....models.market.game import PriceGame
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
        part, seen, _ = game.around(seller)
        names = [offers.scenario.sellers[each].name for each in np.unique(part.seller)]
        responder = part.responder(seller, price[seen] < np.inf, _TOLERANCE)
        return BestResponse(price[offers.of(seller)], names, responder)

    def stays(self, offers: Offers, game: PriceGame, seller: int, price: Floats) -> bool:
        part, seen, _ = game.around(seller)
        response = part.responder(seller, price[seen] < np.inf, _TOLERANCE).respond(price[seen])
        return offers.scenario.periods == 1 or np.allclose(response, price[seen], rtol=1e-8)

    def levers(self, offers: Offers, seller: int, plan: Plan) -> list[Lever]:
        return []
