"""The kind `bundle-coordination`."""

from collections.abc import Mapping, Sequence

from ...common.kind import PackagedKind
from ...common.variation import arrivals_shock
from ...display import Table
from ...kind import Alternative, Lever
from ...solution import Plan, Solution
from .keys import BUNDLE, BundleCoordination
from .policies import POLICIES, STRATEGIES

_FEES = {"fee": "fee", "fee_low": "least for the supplier", "fee_high": "most for the retailer"}


class BundleCoordinationKind(PackagedKind[BundleCoordination]):
    """Two products and their bundle, sold by a retailer who buys from a supplier."""

    name = "bundle-coordination"
    question = "Should a supplier and a retailer bundle two products, and on what terms?"
    keys = BundleCoordination
    policies = POLICIES
    headlines = ("profit", "profit.supplier", "profit.retailer", "consumer_surplus")
    market = "BundleCoordinationMarket"
    metrics = ("profit", "sales", "consumer_surplus")
    baseline = "optimal"

    def is_exact(
        self, scenario: BundleCoordination, solution: Solution, policy: str, metric: str
    ) -> bool:
        world = scenario.world
        # Without a bundle, each choice turns on one valuation, and there is nothing to notice.
        as_planned = not world.valuation_correlation and world.notice_probability == 1
        return not world.limited_stock and (as_planned or BUNDLE not in solution.plan["price"])

    def swing(self, scenario: BundleCoordination, solution: Solution, metric: str) -> float:
        family, _, name = metric.partition(".")
        price, wholesale = solution.plan["price"], solution.plan["wholesale"]
        if family == "sales":
            return float(name in price)
        costs = scenario.offer_costs
        if metric == "profit.supplier":
            return float(sum(abs(wholesale[offer] - costs[offer]) for offer in price))
        most = sum(product.max_valuation for product in scenario.products)
        return float(max([most, *wholesale.values(), *costs.values()]))

    def seconds_per_replication(self, scenario: BundleCoordination, policy: str) -> float:
        return 5e-8 * scenario.customers.arrivals + 2e-6

    def alternatives(self, scenario: BundleCoordination) -> Mapping[str, Alternative]:
        planning = scenario.planning
        same_as_optimal = STRATEGIES[planning.bundling], planning.channel
        # `centralized` earns the chain what `coordinated` does, and shows neither firm's gain.
        rivals = self.alternatives_but(scenario, *same_as_optimal, "centralized")
        if planning.channel != "decentralized":
            rivals["decentralized"] = Alternative(changes={"planning.channel": "decentralized"})
        return rivals

    def shocks(self, scenario: BundleCoordination) -> Mapping[str, tuple[float, float]]:
        return {
            "customers.arrivals": arrivals_shock(scenario.customers.arrivals, 0.2),
            "products.max_valuation": (1.0, 1.1),
            "products.cost": (1.0, 1.1),
            "world.valuation_correlation": (-0.5, 0.5),
            "world.notice_probability": (0.6, 1.0),
        }

    def levers(
        self, scenario: BundleCoordination, plan: Plan, policy: str, metric: str
    ) -> Sequence[Lever]:
        if metric == "profit.supplier":
            return ()  # against retail prices that stand, wholesale prices would rise without end
        step = min(p.max_valuation - p.min_valuation for p in scenario.products) / 50
        return [Lever(("plan", "price", name), step) for name in plan["price"]]

    def describe(self, scenario: BundleCoordination, solution: Solution) -> str:
        plan = solution.plan
        offers = [
            f"{'the bundle' if name == BUNDLE else name} at {price:,.2f}"
            for name, price in plan["price"].items()
        ]
        listed = " and ".join(filter(None, [", ".join(offers[:-1]), *offers[-1:]])) or "nothing"
        return f"sell {listed}" + (f", for a fee of {plan['fee']:,.2f}" if plan["fee"] else "")

    def plan_tables(self, scenario: BundleCoordination, solution: Solution) -> Sequence[Table]:
        plan, costs = solution.plan, scenario.offer_costs
        rows = [
            (name, costs[name], plan["wholesale"][name], price, solution.predicted[f"sales.{name}"])
            for name, price in plan["price"].items()
        ]
        offers = Table("Plan", ["offer", "cost", "wholesale", "price", "mean sales"], rows)
        if not plan["fee"] and "fee_low" not in plan:
            return [offers]
        fees = {label: plan[key] for key, label in _FEES.items() if key in plan}
        return [offers, Table("Fee", list(fees), [list(fees.values())])]


KIND = BundleCoordinationKind()
