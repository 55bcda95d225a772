"""Between a scenario's names and the planner's arrays."""

import math
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np

from ....models.arrays import Floats
from ....models.purchasing import Freight, Quote, Tariffs, Tier, Vendor
from ....models.segment_pricing.problem import NONE, Decision, PricingProblem
from ...common.columns import column
from .keys import SegmentPricing, list_costs
from .rows import NO_PRODUCT


class SegmentArrays:
    """A scenario's `problem`, with the position of each segment, product and offer by name."""

    def __init__(self, scenario: SegmentPricing) -> None:
        self._scenario = scenario
        self.segments = {each.name: i for i, each in enumerate(scenario.segments)}
        self.products = {each.name: j for j, each in enumerate(scenario.products)}
        self.offers = {offer: q for q, offer in enumerate(list_costs(scenario))}
        value = np.full((len(self.segments), len(self.products)), -np.inf)
        for each in scenario.valuations:
            value[self.segments[each.segment], self.products[each.product]] = each.value
        self.problem = PricingProblem(
            size=column(scenario.segments, "arrivals"),
            value=value,
            listing_cost=column(scenario.products, "fixed_cost"),
            salvage=column(scenario.products, "salvage"),
            tariffs=self._tariffs(),
            overbuy=scenario.planning.overbuy,
            margin=scenario.planning.safety_margin,
        )

    def by_product(self, amounts: Mapping[str, float], missing: float = 0.0) -> Floats:
        """Amounts by name, as an array."""
        return np.array([amounts.get(name, missing) for name in self.products], dtype=np.float64)

    def favourites(self, choice: Mapping[str, str]) -> dict[int, int]:
        """A plan's `choice`, by position."""
        return {self.segments[s]: self.products.get(name, NONE) for s, name in choice.items()}

    def orders(self, plan: Mapping[str, Any]) -> Floats:
        """The units under each offer: a plan's `order`, or without suppliers its `stock`."""
        order = plan.get("order", {}) if self._scenario.suppliers else {None: plan["stock"]}
        units = [order.get(supplier, {}).get(product, 0) for supplier, product in self.offers]
        return np.array(units, dtype=np.float64)

    def plan(self, decision: Decision) -> dict[str, Any]:
        """A decision as it is printed."""
        listed = {name: j for name, j in self.products.items() if decision.price[j] < math.inf}
        options = [*self.products, NO_PRODUCT]
        stock = self.problem.tariffs.received(decision.orders)
        plan: dict[str, Any] = {
            "assortment": list(listed),
            "price": {name: float(decision.price[j]) for name, j in listed.items()},
            "choice": {name: options[decision.choice[i]] for name, i in self.segments.items()},
            "stock": {name: int(stock[j]) for name, j in listed.items()},
        }
        if self._scenario.suppliers:
            plan["order"] = {}
            for (supplier, product), q in self.offers.items():
                if decision.orders[q]:
                    plan["order"].setdefault(supplier, {})[product] = int(decision.orders[q])
        return plan

    def _tariffs(self) -> Tariffs:
        scenario = self._scenario
        vendors: dict[str | None, Vendor] = {
            s.name: Vendor(
                s.fixed_cost, Freight(s.truck_capacity, s.truck_cost or 0, s.ltl_rate, s.part_loads)
            )
            for s in scenario.suppliers
        } or {None: Vendor()}
        place = {name: index for index, name in enumerate(vendors)}
        tiers: dict[tuple[str | None, str], list[Tier]] = defaultdict(list)
        for each in sorted(scenario.discounts, key=lambda discount: discount.min_quantity):
            tiers[each.supplier, each.product].append(Tier(math.ceil(each.min_quantity), each.cost))
        fixed_costs = [offer.fixed_cost for offer in scenario.offers] or [0.0] * len(self.offers)
        quotes = [
            Quote(place[seller], self.products[name], (Tier(0, cost), *tiers[seller, name]), fixed)
            for ((seller, name), cost), fixed in zip(
                list_costs(scenario).items(), fixed_costs, strict=True
            )
        ]
        weight = column(scenario.products, "weight")
        return Tariffs(list(vendors.values()), quotes, weight)
