"""The customers of a market, as one actor."""

from collections.abc import Sequence

import numpy as np

from ...sim.arrays import Floats
from ...sim.market import Actor, Market
from ..sellers.seller import CUSTOMERS, Seller
from ..sellers.till import DEMAND, Till
from .arrivals import Segment
from .customer import customers_arriving
from .floor import lay_out
from .kernel import serve_all
from .rule import CustomerRule


class Crowd(Actor):
    """Sends each period's customers to the sellers, on either engine.

    The rule sees the offers of all sellers side by side, in the order in which they were cast.
    """

    def __init__(self, market: Market, segments: Sequence[Segment], rule: CustomerRule) -> None:
        super().__init__(market, CUSTOMERS)
        self.segments = tuple(segments)
        self.rule = rule
        self.sellers = market.cast_as(Seller)
        self.offers = [(s.name, offer) for s in self.sellers for offer in s.catalogue.offers]
        self.arrivals = np.zeros(market.rows)
        self.no_purchase = np.zeros(market.rows)
        self._tallies = np.zeros((market.rows, len(rule.tallies)))

    @property
    def tallies(self) -> dict[str, Floats]:
        """The rule's own totals so far, by name."""
        return dict(zip(self.rule.tallies, self._tallies.T, strict=True))

    def trade(self) -> None:
        """Open the sellers' tills and let the customers in."""
        market = self.market
        floor = self._floor = lay_out(market, self.sellers, self.segments, len(self.rule.tallies))
        items, first = len(market.ledger.items), 0
        for index, seller in enumerate(self.sellers):
            last = first + len(seller.catalogue.offers)
            seller.till = Till(floor.counts[:, first:last])
            seller.shelf = floor.stock[:, index * items : (index + 1) * items]
            first = last
        tastes = self.rule.tastes(floor.charge[:, :-1].copy(), market.streams, market.period)
        if market.block.engine == "fast":
            serve_all(self.rule.visit, tastes, floor)
            return
        for row in range(market.rows):
            market.clock.process(customers_arriving(self, tastes, floor, row))

    def close_period(self) -> None:
        """Add up what concerns no one seller."""
        self.arrivals += self._floor.arrivals.sum(axis=1)
        self.no_purchase += self._floor.counts[:, -1, DEMAND]
        self._tallies += self._floor.tallies
