"""Prices that rest on a bound."""

import numpy as np

from ....models.arrays import Floats
from ...errors import shown
from .arrays import MarketArrays


def bound_notes(market: MarketArrays, price: Floats, list_price: Floats) -> list[str]:
    """A note if a price that a planner chose, as it had no `list_price`, is at its bound."""
    game, offers = market.game, market.offers
    at_bound = np.isclose(price, game.min_price) | np.isclose(price, game.max_price)
    resting = np.flatnonzero(at_bound & (price < np.inf) & np.isnan(list_price))
    if not len(resting):
        return []
    seller = market.scenario.sellers[offers.seller[resting[0]]].name
    return [
        f"The plan rests on a bound in {len(resting):,} of its prices, such as that of "
        f"{shown(offers.names[resting[0]])} at {shown(seller)}: min_price or max_price sets them."
    ]
