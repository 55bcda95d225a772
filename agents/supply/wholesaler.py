"""A supplier with a capacity, a lead time and a tariff, which serves several sellers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ...models.distributions import Constant, Distribution
from ...models.purchasing import Quote, Vendor
from ...sim.arrays import Bools, Floats, row_totals
from ...sim.market import Market
from ..sellers.seller import Seller
from .supplier import Contract, Supplier, Yield


@dataclass(frozen=True)
class Terms:
    """What a wholesaler sells, and how."""

    items: Bools
    weight: Floats
    """By item."""
    capacity: float = math.inf
    """The most units that it accepts orders for in a period."""
    lead_time: int = 0
    vendor: Vendor = field(default=Vendor())
    discounts: Sequence[Quote] = ()
    """A buyer pays the lower of a quote's cost and its own usual one."""
    good_share: Distribution = field(default=Constant(1.0))
    supply_factor: Distribution = field(default=Constant(1.0))
    """The share of a period's orders that it makes at all."""


class Wholesaler(Supplier):
    """Accepts orders up to its capacity, and makes and bills them once its lead time has passed."""

    def __init__(self, market: Market, name: str, terms: Terms) -> None:
        super().__init__(market, name, Contract(), yields=Yield(terms.good_share))
        self.terms = terms
        self._accepted: dict[int, Floats] = {}

    def accept(self, wanted: Floats) -> Floats:
        """Take on orders by buyer, replication and item. If short, it cuts all alike."""
        orders = wanted * self.terms.items
        if self.terms.capacity < math.inf:
            orders = _rationed(orders, self.terms.capacity)
        self._accepted[self.market.period + self.terms.lead_time] = orders
        return orders

    def take_due(self) -> Floats | None:
        """The orders whose lead time has just passed, if any are still to be filled."""
        return self._accepted.pop(self.market.period, None)

    def fill(self, buyer: Seller, units: Floats, cost: Floats) -> Floats:
        """Make an order, and bill the good units at `cost` less any discount. Returns them."""
        terms, market = self.terms, self.market
        cost = np.tile(cost, (len(units), 1))
        for quote in terms.discounts:
            item = quote.product
            cost[:, item] = np.minimum(cost[:, item], quote.unit_cost(units[:, item]))
        if terms.supply_factor != Constant(1.0):
            luck = market.streams.uniform("supply factor", self.name, market.period)
            units = units * terms.supply_factor.quantile(luck)[:, None]
        good = self.make(buyer, units)
        freight = terms.vendor.freight.cost(row_totals(good * terms.weight))
        freight = freight + terms.vendor.fixed_cost * good.any(axis=1)
        market.ledger.pay(buyer.name, self.name, row_totals(good * cost), "purchases")
        market.ledger.pay(buyer.name, self.name, freight, "freight")
        return good


def _rationed(orders: Floats, capacity: float) -> Floats:
    """Rounding the running total keeps units whole, and leaves none of the capacity unused."""
    buyers, rows, items = orders.shape
    running = orders.transpose(1, 0, 2).reshape(rows, -1).cumsum(axis=1)
    share = math.floor(capacity) / np.maximum(running[:, -1:], 1.0)
    cut = np.diff(np.round(running * share), axis=1, prepend=0.0).reshape(rows, buyers, items)
    return np.where((running[:, -1:] > capacity), cut.transpose(1, 0, 2), orders)
