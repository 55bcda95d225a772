"""Customers who choose nothing, as what they wanted is on record."""

from collections.abc import Callable

import numpy as np

from ...sim.arrays import Floats
from ...sim.market import Actor, Market
from ..sellers.seller import CUSTOMERS, Seller
from ..sellers.till import DEMAND, SALES, TURNED_AWAY, Till


class RecordedCrowd(Actor):
    """Asks one seller for a given demand. It takes the oldest units, and no second choice.

    The seller has an offer for each item, in the same order. `demand` gives the units that are
    wanted in a period, by replication or the same for all.
    """

    def __init__(self, market: Market, seller: Seller, demand: Callable[[int], Floats]) -> None:
        super().__init__(market, CUSTOMERS)
        self._seller, self._demand = seller, demand

    def trade(self) -> None:
        """Buy what is wanted, as far as the shelf goes."""
        seller, wanted = self._seller, self._demand(self.market.period)
        counts, stock = np.zeros_like(seller.till.counts), seller.stock
        sold = np.minimum(wanted, stock)
        counts[..., DEMAND], counts[..., SALES] = wanted, sold
        counts[..., TURNED_AWAY] = wanted - sold
        seller.till, seller.shelf = Till(counts), stock - sold
