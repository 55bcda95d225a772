"""The chart of waste against availability."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

import numpy as np

from ....sim.arrays import Floats
from ...display import Picture
from ...solution import Plan
from .tables import MarketTables

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FACTORS = (0.8, 0.9, 1.0, 1.1, 1.2, 1.35)
_LEVELS = "stock", "reorder_point", "closing_stock", "order"


def waste_against_availability(
    scenario: MarketTables, plan: Plan, play: Callable[[Plan], Mapping[str, Floats]]
) -> Picture:
    """The plan beside the same with less and more stock. `play` gives a plan's metrics."""
    perishable = {product.name for product in scenario.products if product.shelf_life}

    def draw(axes: "Axes") -> None:
        runs = [play(_scaled(plan, perishable, factor)) for factor in _FACTORS]
        fill, waste, sales, profit = (
            np.array([run[metric].mean() for run in runs])
            for metric in ("fill_rate", "waste", "sales", "profit")
        )
        x, y, own = 100 * fill, 100 * waste / np.maximum(waste + sales, 1e-9), _FACTORS.index(1.0)
        axes.plot(x, y, "o-", label="less or more stock")
        axes.plot(x[own], y[own], "D", markersize=9, label="the plan")
        for k, factor in enumerate(_FACTORS):
            label = f"{factor:.0%}: {profit[k]:,.0f}"
            axes.annotate(label, (x[k], y[k]), (-8, 5), textcoords="offset points", ha="right")
        axes.margins(0.15)
        axes.set(xlabel="first choices that were in stock (%)", ylabel="units thrown away (%)")

    caption = (
        "Each point scales the levels of all products that have a shelf life, and is marked with "
        "that scale and its mean profit. All meet the same customers."
    )
    return Picture("Waste against availability", draw, caption)


def _scaled(plan: Plan, products: set[str], factor: float) -> Plan:
    if factor == 1:
        return plan
    levels = {
        part: {
            seller: {name: x * factor if name in products else x for name, x in own.items()}
            for seller, own in plan[part].items()
        }
        for part in _LEVELS
        if part in plan
    }
    return {**plan, **levels, "shortage_value": {}}  # an exact policy would ignore the levels
