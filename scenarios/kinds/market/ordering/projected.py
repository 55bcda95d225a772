"""Sellers whose `ordering` is `projected-stock`."""

from typing import ClassVar

import numpy as np

from .....models.arrays import Floats
from .....models.inventory.records import Family, Records, changed
from .....models.rounding import whole_units
from .base import OrderingChoice
from .parts import Parameters


class ProjectedOrdering(OrderingChoice):
    """It orders up to a level, allowing for the sales and the units that it will lose meanwhile."""

    name = "projected-stock"
    family = Family.PROJECTED
    parts = ("stock",)
    optional_parts: ClassVar[tuple[str, ...]] = ("stock_offset", "response", "age_weight")

    def parameters(self, items: Records, rules: Records) -> dict[str, Floats]:
        offset = rules["level"] - whole_units(rules["level"])
        offset = np.where(rules["proportional"], np.nan, offset.clip(-0.49, 0.49))
        return super().parameters(items, rules) | {"stock_offset": offset}

    def rules(self, items: Records, parameters: Parameters) -> Records:
        rules = super().rules(items, parameters)
        level = rules["level"] + np.nan_to_num(parameters["stock_offset"])
        return changed(rules, level=level, projected=True, proportional=False)
