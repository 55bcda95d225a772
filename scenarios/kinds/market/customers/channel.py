"""Segments whose `choice` is `channel`."""

from collections import Counter
from itertools import product
from typing import Annotated

import numpy as np
from pydantic import Field

from .....agents.customers.rules.channel import ChannelChoice, ChannelFrictions, Pairing
from .....agents.customers.shelves import NOTHING
from .....models.arrays import Bools
from .....models.distributions import Constant
from .....models.market.channel import ChannelDemand, ProductOffers
from ....distributions import NonNegativeDistribution
from ....errors import BadKeyError, shown
from ....keys import NonNegative, Probability
from ..sight import Sight
from .base import GIVE_VALUES, CustomerChoice


class ChannelSegment(CustomerChoice):
    """Each comes for one product, and buys it in a store, online, or online after trying it."""

    name = "channel"
    ignored_tables = ("preferences",)
    sees_stock = True

    fit_probability: Annotated[Probability, Field(ge=1e-6)] = 1.0
    """Channel: the chance that a customer likes a product once she has tried it."""
    store_visit_cost: NonNegative = 0.0
    """Channel: the bother of one trip to a store, in money."""
    online_order_cost: NonNegativeDistribution
    """Channel: the bother of one online order, in money, as a distribution."""
    informed_share: Probability = 0.0
    """Channel: the share who know beforehand whether they like the product."""
    choice_noise: NonNegative = 0.0
    """Channel: the scale, in money, of a Gumbel term for each route."""

    def check(self, sight: Sight, free: Bools) -> None:
        if (sight.value > -np.inf).any():
            return
        sellers = Counter(names := sight.names)
        for name in (names[offer] for offer in np.flatnonzero(free).tolist()):
            if sellers[name] == 1:
                problem = f"it would pay any price for {shown(name)}, which has one seller."
                raise BadKeyError("name", f"{problem} {GIVE_VALUES}")

    def demand(self, sight: Sight) -> ChannelDemand:
        return ChannelDemand(
            sight.arrivals,
            _products(sight),
            self.fit_probability,
            self.store_visit_cost,
            self.online_order_cost,
            self.informed_share,
            self.choice_noise,
        )

    def rule(self, sight: Sight) -> ChannelChoice:
        pairings = [
            Pairing(store, web, self.fit_probability, valuation, number)
            for number, (valuation, *sides) in enumerate(_products(sight))
            for store, web in product(*(sight.seen[side].tolist() or [NOTHING] for side in sides))
        ]
        return ChannelChoice(
            pairings,
            self.online_order_cost,
            Constant(self.store_visit_cost),
            self.informed_share,
            ChannelFrictions(choice_noise=self.choice_noise),
            one_product=True,
        )


def _products(sight: Sight) -> tuple[ProductOffers, ...]:
    """What the segment comes for. If it values nothing, all is worth more than any price."""
    value = sight.value
    value = value if (value > -np.inf).any() else np.full(len(value), np.inf)
    offers, names = sight.offers, sight.names
    sellers = offers.seller[sight.seen].tolist()
    online = np.array([offers.scenario.sellers[seller].channel == "online" for seller in sellers])
    alike: dict[str, list[int]] = {}
    by_product = np.argsort(
        offers.listings.product[offers.part[offers.first_part[sight.seen]]], stable=True
    )
    for offer in by_product[value[by_product] > -np.inf].tolist():
        alike.setdefault(names[offer], []).append(offer)
    return tuple(
        ProductOffers(float(value[same[0]]), same[~online[same]], same[online[same]])
        for same in map(np.array, alike.values())
    )
