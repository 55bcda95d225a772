"""Diversion ratios: where the customers of an offer go when it is not on sale."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from .game import PriceGame

_TOLERANCE = 1e-6


class Diversion(NamedTuple):
    """The `customers` that an offer would draw in a period, and the shares of them who go where."""

    offer: int
    price: float
    customers: float
    to_own_range: float
    to_other_sellers: float
    to_nothing: float
    main: int
    """The offer that takes most of them."""
    to_main: float


def diversions(game: PriceGame, price: Floats, offers: Ints, stated: Floats) -> Iterator[Diversion]:
    """For each of these offers, which are off sale: at its `stated` price, or if NaN its best."""
    for seller in np.unique(game.seller[offers]).tolist():
        part, places, _ = game.around(seller)
        without, own = part.demand(price[places]), part.seller == seller
        for offer in offers[game.seller[offers] == seller].tolist():
            place, added = int(places.searchsorted(offer)), price[places]
            added[place] = stated[offer]
            if np.isnan(added[place]):
                alone = replace(part, list_price=added.copy())
                added[place] = np.clip(
                    part.cost[place], part.min_price[place], part.max_price[place]
                )
                added = alone.responder(seller, added < np.inf, _TOLERANCE).respond(added)
                added = part.rules.allowed(added, np.isnan(alone.list_price))
            gained = without - part.demand(added)
            customers, gained[place] = -float(gained[place]), 0.0
            share = np.clip(gained / customers, 0, 1) if customers > 1e-9 else 0 * gained
            kept, lost = float(share[own].sum()), float(share[~own].sum())
            nothing = max(1 - kept - lost, 0.0) * (customers > 1e-9)
            main = int(places[share.argmax()]), float(share.max())
            yield Diversion(offer, float(added[place]), customers, kept, lost, nothing, *main)
