"""The tables of `[plan]` that hold the parameters of ordering, each by seller and product."""

from collections.abc import Mapping
from typing import NamedTuple

from .....models.arrays import Floats

Parameters = Mapping[str, Floats]
"""Numbers by part and listing; NaN where there is none."""


class PlanPart(NamedTuple):
    """One parameter."""

    title: str
    meaning: str
    field: str | None
    """Its name among the fields of a rule."""
    decimals: int = 0
    least: float = 0.0
    step: float = 1.0
    """The least change that is worth trying."""


PLAN_PARTS = {
    "stock": PlanPart("Order-up-to levels", "The order-up-to levels, at an average time.", "level"),
    "stock_offset": PlanPart(
        "Offsets of the levels", "A fraction that is added to `stock`.", None, 2, -1e9, 0.25
    ),
    "reorder_point": PlanPart(
        "Reorder points", "The position at or below which it orders.", "reorder_point", 2
    ),
    "closing_stock": PlanPart(
        "Closing levels", "The level for the horizon's last order.", "closing_level", 2
    ),
    "order": PlanPart("Fixed orders", "The units of each order, where that is fixed.", "cap"),
    "max_order": PlanPart("Largest orders", "The most units in one order.", "cap"),
    "min_quantity": PlanPart("Smallest orders", "The fewest units in one order.", "min_quantity"),
    "review_period": PlanPart(
        "Review periods", "The periods from one order to the next.", "review_period", least=1
    ),
    "first_review": PlanPart(
        "First reviews", "The period from which reviews are counted.", "first_review", least=1
    ),
    "full_load": PlanPart(
        "Full loads", "Orders are raised to multiples of this weight.", "full_load", 9
    ),
    "steady_supply": PlanPart(
        "Supply counted on", "Stock is built ahead of demand above this.", "steady_supply", 2
    ),
    "response": PlanPart(
        "Responses",
        "The share of a projected shortfall that one order makes good.",
        "response",
        2,
        step=0.1,
    ),
    "age_weight": PlanPart(
        "Weights of age", "How much more a unit counts as it ages.", "age_weight", 2, -1e9, 0.2
    ),
    "shortage_value": PlanPart(
        "Values of a lost sale",
        "It orders by the exact policy for this cost of a lost sale.",
        "shortage_value",
        4,
        step=0.01,
    ),
}
