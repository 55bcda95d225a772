"""The kind `random-yield`."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from ...common.kind import PackagedKind
from ...common.variation import MONEY_METRICS, arrivals_shock
from ...display import Table
from ...kind import STOCK_METRICS, Alternative, Lever
from ...solution import Plan, Solution
from .keys import RandomYield
from .policies import POLICIES, PRICE_RULES, season_of


class RandomYieldKind(PackagedKind[RandomYield]):
    """One order of which a random share is good, and a price set before or after it comes."""

    name = "random-yield"
    question = "How much should I order, and at what price, if only part of it arrives fit to sell?"
    keys = RandomYield
    policies = POLICIES
    headlines = ("profit", "price", "lost_sales", "leftover")
    market = "RandomYieldMarket"
    metrics = (*STOCK_METRICS, "demand", "good_units", "price")
    baseline = "optimal"

    def is_exact(self, scenario: RandomYield, solution: Solution, policy: str, metric: str) -> bool:
        # Rounding at random keeps the means of supply and demand, but not that of the lesser.
        posted_as_planned = "price" in solution.plan and not scenario.world.price_step
        return metric == "good_units" or (posted_as_planned and metric in ("demand", "price"))

    def swing(self, scenario: RandomYield, solution: Solution, metric: str) -> float:
        price, product = solution.predicted["price"], scenario.product
        if metric == "price":
            return 0.0 if "price" in solution.plan else price
        low, high = scenario.supply.good_share.support
        supply = solution.plan["order"] * (high - low)
        if metric == "good_units":
            return max(1.0, supply)
        low, high = scenario.customers.demand.market_span(1e-3)
        units = max(1.0, high - low, 0.0 if metric == "demand" else supply)
        stakes = price + product.cost + abs(product.salvage) + product.shortage_cost
        return units * (stakes if metric in MONEY_METRICS else 1.0)

    def seconds_per_replication(self, scenario: RandomYield, policy: str) -> float:
        return 4e-8 * float(scenario.customers.demand.mean(0.0)) + 5e-6

    def alternatives(self, scenario: RandomYield) -> Mapping[str, Alternative]:
        same = () if scenario.product.price is None else ("simultaneous", *PRICE_RULES)
        return self.alternatives_but(scenario, scenario.planning.pricing, *same)

    def shocks(self, scenario: RandomYield) -> Mapping[str, tuple[float, float]]:
        arrivals, sensitivity = scenario.customers.arrivals, scenario.customers.price_sensitivity
        return {
            "customers.arrivals": arrivals_shock(arrivals, 0.15),
            "customers.price_sensitivity": (0.85 * sensitivity, 1.15 * sensitivity),
            "product.cost": (scenario.product.cost, 1.2 * scenario.product.cost),
            "world.yield_demand_correlation": (-0.5, 0.5),
        }

    def levers(
        self, scenario: RandomYield, plan: Plan, policy: str, metric: str
    ) -> Sequence[Lever]:
        planning, demand = scenario.planning, scenario.customers.demand
        most = math.inf if planning.max_order is None else planning.max_order
        order = Lever(("plan", "order"), max(plan["order"] / 50, 0.5), high=most)
        if "price" not in plan or scenario.product.price is not None:
            return [order]
        step = max(scenario.world.price_step, demand.arrivals / demand.price_sensitivity / 200)
        highest = math.inf if planning.max_price is None else planning.max_price
        return [order, Lever(("plan", "price"), step, planning.min_price, highest)]

    def describe(self, scenario: RandomYield, solution: Solution) -> str:
        plan = solution.plan
        if not plan["order"]:
            return "order nothing"
        pricing = f"charge {plan['price']:,.2f}" if "price" in plan else "price on delivery"
        return f"order {plan['order']:,.1f} units and {pricing}"

    def plan_tables(self, scenario: RandomYield, solution: Solution) -> Sequence[Table]:
        plan, tables = solution.plan, super().plan_tables(scenario, solution)
        if "price" in plan:
            return tables
        shares = scenario.supply.good_share.quantile([0.01, 0.1, 0.25, 0.5, 0.75, 0.9, 0.99])
        units = np.unique(np.round(plan["order"] * shares))
        prices = PRICE_RULES[plan["price_rule"]](season_of(scenario), units)
        rows = list(zip(map(int, units), prices.tolist(), strict=True))
        return [*tables, Table("Price by delivery", ["good units", "price"], rows)]


KIND = RandomYieldKind()
