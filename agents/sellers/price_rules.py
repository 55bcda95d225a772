"""A seller's rules for the prices that its policy moves during the run."""

from dataclasses import dataclass

import numpy as np

from ...models.arrays import Ints
from ...models.assortment.rules import RetailRules
from ...sim.arrays import Floats


class ZonePrices:
    """What a zone's sellers have posted in this period. The first to post sets a price."""

    def __init__(self, rows: int, products: int) -> None:
        self._prices = np.full((rows, products), np.inf)
        self._period = 0

    def post(self, period: int, products: Ints, prices: Floats) -> Floats:
        """The zone's prices for what a seller has on sale."""
        if period != self._period:
            self._prices[:], self._period = np.inf, period
        posted = self._prices[:, products]
        posted = self._prices[:, products] = np.where(posted < np.inf, posted, prices)
        return np.where(prices < np.inf, posted, prices)


@dataclass(frozen=True)
class PostingRules:
    """Moves each price that differs from the plan's to the nearest that is allowed."""

    rules: RetailRules
    opening: Floats
    otherwise: Floats
    """NaN where some price is allowed, and else what is posted."""
    zone: ZonePrices | None
    products: Ints
    """Each offer's place among the zone's prices."""

    def applied(self, period: int, prices: Floats) -> Floats:
        """The prices that are posted."""
        moved = (prices != self.opening) & (prices < np.inf)
        prices = self.rules.allowed(prices, moved)
        prices = np.where(moved & ~np.isnan(self.otherwise), self.otherwise, prices)
        return prices if self.zone is None else self.zone.post(period, self.products, prices)
