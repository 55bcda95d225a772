"""From the names of a `demand-shaping` scenario and its plans to the planner's arrays."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ....models.arrays import Floats
from ....models.demand_shaping.season import Schedule, Season
from ...common.columns import column
from ...solution import Plan
from .scenario import DemandShaping


def season_of(scenario: DemandShaping) -> Season:
    """The products and their supply as the planner takes them."""
    products, items = scenario.products, scenario.items
    item, product = _places(items), _places(each.name for each in products)
    usage = np.zeros((len(products), len(items)))
    for kit in product.keys() & item.keys():
        usage[product[kit], item[kit]] = 1.0
    for use in scenario.usage:
        usage[product[use.product], item[use.component]] = use.value
    deliveries = np.zeros((scenario.periods, len(items)))
    for delivery in scenario.replenishments:
        deliveries[delivery.period - 1, item[delivery.item]] = delivery.value
    expediting_cost = np.full(deliveries.shape, np.inf)
    for chance in scenario.expediting:
        expediting_cost[chance.period - 1, item[chance.item]] = chance.cost
    return Season(
        valuation=scenario.customers.valuation,
        arrivals=arrivals_of(scenario),
        quality=column(products, "quality"),
        cost=column(products, "cost"),
        usage=usage,
        stock=column(list(items.values()), "stock"),
        deliveries=deliveries,
        salvage=column(list(items.values()), "salvage"),
        expediting_cost=expediting_cost,
    )


def arrivals_of(scenario: DemandShaping) -> Floats:
    """The mean number of customers in each period."""
    arrivals = scenario.customers.arrivals
    if isinstance(arrivals, tuple):
        return column(sorted(arrivals, key=lambda row: row.period), "value")
    return np.full(scenario.periods, arrivals)


def schedule_of(scenario: DemandShaping, plan: Plan) -> Schedule:
    """A plan's prices and expediting."""
    periods, products = scenario.periods, [each.name for each in scenario.products]
    return Schedule(
        _by_period(plan["price"], periods, products, absent=np.inf),
        _by_period(plan["expedite"], periods, scenario.items, absent=0.0),
    )


def _places(names: Iterable[str]) -> dict[str, int]:
    return {name: place for place, name in enumerate(names)}


def _by_period(
    values: Mapping[str, Any], periods: int, names: Iterable[str], absent: float
) -> Floats:
    def series(given: Mapping[str, float] | float) -> list[float]:
        if not isinstance(given, Mapping):
            return [given] * periods
        return [given.get(str(period + 1), absent) for period in range(periods)]

    return np.column_stack([series(values.get(name, absent)) for name in names]).astype(np.float64)
