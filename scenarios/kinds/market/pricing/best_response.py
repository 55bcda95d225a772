"""Sellers whose `pricing` is `best-response`."""

import numpy as np

from .....agents.policies.pricing import BestResponse
from .....models.arrays import Floats, Ints
from .....models.market.best_response import Responder
from .....models.market.equilibrium import BEST_RESPONSE, PricePlanner
from .....models.market.game import PriceGame
from .....models.market.ruled_response import responder_within_rules
from ....kind import Lever
from ....solution import Plan
from ..offers import Offers
from .base import PricingChoice

_TOLERANCE = 1e-9


class BestResponsePricing(PricingChoice):
    """Its whole range, at its best response to what its rivals posted in the last period."""

    name = "best-response"
    keeps_list_prices = False
    chooses_range = False

    def planner(self, offers: Offers, game: PriceGame, seller: int) -> PricePlanner:
        return BEST_RESPONSE

    def agent(self, offers: Offers, game: PriceGame, seller: int, price: Floats) -> BestResponse:
        responder, seen = _responder(game, offers.of(seller).start, price)
        names = [offers.scenario.sellers[each].name for each in np.unique(game.seller[seen])]
        return BestResponse(price[offers.of(seller)], names, responder)

    def stays(self, offers: Offers, game: PriceGame, seller: int, price: Floats) -> bool:
        responder, seen = _responder(game, offers.of(seller).start, price)
        response = responder.respond(price[seen])
        return offers.scenario.periods == 1 or np.allclose(response, price[seen], rtol=1e-8)

    def levers(self, offers: Offers, seller: int, plan: Plan) -> list[Lever]:
        return []


def _responder(game: PriceGame, offer: int, price: Floats) -> tuple[Responder, Ints]:
    """That of the offer's seller or its whole zone, and the offers that bear on it."""
    zone = int(game.rules.zone[offer])
    part, seen, _ = game.by_zone.around(zone)
    return responder_within_rules(part, zone, price[seen] < np.inf, _TOLERANCE), seen
