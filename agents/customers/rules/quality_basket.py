"""Customers who pay for quality, and take any basket of components or else the bundle of all."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....models.distributions import Distribution
from ....sim.arrays import Floats, Ints
from ....sim.compiled import both_engines
from ....sim.draws import normal, uniform
from ....sim.streams import Streams
from ..rule import Customer
from ..sampling import Quantiles, draw, tabulate
from ..shelves import NOTHING, Shelves, ask_for
from .quality import tie_at

# The positions of her draws. Component k has the position _NOISE + k.
_VALUATION, _NOTICE, _NOISE = range(3)


class BasketTastes(NamedTuple):
    """The fields of `QualityBasket`, as the kernel reads them."""

    valuation: Quantiles
    quality: Floats
    bundle_quality: float
    cheapest: Ints
    """By replication: the cheapest offer of each component and then of the bundle, or `NOTHING`."""
    taste_noise: float
    purchase_hassle: float
    notice_probability: float


@both_engines
def _noise(tastes: BasketTastes, customer: Customer, component: int) -> float:
    if not tastes.taste_noise:
        return 0.0
    return tastes.taste_noise * normal(customer.key, _NOISE + component)


@both_engines
def _surplus(tastes: BasketTastes, shelves: Shelves, offer: int, worth: float) -> float:
    """What she gains by buying an offer, or -inf if it is not on sale or not worth its price."""
    if offer == NOTHING:
        return -np.inf
    surplus: float = worth - shelves.price[offer] - tastes.purchase_hassle
    return surplus if surplus >= -tie_at(shelves.price[offer]) else -np.inf


@both_engines
def _prefers_bundle(
    tastes: BasketTastes, customer: Customer, shelves: Shelves, valuation: float
) -> bool:
    offers = tastes.cheapest[customer.row]
    bundle = offers[len(tastes.quality)]
    if bundle == NOTHING or uniform(customer.key, _NOTICE) >= tastes.notice_probability:
        return False
    basket, worth = 0.0, valuation * tastes.bundle_quality
    for component in range(len(tastes.quality)):
        noise = _noise(tastes, customer, component)
        worth += noise
        own = valuation * tastes.quality[component] + noise
        basket += max(_surplus(tastes, shelves, offers[component], own), 0.0)
    return _surplus(tastes, shelves, bundle, worth - basket) > -np.inf


@both_engines
def visit(tastes: BasketTastes, customer: Customer, shelves: Shelves) -> None:
    """One customer's visit."""
    offers = tastes.cheapest[customer.row]
    valuation = draw(tastes.valuation, customer.key, _VALUATION)
    if _prefers_bundle(tastes, customer, shelves, valuation):
        ask_for(shelves, offers[len(tastes.quality)])
        return
    wants_nothing = True
    for component in range(len(tastes.quality)):
        worth = valuation * tastes.quality[component] + _noise(tastes, customer, component)
        if _surplus(tastes, shelves, offers[component], worth) > -np.inf:
            ask_for(shelves, offers[component])
            wants_nothing = False
    if wants_nothing:
        ask_for(shelves, NOTHING)


@dataclass(frozen=True)
class QualityBasket:
    """The rule. She buys each thing where it is cheapest, and goes without what has run out."""

    valuation: Distribution
    """What a unit of quality is worth."""
    quality: Floats
    """By component."""
    extra_quality: float
    """What the bundle adds to the sum of those."""
    sells: Ints
    """By offer: the number of its component, one past the last for the bundle, or else -1."""
    taste_noise: float = 0.0
    """The sd of a normal term in her value of each component. The bundle has the sum of them."""
    purchase_hassle: float = 0.0
    """The utility that she loses for each item that she buys."""
    notice_probability: float = 1.0
    """The chance that she notices the bundle."""

    tallies = ()
    substitution = False
    visit = staticmethod(visit)

    def tastes(self, prices: Floats, streams: Streams, period: int) -> BasketTastes:
        """Where each thing is cheapest at these prices. Ties go to the earlier offer."""
        cheapest = np.full((len(prices), len(self.quality) + 1), NOTHING, dtype=np.int64)
        lowest = np.full(cheapest.shape, np.inf)
        for offer, thing in enumerate(self.sells.tolist()):
            if thing >= 0:
                lower = prices[:, offer] < lowest[:, thing]
                cheapest[lower, thing], lowest[lower, thing] = offer, prices[lower, offer]
        return BasketTastes(
            tabulate(self.valuation),
            np.array(self.quality, dtype=np.float64),
            float(self.quality.sum() + self.extra_quality),
            cheapest,
            float(self.taste_noise),
            float(self.purchase_hassle),
            float(self.notice_probability),
        )
