"""The sets of offers that can be made, and all their sensible prices as points of a cube.

Within the cube each offer has takers, so sales are smooth in the prices. On its faces an offer goes
unsold, and so a menu's cube includes the menus with the bundle that are part of it.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from .valuations import Valuation, Valuations


class Menu(NamedTuple):
    """Which offers are made."""

    a: bool
    b: bool
    bundle: bool

    @property
    def size(self) -> int:
        """How many they are, and so how many dimensions the cube has."""
        return sum(self)

    @property
    def grid_points(self) -> int:
        """How finely a search scans each side of the cube."""
        return (65, 25, 11)[self.size - 1]

    def prices(self, valuations: Valuations, points: Floats) -> Floats:
        """The prices at points of the cube."""
        a, b = valuations.a, valuations.b
        share_a, share_b = points[..., 0], points[..., min(1, self.size - 1)]
        discount = np.zeros_like(share_a)
        if self.size == 3:
            discount = points[..., 2] * min(np.ptp(a.support), np.ptp(b.support))
        # What each product adds to the price of the other, when it completes the bundle.
        for_a, for_b = _within(a, share_a, discount), _within(b, share_b, discount)
        price = np.stack([for_a + discount, for_b + discount, for_a + for_b + discount], axis=-1)
        return np.where(self, price, np.inf)


def _within(valuation: Valuation, share: Floats, room: Floats) -> Floats:
    low, high = valuation.support
    return low + share * (high - low - room)


APART = Menu(True, True, False)
PURE = Menu(False, False, True)
MIXED = Menu(True, True, True)
WITH_BUNDLE = (PURE, Menu(True, False, True), Menu(False, True, True), MIXED)
