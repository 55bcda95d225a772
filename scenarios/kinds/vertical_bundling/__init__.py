"""The kind `vertical-bundling`."""

from collections.abc import Mapping, Sequence

from ...common.quality.keys import valuation_shock
from ...common.quality.kind import MenuKind, concerns_nothing_on_sale, price_levers
from ...common.variation import cost_shock
from ...display import Table, counted
from ...kind import Lever
from ...solution import Plan, Solution
from .keys import BUNDLE, VerticalBundling
from .policies import POLICIES, suite_of


class VerticalBundlingKind(MenuKind[VerticalBundling]):
    """Components and their bundle, for one period."""

    name = "vertical-bundling"
    question = "Should I sell components one by one, as a bundle or both, and at what prices?"
    keys = VerticalBundling
    policies = POLICIES
    generator = "BundlingGeneratorKeys"

    def is_exact(
        self, scenario: VerticalBundling, solution: Solution, policy: str, metric: str
    ) -> bool:
        world, price = scenario.world, solution.plan["price"]
        overlooked = BUNDLE in price and world.notice_probability < 1
        frictions = world.taste_noise or world.purchase_hassle or overlooked
        return not frictions or concerns_nothing_on_sale(solution, metric)

    def seconds_per_replication(self, scenario: VerticalBundling, policy: str) -> float:
        components = len(scenario.products)
        each = 2e-8 if scenario.world.taste_noise else 1e-8
        return scenario.customers.arrivals * (2e-8 + each * components) + 2e-7 * components

    def shocks(self, scenario: VerticalBundling) -> Mapping[str, tuple[float, float]]:
        noticed = min(0.7, scenario.world.notice_probability)
        has_costs = scenario.bundle.cost or any(product.cost for product in scenario.products)
        return {
            **scenario.customers.arrivals_shock(),
            **valuation_shock(scenario),
            **cost_shock({"products.cost": has_costs, "bundle.cost": scenario.bundle.cost}),
            "world.notice_probability": (noticed, 1.0),
        }

    def levers(
        self, scenario: VerticalBundling, plan: Plan, policy: str, metric: str
    ) -> Sequence[Lever]:
        # One component's price cannot move alone while they must all have the same.
        common = scenario.planning.has_common_price
        return price_levers(plan, [name for name in plan["price"] if name == BUNDLE or not common])

    def describe(self, scenario: VerticalBundling, solution: Solution) -> str:
        size, has_bundle = len(solution.plan["assortment"]), BUNDLE in solution.plan["price"]
        if not size:
            return "sell only the bundle" if has_bundle else "sell nothing"
        singly = f"sell {size:,} of {counted(len(scenario.products), 'component')} one by one"
        return f"{singly}, and {'the' if has_bundle else 'no'} bundle"

    def plan_tables(self, scenario: VerticalBundling, solution: Solution) -> Sequence[Table]:
        suite, price = suite_of(scenario), solution.plan["price"]
        things = [(product.name, product.quality, product.cost) for product in scenario.products]
        rows = [
            (name, quality, cost, price[name], solution.predicted[f"sales.{name}"])
            for name, quality, cost in (*things, (BUNDLE, suite.bundle_quality, suite.bundle_cost))
            if name in price
        ]
        columns = ["product", "quality", "cost", "price", "mean sales"]
        return [Table("Plan", columns, rows, f"Strategy: {solution.plan['strategy']}.")]


KIND = VerticalBundlingKind()
