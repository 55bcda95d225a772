"""The products, their parts and their supply, over all the periods.

    symbol  name              symbol  name
    λ       arrivals          s       the share of a period's customers who buy a product
    e       expedited units   y       the share who buy it or a better one

Number the products by rising quality. If θ(y) = F⁻¹(1 - y), the prices that bring these shares
about are p_k = Σ_{j ≤ k} Δq_j θ(y_j), and a customer brings in Σ Δq_k r(y_k) with r(y) = y θ(y).
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..distributions import Distribution

LEAST_SHARE = 1e-6
"""A product that fewer of a period's customers would buy is not put on sale."""


class Schedule(NamedTuple):
    """A plan. Both arrays have a row for each period."""

    price: Floats
    """By product; infinite if it is not on sale."""
    expedite: Floats
    """By item: the units of later supply that are pulled across the end of the period."""

    @property
    def brought_forward(self) -> Floats:
        """What expediting adds to each period's delivery, or takes from it."""
        return np.diff(self.expedite, axis=0, prepend=0.0)


@dataclass(frozen=True)
class ShapingSeason:
    """Products in any order, all of different quality, and the items that they are made of."""

    valuation: Distribution
    """It must be continuous."""
    arrivals: Floats
    """By period."""
    quality: Floats
    cost: Floats
    """By product, for each unit sold."""
    usage: Floats
    """By product and item."""
    stock: Floats
    """By item, at the start."""
    deliveries: Floats
    """By period and item."""
    salvage: Floats
    """By item."""
    expediting_cost: Floats | None = None
    """By period and item; infinite where supply cannot be pulled across the period's end."""

    @property
    def supply(self) -> Floats:
        """By period and item: all that has come by then."""
        return self.stock + np.cumsum(self.deliveries, axis=0)

    @property
    def net_cost(self) -> Floats:
        """By product: the cost of a sale, with the salvage that its items would have earned."""
        return np.asarray(self.cost + (self.usage * self.salvage).sum(axis=1))

    def prices_for(self, shares: Floats) -> Floats:
        """The prices at which these shares buy each product, which is on the last axis."""
        order = np.argsort(self.quality)
        on_sale = shares[..., order] >= LEAST_SHARE
        at_least = np.cumsum((shares[..., order] * on_sale)[..., ::-1], axis=-1)[..., ::-1]
        threshold = self.valuation.quantile(1 - np.clip(at_least, LEAST_SHARE, 1.0))
        rise = np.diff(self.quality[order], prepend=0.0)
        price = np.cumsum(rise * np.maximum(threshold, 0.0), axis=-1)
        return np.where(on_sale, price, np.inf)[..., np.argsort(order)]
