"""Customers who each come for one product, and choose between stores and e-tailers."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..channel_competition.game import Game
from ..channel_competition.terms import TIE, ByFirm, GameTerms
from ..distributions import Distribution
from .demand import LEAST_NOISE
from .mixed_logit import NO_OPTION, MixedLogit, joined, nodes_of, types_of


class ProductOffers(NamedTuple):
    """A product that a customer may come for, and the offers of it."""

    valuation: float
    """Infinite if it is more than any price."""
    stores: Ints
    online: Ints


@dataclass(frozen=True)
class ChannelDemand:
    """The customers of `channel_competition`, spread evenly over products."""

    arrivals: float
    products: tuple[ProductOffers, ...]
    fit_probability: float
    store_visit_cost: float
    online_order_cost: Distribution
    informed_share: float
    choice_noise: float

    @cached_property
    def games(self) -> tuple[Game, ...]:
        """For each product, the game of one store and one e-tailer who pay nothing for goods."""
        terms = GameTerms(self.fit_probability, self.store_visit_cost, np.inf, self.informed_share)
        order_cost = self.online_order_cost
        return tuple(Game(terms._replace(valuation=e.valuation), order_cost) for e in self.products)

    def shares(self, price: Floats) -> Floats:
        """Without noise, the cheapest store faces the cheapest e-tailer."""
        if not self.is_exact(price):
            return self._types(price < np.inf, 1.0, 512, 1e-12).demand(price)
        share = np.zeros(len(price))
        for (_, stores, online), game in zip(self.products, self.games, strict=True):
            store, web = (_cheapest(side, price, TIE * game.scale) for side in (stores, online))
            trade = game.trade(ByFirm(price[store], price[web]))
            share[[store, web]] = trade.store_sales, trade.online_sales
        return share / len(self.products)

    def is_exact(self, price: Floats) -> bool:
        """Without noise, if order costs are continuous and every product is in both channels."""
        sides = (price[side] for product in self.products for side in product[1:])
        smooth = self.online_order_cost.atoms is None
        return smooth and not self.choice_noise and all((side < np.inf).any() for side in sides)

    def types(self, listed: Bools) -> MixedLogit:
        """Quantiles of the order cost, with noise enough to blur one into the next."""
        low, high = self.online_order_cost.quantile([0.25, 0.75])
        count = 8 if self.choice_noise * 8 >= high - low else 32
        scale = self.online_order_cost.expectation + self.store_visit_cost or 1.0
        least = max((high - low) / count, LEAST_NOISE * scale)
        return self._types(listed, self.arrivals, count, least)

    def _types(self, listed: Bools, arrivals: float, count: int, least_noise: float) -> MixedLogit:
        order = nodes_of(self.online_order_cost, count)[:, None]
        fit, trip = self.fit_probability, self.store_visit_cost + 0 * order
        each, noise = arrivals / len(self.products), max(self.choice_noise, least_noise)
        parts = []
        for valuation, stores, online in self.products:
            value, outside = (valuation, 0.0) if valuation < np.inf else (0.0, NO_OPTION)
            browsed = online if listed[stores].any() else online[:0]
            # Each route's offers, its worth before the price, and its chance of ending in a sale.
            unsure = [
                (stores, fit * value - trip, fit),
                (browsed, fit * (value - order) - trip, fit),
                (online, fit * value - order, 1.0),
            ]
            sure = [(stores, value - trip, 1.0), (online, value - order, 1.0)]
            for share, routes in (
                (1 - self.informed_share, unsure),
                (self.informed_share * fit, sure),
            ):
                worth = np.hstack([np.tile(gain, len(offers)) for offers, gain, _ in routes])
                offer = np.concatenate([offers for offers, _, _ in routes])
                units = np.concatenate([np.full(len(offers), sold) for offers, _, sold in routes])
                if share:
                    parts.append(types_of(each * share, noise, outside, worth, offer, units))
        return joined(parts)


def _cheapest(offers: Ints, price: Floats, tie: float) -> int:
    """Of offers that tie, the first."""
    return int(offers[(price[offers] <= price[offers].min() + tie).argmax()])
