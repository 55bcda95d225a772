"""The way from several sellers' orders, through wholesalers and a fleet, to their shelves."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ...sim.arrays import Floats
from ...sim.market import Actor, Market
from ..sellers.seller import Seller
from ..transport.fleet import Fleet
from .source import Source
from .wholesaler import Wholesaler


class SupplyChain(Actor, Source):
    """Collects all sellers' orders before any posts a price. Cast it before the sellers.

    `cost` is by seller, in the order of casting, and by item.
    """

    calls_for_orders = True

    def __init__(
        self, market: Market, wholesalers: Sequence[Wholesaler], fleet: Fleet, cost: Floats
    ) -> None:
        Actor.__init__(self, market, "(supply chain)")
        Source.__init__(self, cost)
        self._wholesalers = wholesalers
        self._fleet = fleet
        self._unmade = np.zeros((len(cost), market.rows, cost.shape[1]))
        self._good_share = sum(w.terms.items * w.terms.good_share.expectation for w in wholesalers)

    @cached_property
    def _sellers(self) -> list[Seller]:
        return self.market.cast_as(Seller)

    def deliver(self) -> None:
        """Send off the orders whose lead time has passed."""
        for wholesaler in self._wholesalers:
            if (orders := wholesaler.take_due()) is not None:
                self._unmade -= orders
                self._send(wholesaler, orders)

    def decide(self) -> None:
        """Place the period's orders, send off those without a lead time, and plan the trips."""
        wanted = np.array([seller.orders() for seller in self._sellers])
        for wholesaler in self._wholesalers:
            self._unmade += wholesaler.accept(wanted)
        self.deliver()
        self._fleet.dispatch()

    def on_order(self, buyer: Actor) -> Floats:
        """What is on its way, and the good units to be expected of what is not yet made."""
        place = self._place(buyer)
        return np.asarray(self._unmade[place] * self._good_share + self._fleet.holding_for(place))

    def overdue(self, buyer: Actor) -> Floats:
        """What the fleet should have brought by now."""
        return self._fleet.overdue_to(self._place(buyer))

    def _place(self, buyer: Actor) -> int:
        return [seller.name for seller in self._sellers].index(buyer.name)

    def _send(self, wholesaler: Wholesaler, orders: Floats) -> None:
        for seller, units, cost in zip(self._sellers, orders, self.cost, strict=True):
            if units.any():
                good = wholesaler.fill(seller, units, cost)
                if not self._fleet.take(wholesaler.name, seller.name, good):
                    self.market.ledger.move(wholesaler.name, seller.name, good, "delivered")
