"""The kind `vertical-assortment`."""

from collections.abc import Mapping, Sequence

from ...common.quality.keys import valuation_shock
from ...common.quality.kind import MenuKind, concerns_nothing_on_sale, price_levers
from ...display import Table, counted
from ...kind import Lever
from ...solution import Plan, Solution
from .keys import VerticalAssortment
from .policies import POLICIES


class VerticalAssortmentKind(MenuKind[VerticalAssortment]):
    """A good-better-best range for one period."""

    name = "vertical-assortment"
    question = "Which levels of quality should I carry, and at what prices?"
    keys = VerticalAssortment
    policies = POLICIES
    generator = "AssortmentGeneratorKeys"

    def is_exact(
        self, scenario: VerticalAssortment, solution: Solution, policy: str, metric: str
    ) -> bool:
        world, price = scenario.world, solution.plan["price"]
        if not price or concerns_nothing_on_sale(solution, metric):
            return True
        affordable = world.budget is None or world.budget.support[0] >= max(price.values())
        return affordable and not (world.taste_noise or world.stockout_probability)

    def seconds_per_replication(self, scenario: VerticalAssortment, policy: str) -> float:
        products = len(scenario.products)
        listed = products if policy == "offer-all" else min(products, 20)
        return scenario.customers.arrivals * (2e-8 + 3e-9 * listed) + 2e-7 * products

    def shocks(self, scenario: VerticalAssortment) -> Mapping[str, tuple[float, float]]:
        stockouts = max(0.1, scenario.world.stockout_probability)
        return {
            **scenario.customers.arrivals_shock(),
            **valuation_shock(scenario),
            "products.cost": (1.0, 1.1),
            "world.stockout_probability": (0.0, stockouts),
        }

    def levers(
        self, scenario: VerticalAssortment, plan: Plan, policy: str, metric: str
    ) -> Sequence[Lever]:
        return price_levers(plan, plan["assortment"]) if scenario.has_free_prices else ()

    def describe(self, scenario: VerticalAssortment, solution: Solution) -> str:
        size = len(solution.plan["assortment"])
        if not size:
            return "carry nothing"
        return f"carry {size:,} of {counted(len(scenario.products), 'product')}"

    def plan_tables(self, scenario: VerticalAssortment, solution: Solution) -> Sequence[Table]:
        price = solution.plan["price"]
        rows = [
            (p.name, p.quality, p.cost, price[p.name], solution.predicted[f"sales.{p.name}"])
            for p in sorted(scenario.products, key=lambda product: product.quality)
            if p.name in price
        ]
        return [Table("Plan", ["product", "quality", "cost", "price", "mean sales"], rows)]


KIND = VerticalAssortmentKind()
