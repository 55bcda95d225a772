"""Sellers whose `ordering` is `optimal`."""

import numpy as np

from .....models.arrays import Bools, Floats
from .....models.inventory.records import Family, Records, changed
from .parts import PLAN_PARTS, Parameters
from .projected import ProjectedOrdering


class OptimalOrdering(ProjectedOrdering):
    """The best rule that the planner finds. A `stock` alone is a plain base-stock level."""

    name = "optimal"
    family = Family.BEST
    optional_parts = tuple(part for part in PLAN_PARTS if part not in ("stock", "order"))

    def parameters(self, items: Records, rules: Records) -> dict[str, Floats]:
        response = np.where(rules["projected"] & (rules["level"] > 0), rules["response"], np.nan)
        return super().parameters(items, rules) | {"response": response}

    def rules(self, items: Records, parameters: Parameters) -> Records:
        def lacks(*parts: str) -> Bools:
            return np.asarray(np.isnan([parameters[part] for part in parts]).all(axis=0))

        return changed(
            super().rules(items, parameters),
            projected=~lacks("response", "age_weight"),
            proportional=lacks("response", "age_weight", "stock_offset", "closing_stock"),
        )
