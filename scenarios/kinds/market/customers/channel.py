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
from ..offers import Offers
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

    def check(self, offers: Offers, segment: int, free: Bools) -> None:
        if (offers.value_to(segment) > -np.inf).any():
            return
        sellers = Counter(offers.names)
        for name in (offers.names[offer] for offer in np.flatnonzero(free).tolist()):
            if sellers[name] == 1:
                problem = f"it would pay any price for {shown(name)}, which has one seller."
                raise BadKeyError("name", f"{problem} {GIVE_VALUES}")

    def demand(self, offers: Offers, segment: int) -> ChannelDemand:
        return ChannelDemand(
            float(offers.arrivals[segment].mean()),
            _products(offers, segment),
            self.fit_probability,
            self.store_visit_cost,
            self.online_order_cost,
            self.informed_share,
            self.choice_noise,
        )

    def rule(self, offers: Offers, segment: int) -> ChannelChoice:
        pairings = [
            Pairing(store, web, self.fit_probability, valuation, number)
            for number, (valuation, stores, online) in enumerate(_products(offers, segment))
            for store, web in product(stores.tolist() or [NOTHING], online.tolist() or [NOTHING])
        ]
        return ChannelChoice(
            pairings,
            self.online_order_cost,
            Constant(self.store_visit_cost),
            self.informed_share,
            ChannelFrictions(choice_noise=self.choice_noise),
            one_product=True,
        )


def _products(offers: Offers, segment: int) -> tuple[ProductOffers, ...]:
    """What the segment comes for. If it values nothing, all is worth more than any price."""
    value = offers.value_to(segment)
    value = value if (value > -np.inf).any() else np.full(len(value), np.inf)
    online = np.array([s.channel == "online" for s in offers.scenario.sellers])[offers.seller]
    alike: dict[str, list[int]] = {product.name: [] for product in offers.scenario.products}
    for offer in np.flatnonzero(value > -np.inf).tolist():
        alike.setdefault(offers.names[offer], []).append(offer)
    return tuple(
        ProductOffers(float(value[same[0]]), same[~online[same]], same[online[same]])
        for same in map(np.array, filter(None, alike.values()))
    )
