"""A history of sales, as arrays."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints
from ..groups import Groups
from .seasons import Cycles
from .sums import ratio


@dataclass(frozen=True)
class SalesGrid:
    """All series over the same periods, which follow one another without a gap."""

    store: Ints
    product: Ints
    units: Floats
    available: Floats
    """The share of the period on the shelf; 0 where the period is missing."""
    attributes: Floats
    """By attribute, series and period: log price and then each feature, less their usual values."""
    cycles: Cycles = ()
    traffic: Floats | float = 1.0
    """The store's visitors over their mean, where they were counted."""

    @cached_property
    def stores(self) -> Groups:
        """The series of each store."""
        return Groups(self.store)

    @cached_property
    def products(self) -> Groups:
        """The series of each product."""
        return Groups(self.product)

    @cached_property
    def everything(self) -> Groups:
        """All series as one group."""
        return Groups(np.zeros_like(self.store))

    @cached_property
    def presence(self) -> Floats:
        """By series: the share of its store's periods for which it was on the shelf."""
        is_open = self.stores.total(self.available) > 0
        return ratio(self.available.sum(axis=1), is_open.sum(axis=1))

    @property
    def periods(self) -> int:
        """How many there are."""
        return int(self.units.shape[1])

    def felt(self, responsiveness: Floats) -> "SalesGrid":
        """With each store's attributes times its own factor."""
        return replace(self, attributes=self.attributes * responsiveness[self.store, None])

    def before(self, period: int) -> "SalesGrid":
        """The first periods alone."""
        return replace(
            self,
            units=self.units[:, :period],
            available=self.available[:, :period],
            attributes=self.attributes[..., :period],
            traffic=np.broadcast_to(self.traffic, self.units.shape)[:, :period],
        )
