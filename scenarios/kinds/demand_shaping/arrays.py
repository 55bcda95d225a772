"""From the names of a `demand-shaping` scenario and its plans to the planner's arrays."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ....models.arrays import Floats
from ....models.demand_shaping.season import Schedule, ShapingSeason
from ...common.columns import column, overlay
from ...solution import Plan
from .scenario import DemandShaping


def season_of(scenario: DemandShaping) -> ShapingSeason:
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
    return ShapingSeason(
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


def believed_season(scenario: DemandShaping, belief: DemandShaping) -> ShapingSeason:
    """What the seller expects of the world's products, items and periods.

    It sees the terms of a product or item that is new to it, but awaits no delivery that it did not
    plan for. After the horizon that it planned for, it expects the last period's arrivals.
    """
    real, believed = season_of(scenario), season_of(belief)
    products = [each.name for each in scenario.products], [each.name for each in belief.products]
    items = list(scenario.items), list(belief.items)
    periods = range(scenario.periods), range(belief.periods)
    return replace(
        believed,
        arrivals=overlay(
            np.full(scenario.periods, believed.arrivals[-1]), believed.arrivals, periods
        ),
        quality=overlay(real.quality, believed.quality, products),
        cost=overlay(real.cost, believed.cost, products),
        usage=overlay(real.usage, believed.usage, products, items),
        stock=real.stock,
        deliveries=overlay(np.zeros_like(real.deliveries), believed.deliveries, periods, items),
        salvage=overlay(real.salvage, believed.salvage, items),
        expediting_cost=None,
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


def seconds_per_replication(scenario: DemandShaping, policy: str) -> float:
    """A rough cost on the fast engine."""
    periods, products = scenario.periods, len(scenario.products)
    width = products + len(scenario.items)
    serving = float(arrivals_of(scenario).sum()) * (3e-8 + 5e-9 * products)
    planning = periods**2 * (1e-6 * width + 2e-8 * products**3) if policy == "replan" else 0.0
    return serving + planning + 3e-7 * periods * width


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
