"""Sellers whose `ordering` is `reorder-point`."""

import numpy as np

from .....models.arrays import Floats
from .....models.inventory.records import Family, Records
from .....models.rounding import whole_units
from .base import OrderingChoice


class ReorderPointOrdering(OrderingChoice):
    """The (s, S) policy: at or below its reorder point, it raises its position to a level."""

    name = "reorder-point"
    family = Family.REORDER_POINT
    parts = ("stock", "reorder_point")

    def parameters(self, items: Records, rules: Records) -> dict[str, Floats]:
        point = np.minimum(np.floor(rules["reorder_point"]), whole_units(rules["level"]) - 1)
        return super().parameters(items, rules) | {"reorder_point": point.clip(0)}
