"""Sellers whose `ordering` is `capped-base-stock`."""

import numpy as np

from .....models.arrays import Floats
from .....models.inventory.records import Family, Records
from .base import OrderingChoice


class CappedOrdering(OrderingChoice):
    """A base-stock level, with a cap on each order (Xin, Operations Research 69(1), 2021)."""

    name = "capped-base-stock"
    family = Family.CAPPED
    parts = ("stock", "max_order")

    def parameters(self, items: Records, rules: Records) -> dict[str, Floats]:
        no_cap = np.ceil(2 * rules["level"] / items["good_share"])  # with room for a season
        cap = np.where(rules["cap"] < np.inf, rules["cap"], no_cap)
        return super().parameters(items, rules) | {"max_order": cap}
