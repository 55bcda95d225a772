"""Sellers whose `pricing` is `follow-supply`."""

from collections.abc import Mapping
from functools import partial

import numpy as np

from .....agents.policies.pricing import FollowSupply
from .....models.arrays import Floats
from .....models.market.game import PriceGame
from ....errors import BadKeyError
from ..offers import Offers
from .best_response import BestResponsePricing
from .optimal import OptimalPricing


class FollowSupplyPricing(OptimalPricing):
    """Opens as `optimal`, and raises the price of what would not last the period."""

    name = "follow-supply"

    def check(self, offers: Offers, seller: int) -> None:
        if not _holds_stock(offers, seller):
            problem = "an on-demand seller has no stock to follow. Change either."
            raise BadKeyError("pricing", problem)

    def agent(self, offers: Offers, game: PriceGame, seller: int, price: Floats) -> FollowSupply:
        part, seen, segments = game.around(seller)
        price, own = price[seen], part.seller == seller
        shares = np.zeros((len(segments), len(seen)))
        for share, each, sight in zip(shares, part.segments, part.sight, strict=True):
            share[sight] = each.shares(price[sight])
        falloff = part.types_near(price).falloff(price)[own]
        demand = offers.arrivals[segments].T @ shares[:, own]
        return FollowSupply(price[own], falloff, partial(offers.least, seller=seller), demand)

    def stays(self, offers: Offers, game: PriceGame, seller: int, price: Floats) -> bool:
        return False

    @classmethod
    def alternatives(cls, offers: Offers) -> Mapping[str, Mapping[str, object]]:
        replaced = OptimalPricing.name, BestResponsePricing.name
        changes = {
            f"sellers.{row.name}.pricing": cls.name
            for seller, row in enumerate(offers.scenario.sellers)
            if row.pricing in replaced and _holds_stock(offers, seller)
        }
        return {"prices follow supply": changes}


def _holds_stock(offers: Offers, seller: int) -> bool:
    return bool(offers.listings.is_stocked[offers.listings.of(seller)].any())
