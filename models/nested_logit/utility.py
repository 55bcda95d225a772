"""What one segment's utility depends on. Arrays have an entry for each offer that it sees."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from .shocks import Shocks

_LEAST_PRICE = 1e-6  # as a share of the usual one, so that what is free has a finite utility


@dataclass(frozen=True)
class NestedUtility:
    """Within its nest, an offer is worth its appeal, its lift, its shocks and a Gumbel term."""

    appeal: Floats
    """-inf for an offer that is never considered."""
    price_sensitivity: Floats
    usual_price: Floats
    nest: Ints
    """Numbered from 0, without a gap."""
    nest_coefficient: float
    no_purchase_utility: float
    shocks: Shocks
    promotion: Floats
    """By period: what features add. The last row holds for all later periods."""
    available: Floats
    """In the same way: the share of the period on the shelf."""

    def lift(self, price: Floats, period: int | Ints) -> Floats:
        """Promotion - price sensitivity × log(price / usual price). Periods count from 1."""
        return self.promotion[_row(self.promotion, period)] + self.price_lift(price)

    def price_lift(self, price: Floats) -> Floats:
        """The part of the lift that price makes; 0 for what is not on sale."""
        relative = np.where(price < np.inf, price / self.usual_price, 1.0)
        return np.asarray(-self.price_sensitivity * np.log(np.maximum(relative, _LEAST_PRICE)))

    def base(self, price: Floats, period: int | Ints) -> Floats:
        """Utility without the lift. Part of a period on the shelf counts for part of the weight."""
        with np.errstate(divide="ignore"):
            on_shelf = np.log(self.available[_row(self.available, period)] * (price < np.inf))
        return np.asarray(self.appeal + on_shelf)


def _row(table: Floats, period: int | Ints) -> Ints:
    return np.asarray(np.minimum(period, len(table)) - 1)
