"""Sellers whose `pricing` is `follow-supply`."""

from collections.abc import Mapping
from functools import partial

import numpy as np

from .....agents.policies.pricing import FollowSupply
from .....models.arrays import Bools, Floats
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
        rise = _rises(part, price, own)
        demand = offers.arrivals[segments].T @ shares[:, own]
        return FollowSupply(price[own], rise, partial(offers.least, seller=seller), demand)

    def stays(self, offers: Offers, game: PriceGame, seller: int, price: Floats) -> bool:
        return False

    @classmethod
    def alternatives(cls, offers: Offers) -> Mapping[str, Mapping[str, object]]:
        """A best response ignores list prices, so a seller that has some would change both."""
        listed = offers.by_seller(np.isfinite(offers.list_price).astype(np.float64)) > 0
        changes = {
            f"sellers.{row.name}.pricing": cls.name
            for seller, row in enumerate(offers.scenario.sellers)
            if _holds_stock(offers, seller)
            and (
                row.pricing == OptimalPricing.name
                or (row.pricing == BestResponsePricing.name and not listed[seller])
            )
        }
        return {"prices follow supply": changes}


def _rises(game: PriceGame, price: Floats, own: Bools) -> Floats:
    """By scarcity and own offer. Customers without noise all leave at once, so it stops short."""
    types, rises = game.types_near(price), [np.zeros(len(price))]
    for scarcity in FollowSupply.SCARCITY[1:].tolist():
        rise = types.rise_for(price, scarcity) * own
        rises.append(np.where(game.demand(price + rise) > 0, rise, rises[-1]))
    return np.array(rises)[:, own]


def _holds_stock(offers: Offers, seller: int) -> bool:
    return bool(offers.listings.is_stocked[offers.listings.of(seller)].any())
