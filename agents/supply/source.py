"""Where goods come from, and who orders them."""

import numpy as np
from numpy.typing import ArrayLike

from ...sim.arrays import Floats, row_totals
from ...sim.ledger import OUTSIDE
from ...sim.market import Actor


class Source:
    """The outside world, which delivers any order at once and in full at the items' `cost`.

    A supplier overrides what it does differently.
    """

    calls_for_orders = False
    """Whether it asks its buyers for their orders itself, so as to weigh them all together."""

    def __init__(self, cost: ArrayLike = 0.0) -> None:
        self.cost = np.asarray(cost, dtype=np.float64)

    def order(self, buyer: Actor, units: Floats) -> None:
        """Take an order for units of each item. Called in every period, even with all zeros."""
        ledger = buyer.market.ledger
        ledger.pay(buyer.name, OUTSIDE, row_totals(units * self.cost), "purchases")
        ledger.move(OUTSIDE, buyer.name, units, "delivered")

    def supply_sales(self, buyer: Actor, sales: Floats, cost_per_sale: Floats) -> None:
        """Charge for what is supplied sale by sale, given a period's sales of each offer."""
        buyer.market.ledger.pay(buyer.name, OUTSIDE, row_totals(sales * cost_per_sale), "purchases")

    def on_order(self, buyer: Actor) -> ArrayLike:
        """Units of each item that the buyer is still to get."""
        return 0.0

    def overdue(self, buyer: Actor) -> ArrayLike:
        """Those of them that should have come by now."""
        return 0.0


class Holder(Actor):
    """An actor that holds stock, and orders it from a source."""

    source: Source

    def orders(self) -> Floats:
        """The units of each of its items that it wants now."""
        raise NotImplementedError
