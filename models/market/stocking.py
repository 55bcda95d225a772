"""Base-stock levels, and what they are expected to sell. Arrays have an entry for each item.

An order that is placed every R periods and takes L to come must last for L + R periods. The level S
is the newsvendor's for the demand D(L + R) of that many. Between two deliveries it sells
E min(D(L + R), S) - E min(D(L), S). That is exact without a lead time. With one, it counts a lost
sale as if it had used stock up, and so errs low.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from ..counts import Binomial, Count, Poisson
from ..newsvendor import Newsvendor


class Turnover(NamedTuple):
    """Means over the whole horizon."""

    sales: Floats
    held: Floats
    """The sum of the stock at the end of each period."""
    leftover: Floats


@dataclass(frozen=True)
class Stocking:
    """Shelves that are refilled over a number of like periods."""

    periods: int
    demand: Floats
    """The mean in one period."""
    lead_time: Ints
    review_period: int
    good_share: Floats
    """The mean share of an order that is fit to sell."""
    yield_spread: Floats
    """The sd of the share of an order that is good, over its mean."""
    shelf: Newsvendor
    """What a unit too few and a unit too many cost, between two orders."""
    safety_stock: float
    """In periods of mean demand."""
    fixed_arrivals: float | None = None

    @property
    def cover(self) -> Ints:
        """The periods that an order must last."""
        return np.asarray(np.minimum(self.lead_time + self.review_period, self.periods))

    @property
    def orders(self) -> Floats:
        """How many orders come in time."""
        return np.ceil(np.maximum(self.periods - self.lead_time, 0) / self.review_period)

    def base_stock_level(self) -> Floats:
        """The newsvendor's stock, with room for short deliveries and the safety stock."""
        mean, cycle = self.demand * self.cover, np.minimum(self.review_period, self.periods)
        orders_out = np.ceil(self.cover / cycle)
        variance = orders_out * (self.demand * cycle * self.yield_spread) ** 2
        z = np.clip(self.shelf.safety_factor, 0.0, 8.0)
        for_yield = z * (np.sqrt(mean + variance) - np.sqrt(mean))
        extra = np.round(for_yield + self.safety_stock * self.demand)
        return np.asarray(self.shelf.whole_stock(self._law(self.cover)) + extra)

    def up_to(self, level: Floats) -> Turnover:
        """What comes of ordering up to a level."""
        cycle = np.minimum(self.review_period, self.periods)
        first, last = (self._law(n).expected_sales(level) for n in (self.cover - cycle, self.cover))
        held = level - last + (last - first) * (cycle - 1) / (2 * cycle)
        return Turnover(self.periods * (last - first) / cycle, self.periods * held, level - last)

    def standing(self, supply: Floats) -> Turnover:
        """What comes of a supply that is spread evenly over the horizon, whatever sells."""
        sales = self._law(np.full(len(supply), self.periods)).expected_sales(np.round(supply))
        left = np.maximum(supply - sales, 0.0)
        return Turnover(sales, left * (self.periods + 1) / 2, left)

    def _law(self, periods: Ints) -> Count:
        if self.fixed_arrivals is None:
            return Poisson(self.demand * periods)
        return Binomial(self.fixed_arrivals * periods, self.demand / self.fixed_arrivals)
