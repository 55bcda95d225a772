"""The kind `tying`."""

from collections.abc import Mapping, Sequence

from ...common.kind import PackagedKind
from ...common.variation import MONEY_METRICS, arrivals_shock, count_swing
from ...display import Table
from ...kind import STOCK_METRICS, Lever
from ...solution import Plan, Solution
from .keys import ITEMS, PLACES, Tying, item_at
from .policies import POLICIES


class TyingKind(PackagedKind[Tying]):
    """Layout, prices and stock of a primary item and its complement, for one period."""

    name = "tying"
    question = "Should I display a complement beside the item that it goes with?"
    keys = Tying
    policies = POLICIES
    market = "TyingMarket"
    metrics = (*STOCK_METRICS, "demand", "no_purchase", "substitutions")
    baseline = "independent"

    def is_exact(self, scenario: Tying, solution: Solution, policy: str, metric: str) -> bool:
        family, _, place = metric.partition(".")
        objective, world = scenario.planning.objective, scenario.world
        if _is_always_zero(scenario, family) or (family == "demand" and place in ITEMS):
            return True
        unbounded = metric == "demand.display" and not scenario.customers.needs_primary
        if objective == "normal" and not unbounded:
            return False
        if solution.plan["layout"] == "independent" or place == "primary":
            return True
        misjudged = world.notice_probability < 1 or world.valuation_correlation != 0
        switching = world.switch_probability > 0 and objective != "riskless"
        return not ((misjudged and place != "secondary") or (switching and place != "display"))

    def swing(self, scenario: Tying, solution: Solution, metric: str) -> float:
        family = metric.partition(".")[0]
        if _is_always_zero(scenario, family):
            return 0.0
        customers = count_swing(_arrivals(scenario))
        if family not in MONEY_METRICS:
            return customers
        items = scenario.primary, scenario.secondary
        stakes = sum(item.cost + abs(item.salvage) + item.shortage_cost for item in items)
        return customers * float(stakes + sum(solution.plan["price"].values()))

    def seconds_per_replication(self, scenario: Tying, policy: str) -> float:
        return 9e-8 * _arrivals(scenario) + 3e-6

    def shocks(self, scenario: Tying) -> Mapping[str, tuple[float, float]]:
        customers, world = scenario.customers, scenario.world
        shift, swing = customers.display.valuation_shift, scenario.secondary.cost / 2
        shocks = {
            "customers.display.valuation_shift": (shift - swing, shift + swing),
            "world.notice_probability": (min(0.5, world.notice_probability), 1.0),
            "world.valuation_correlation": (-0.5, 0.5),
        }
        whole = customers.arrival_process == "fixed"
        for item in ITEMS:
            if arrivals := getattr(customers, item).arrivals:
                shocks[f"customers.{item}.arrivals"] = arrivals_shock(arrivals, whole=whole)
        return shocks

    def levers(self, scenario: Tying, plan: Plan, policy: str, metric: str) -> Sequence[Lever]:
        items = {name: getattr(scenario, name) for name in ITEMS}
        return [
            *(Lever(("plan", "stock", place), 1, whole=True) for place in plan.get("stock", {})),
            *(
                Lever(("plan", "price", name), max(plan["price"][name], item.cost) / 50)
                for name, item in items.items()
                if item.price is None
            ),
        ]

    def describe(self, scenario: Tying, solution: Solution) -> str:
        price = solution.plan["price"]
        primary, secondary = (f"the {x} (at {price[x]:,.2f})" for x in ("primary", "secondary"))
        if solution.plan["layout"] == "tied":
            return f"display {secondary} beside {primary}"
        return f"keep {secondary} apart from {primary}"

    def plan_tables(self, scenario: Tying, solution: Solution) -> Sequence[Table]:
        plan = solution.plan
        rows = [
            (
                place,
                getattr(scenario, item_at(place)).cost,
                plan["price"][item_at(place)],
                plan.get("stock", {}).get(place),
                solution.predicted[f"demand.{place}"],
            )
            for place in PLACES[plan["layout"]]
        ]
        columns = ["place", "cost", "price", "stock", "mean demand"]
        return [Table("Plan", columns, rows, f"The layout is {plan['layout']}.")]


def _is_always_zero(scenario: Tying, family: str) -> bool:
    return scenario.planning.objective == "riskless" and family in ("leftover", "lost_sales")


def _arrivals(scenario: Tying) -> float:
    customers = scenario.customers
    return customers.primary.arrivals + customers.secondary.arrivals + customers.both.arrivals


KIND = TyingKind()
