"""The customers of a market, as one actor."""

from collections.abc import Sequence

import numpy as np

from ...models.catchments import catchments
from ...sim.arrays import Floats
from ...sim.market import Actor, Market
from ..sellers.seller import CUSTOMERS, Seller
from ..sellers.till import DEMAND, Till
from .agent_engine import TraceNames, customers_arriving
from .arrivals import Segment
from .fast_engine import serve_all
from .floor import layout_of, open_floor
from .rule import CustomerRule


class Crowd(Actor):
    """Sends each period's customers to the sellers, on either engine.

    `rule` is that of all segments, or a list with one for each. A rule sees the offers of all
    sellers side by side, in the order in which they were cast.
    """

    def __init__(
        self, market: Market, segments: Sequence[Segment], rule: CustomerRule | list[CustomerRule]
    ) -> None:
        super().__init__(market, CUSTOMERS)
        self.segments = tuple(segments)
        self.rule = rule
        self.sellers = market.cast_as(Seller)
        self.offers = [(s.name, offer) for s in self.sellers for offer in s.catalogue.offers]
        self.arrivals = np.zeros(market.rows)
        self.no_purchase = np.zeros(market.rows)
        self._catchments = catchments(
            [s.sellers or range(len(self.sellers)) or [0] for s in segments]
        )
        self._layout = layout_of([seller.catalogue for seller in self.sellers])
        tallies = {tuple(each.tallies) for each in self.rules if each.tallies} or {()}
        if len(tallies) > 1:
            raise ValueError("the rules of one crowd must keep the same tallies, or none")
        self._names = TraceNames([segment.name for segment in segments], self.offers, *tallies)
        self._tallies = np.zeros((market.rows, len(self._names.tallies)))

    @property
    def rules(self) -> list[CustomerRule]:
        """Each segment's rule."""
        return self.rule if isinstance(self.rule, list) else [self.rule] * len(self.segments)

    @property
    def tallies(self) -> dict[str, Floats]:
        """The rule's own totals so far, by name."""
        return dict(zip(self._names.tallies, self._tallies.T, strict=True))

    def trade(self) -> None:
        """Open the sellers' tills and let the customers in."""
        market, sellers, rules = self.market, self.sellers, self.rules
        floor = open_floor(
            market, self._layout, sellers, self.segments, self._catchments, len(self.tallies)
        )
        self._floor, offer, slot = floor, 0, 0
        for seller in sellers:
            offers, slots = len(seller.catalogue.offers), len(seller.catalogue.items)
            seller.till = Till(floor.counts[:, offer : offer + offers])
            seller.shelf = floor.stock[:, slot : slot + slots]
            offer, slot = offer + offers, slot + slots
        prices, distinct = floor.charge[:, :-1].copy(), {id(rule): rule for rule in rules}
        shared = {
            k: rule.tastes(prices, market.streams, market.period) for k, rule in distinct.items()
        }
        visits, tastes = [rule.visit for rule in rules], [shared[id(rule)] for rule in rules]
        if market.block.engine == "fast":
            serve_all(visits, tastes, floor)
            return
        for row in range(market.rows):
            market.clock.process(
                customers_arriving(market, self._names, visits, tastes, floor, row)
            )

    def close_period(self) -> None:
        """Add up what concerns no one seller."""
        self.arrivals += self._floor.arrivals.sum(axis=1)
        self.no_purchase += self._floor.counts[:, -1, DEMAND]
        self._tallies += self._floor.tallies
