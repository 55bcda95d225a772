"""Suppliers who charge by their quotes, with quantity discounts, freight and fixed costs."""

from collections.abc import Sequence

import numpy as np

from ...models.purchasing import Bill, Tariffs
from ...sim.arrays import Floats
from ...sim.ledger import OUTSIDE
from ...sim.market import Actor
from .source import Source


class QuotedSource(Source):
    """Delivers at once, and splits each product's order among its quotes as `planned` does.

    A product of which none is planned comes from the quote with the lowest list cost. `accounts`
    names the tariffs' vendors in the ledger, and the ledger's items are the tariffs' products.
    """

    def __init__(self, tariffs: Tariffs, accounts: Sequence[str], planned: Floats) -> None:
        super().__init__()
        self.tariffs = tariffs
        self.accounts = tuple(accounts)
        self._weights = planned.astype(np.float64)
        unplanned = tariffs.received(planned) == 0
        for index in np.argsort([quote.tiers[0].cost for quote in tariffs.quotes], kind="stable"):
            product = tariffs.product_of[index]
            self._weights[index] += unplanned[product]
            unplanned[product] = False

    def order(self, buyer: Actor, units: Floats) -> None:
        """Bill the buyer, and deliver. Nothing comes of a product that nobody quotes for."""
        ledger, tariffs = buyer.market.ledger, self.tariffs
        orders = self._split(units)
        bill = tariffs.bill(orders)
        for vendor in np.unique(tariffs.vendor_of[orders.any(axis=0)]):
            account, goods = self.accounts[vendor], orders * (tariffs.vendor_of == vendor)
            for reason, amounts in zip(Bill._fields, bill, strict=True):
                ledger.pay(buyer.name, account, amounts[:, vendor], reason)
            delivery = tariffs.received(goods)
            ledger.move(OUTSIDE, account, delivery, "made")
            ledger.move(account, buyer.name, delivery, "delivered")

    def _split(self, units: Floats) -> Floats:
        """Orders by quote. Each takes its rounded share of what the earlier ones have left."""
        orders = np.zeros((len(units), len(self._weights)))
        left, weight_left = units.copy(), self.tariffs.received(self._weights)
        for index in np.flatnonzero(self._weights):
            product, weight = self.tariffs.product_of[index], self._weights[index]
            share, rest = weight / weight_left[product], left[:, product]
            orders[:, index] = rest if share == 1 else np.minimum(np.rint(share * rest), rest)
            left[:, product] -= orders[:, index]
            weight_left[product] -= weight
        return orders
