"""What a seller can offer."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...sim.arrays import Floats


@dataclass(frozen=True)
class Offer:
    """Something that a customer can buy: a product, a bundle or a service."""

    name: str
    uses: Mapping[str, float] = field(default_factory=dict)
    """The units of each stocked item that one sale takes. With none, it never runs out."""
    cost_per_sale: float = 0.0
    """Paid on each sale, unlike the cost of stock, which is paid on ordering."""
    shortage_cost: float = 0.0
    fixed_cost: float = 0.0
    """Paid in each period in which it is on sale."""
    features: Mapping[str, Any] = field(default_factory=dict)
    """What a user's customer rule can read about it, under the scenario's names."""


class Catalogue:
    """A seller's offers, with their numbers as arrays."""

    def __init__(self, offers: Sequence[Offer], items: Sequence[str]) -> None:
        self.offers = tuple(offers)
        self.items = tuple(items)
        self.names = tuple(offer.name for offer in offers)
        self.cost_per_sale = np.array([offer.cost_per_sale for offer in offers], dtype=np.float64)
        self.shortage_cost = np.array([offer.shortage_cost for offer in offers], dtype=np.float64)
        self.fixed_cost = np.array([offer.fixed_cost for offer in offers], dtype=np.float64)
        column = {item: index for index, item in enumerate(items)}
        uses = [use for offer in offers for use in offer.uses.items()]
        self.use_counts = np.array([len(offer.uses) for offer in offers], dtype=np.int64)
        self.use_item = np.array([column[item] for item, _ in uses], dtype=np.int64)
        self.use_units = np.array([units for _, units in uses], dtype=np.float64)
        self._is_one_each = len(offers) == len(items) == len(uses) and bool(
            (self.use_counts == 1).all()
            and (self.use_units == 1).all()
            and (self.use_item == np.arange(len(items))).all()
        )

    def units_used(self, sales: Floats) -> Floats:
        """The units of each item that go into these sales of each offer."""
        if self._is_one_each:
            return sales
        used = np.zeros((len(sales), len(self.items)))
        taken = np.repeat(sales, self.use_counts, axis=1) * self.use_units
        np.add.at(used.T, self.use_item, taken.T)
        return used
