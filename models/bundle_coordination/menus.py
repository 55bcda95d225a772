"""The sets of offers that can be made, and all their sensible prices as points of a cube.

One axis is the bundle's price. Given that, a product's price runs from where the bundle is no
bargain up to where nobody buys the product alone. So a menu's cube has the smaller menus with the
bundle on its faces, and the gain from selling a product alone can be seen along one axis.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from .valuations import Valuations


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
        (low_a, high_a), (low_b, high_b) = valuations.a.support, valuations.b.support
        shares = np.ones((*points.shape[:-1], 3))
        shares[..., np.flatnonzero(self)] = points
        if self.bundle:
            both = _between(low_a + low_b, high_a + high_b, shares[..., 2])
            least, most = np.maximum(low_a, both - high_b), np.minimum(high_a, both - low_b)
            a = _between(least, most, shares[..., 0])
            b = _between(
                np.maximum(low_b, both - a), np.minimum(high_b, both - low_a), shares[..., 1]
            )
        else:
            a, b = _between(low_a, high_a, shares[..., 0]), _between(low_b, high_b, shares[..., 1])
            both = a + b
        return np.where(self, np.stack([a, b, np.minimum(both, a + b)], axis=-1), np.inf)


def _between(low: Floats | float, high: Floats | float, share: Floats) -> Floats:
    return np.minimum(low + share * (high - low), high)


APART = Menu(True, True, False)
PURE = Menu(False, False, True)
MIXED = Menu(True, True, True)
WITH_BUNDLE = (PURE, Menu(True, False, True), Menu(False, True, True), MIXED)
