"""The kind `product-line`."""

import math
from collections.abc import Mapping, Sequence

from ....models.distributions import Constant
from ...common.kind import PackagedKind
from ...common.rules.levers import levers_within_rules
from ...common.rules.report import rule_tables
from ...common.variation import MONEY_METRICS, count_swing
from ...display import Table, counted
from ...kind import STOCK_METRICS, Alternative, Lever, RangeChange
from ...solution import Plan, Solution
from .keys import ProductLine, products_for
from .policies import POLICIES
from .ranges import range_changes
from .rules import stated_rules


class ProductLineKind(PackagedKind[ProductLine]):
    """Range, prices and stock for one period of multinomial logit demand."""

    name = "product-line"
    question = "Which products should I list, at what prices, and how many of each?"
    keys = ProductLine
    policies = POLICIES
    market = "ProductLineMarket"
    metrics = (*STOCK_METRICS, "demand", "no_purchase", "substitutions")

    def is_exact(self, scenario: ProductLine, solution: Solution, policy: str, metric: str) -> bool:
        world, objective = scenario.world, scenario.planning.objective
        # With unlimited stock every metric is linear in arrivals, and no shelf is ever empty.
        if objective == "riskless" or metric.partition(".")[0] in ("demand", "no_purchase"):
            return math.isclose(world.demand_factor.expectation, 1.0)
        frictions = world.substitution or world.spoilage_probability
        return objective == "exact" and not frictions and world.demand_factor == Constant(1.0)

    def swing(self, scenario: ProductLine, solution: Solution, metric: str) -> float:
        family = metric.partition(".")[0]
        if scenario.planning.objective == "riskless" and family in ("leftover", "lost_sales"):
            return 0.0
        customers = count_swing(scenario.customers.arrivals)
        if family not in MONEY_METRICS:
            return customers
        price = solution.plan["price"]
        listed = [each for each in products_for(scenario, list(price)) if each.name in price]
        stakes = (price[p.name] + p.cost + abs(p.salvage) + p.shortage_cost for p in listed)
        return customers * max(stakes, default=0.0)

    def seconds_per_replication(self, scenario: ProductLine, policy: str) -> float:
        products = len(scenario.products) if scenario.products else 20
        return 4e-9 * scenario.customers.arrivals * (min(products, 200) + 1) + 2e-7 * products

    def alternatives(self, scenario: ProductLine) -> Mapping[str, Alternative]:
        unbounded = ["riskless-prices"] if scenario.endless_without_risk else []
        return self.alternatives_but(scenario, *unbounded)

    def shocks(self, scenario: ProductLine) -> Mapping[str, tuple[float, float]]:
        customers = scenario.customers
        noise, leaving = customers.noise_scale, customers.no_purchase_utility
        shocks = {
            **customers.arrivals_shock(),
            "customers.noise_scale": (0.75 * noise, 1.25 * noise),
            "customers.no_purchase_utility": (leaving - noise / 2, leaving + noise / 2),
            "world.spoilage_probability": (0.0, max(0.1, scenario.world.spoilage_probability)),
        }
        if scenario.identical:
            return shocks | {
                "identical.cost": (scenario.identical.cost, 1.1 * scenario.identical.cost)
            }
        return shocks | {"products.cost": (1.0, 1.1)}

    def levers(
        self, scenario: ProductLine, plan: Plan, policy: str, metric: str
    ) -> Sequence[Lever]:
        step = scenario.customers.noise_scale / 10
        free = [each.name for each in scenario.products or () if each.price is None]
        levers = [
            *(Lever(("plan", "stock", name), 1, whole=True) for name in plan.get("stock", {})),
            *(Lever(("plan", "price", name), step) for name in free if name in plan["price"]),
        ]
        return levers_within_rules(levers, stated_rules(scenario, scenario.products or ()), plan)

    def range_changes(self, scenario: ProductLine, plan: Plan, metric: str) -> list[RangeChange]:
        return range_changes(scenario, plan)

    def describe(self, scenario: ProductLine, solution: Solution) -> str:
        plan = solution.plan
        if not plan["size"]:
            return "list nothing"
        listing = counted(plan["size"], "product")
        if scenario.products:
            listing = f"{plan['size']} of {counted(len(scenario.products), 'product')}"
        if "stock" not in plan:
            return f"list {listing}"
        return f"list {listing} and stock {counted(round(sum(plan['stock'].values())), 'unit')}"

    def plan_tables(self, scenario: ProductLine, solution: Solution) -> Sequence[Table]:
        price, stock = solution.plan["price"], solution.plan.get("stock", {})
        rows = [
            (
                p.name,
                p.cost,
                price[p.name],
                stock.get(p.name),
                solution.predicted[f"demand.{p.name}"],
            )
            for p in products_for(scenario, list(price))
            if p.name in price
        ]
        return [
            Table("Plan", ["product", "cost", "price", "stock", "mean demand"], rows),
            *rule_tables(solution.details),
        ]


KIND = ProductLineKind()
