"""The kind `substitution`."""

from collections.abc import Mapping, Sequence

from ...common.kind import PackagedKind
from ...common.variation import MONEY_METRICS
from ...display import Table
from ...kind import STOCK_METRICS, Alternative, Kind, Lever
from ...solution import Plan, Solution
from .keys import Substitution
from .policies import POLICIES, pair_of


class SubstitutionKind(PackagedKind[Substitution]):
    """Prices and stocks of two products whose customers switch at a stock-out."""

    name = "substitution"
    question = "How should I price and stock two products if customers switch when one runs out?"
    keys = Substitution
    policies = POLICIES
    headlines = ("profit", "lost_sales", "substitutions")
    market = "SubstitutionMarket"
    metrics = (*STOCK_METRICS, "demand", "substitutions", "turned_away", "cannibalized")
    baseline = "optimal"
    less_is_better = Kind.less_is_better | {"turned_away", "cannibalized"}

    def is_exact(
        self, scenario: Substitution, solution: Solution, policy: str, metric: str
    ) -> bool:
        # All else is worked out for a fluid, without whole customers, coin flips or a random order.
        return metric.partition(".")[0] == "demand"

    def swing(self, scenario: Substitution, solution: Solution, metric: str) -> float:
        family, _, name = metric.partition(".")
        products = [p for p in scenario.products if family != "demand" or p.name == name]
        spans = [scenario.demand_for(product).market_span(1e-3) for product in products]
        units = max(1.0, *(high - low for low, high in spans))
        if family not in MONEY_METRICS:
            return units
        price: Mapping[str, float] = solution.plan["price"]
        return units * max(price[p.name] + abs(p.salvage) + p.shortage_cost for p in products)

    def seconds_per_replication(self, scenario: Substitution, policy: str) -> float:
        return 6e-8 * sum(float(scenario.demand_for(p).mean(0.0)) for p in scenario.products) + 2e-6

    def alternatives(self, scenario: Substitution) -> Mapping[str, Alternative]:
        return self.alternatives_but(scenario, scenario.planning.cannibalization)

    def shocks(self, scenario: Substitution) -> Mapping[str, tuple[float, float]]:
        shocks = {
            "products.arrivals": (0.9, 1.1),
            "products.error_scale": (0.5, 1.5),
            "products.cost": (1.0, 1.1),
            "world.demand_correlation": (-0.6, 0.6),
            "world.arrival_lead": (-0.5, 0.5),
        }
        if likeliest := max(product.switch_probability for product in scenario.products):
            shocks["products.switch_probability"] = (0.5, min(1.25, 1 / likeliest))
        return shocks

    def levers(
        self, scenario: Substitution, plan: Plan, policy: str, metric: str
    ) -> Sequence[Lever]:
        levers = []
        for row, product in zip(scenario.products, pair_of(scenario).products, strict=True):
            levers.append(Lever(("plan", "stock", row.name), max(plan["stock"][row.name] / 50, 1)))
            if row.price is None:
                price, step = plan["price"][row.name], row.arrivals / row.price_sensitivity / 200
                low, high = min(product.min_price, price), max(product.max_price, price)
                levers.append(Lever(("plan", "price", row.name), step, low, high))
        return levers

    def describe(self, scenario: Substitution, solution: Solution) -> str:
        price, stock = solution.plan["price"], solution.plan["stock"]
        parts = (f"{stock[name]:,.1f} units of {name} at {price[name]:,.2f}" for name in price)
        return f"stock {' and '.join(parts)}"

    def plan_tables(self, scenario: Substitution, solution: Solution) -> Sequence[Table]:
        price, stock, predicted = solution.plan["price"], solution.plan["stock"], solution.predicted
        rows = [
            (p.name, p.cost, price[p.name], stock[p.name], predicted[f"demand.{p.name}"])
            for p in scenario.products
        ]
        return [Table("Plan", ["product", "cost", "price", "stock", "mean demand"], rows)]


KIND = SubstitutionKind()
