"""Sellers whose `ordering` is `fixed`."""

import numpy as np

from .....models.inventory.records import Family, Records, changed
from .base import OrderingChoice
from .parts import Parameters


class FixedOrdering(OrderingChoice):
    """A standing order: the same at each review, by default mean demand over mean yield."""

    name = "fixed"
    family = Family.STANDING
    parts = ("order",)
    follows_plan = True
    has_safety_stock = False

    def rules(self, items: Records, parameters: Parameters) -> Records:
        level = np.where(parameters["order"] > 0, np.inf, 0.0)
        return changed(super().rules(items, parameters), level=level)
