"""The kind `demand-shaping`."""

from collections.abc import Mapping, Sequence

from ...common.kind import PackagedKind
from ...common.quality.keys import valuation_shock
from ...common.variation import MONEY_METRICS, arrivals_shock, count_swing
from ...display import Table, counted
from ...kind import STOCK_METRICS, Lever
from ...solution import Plan, Solution
from .arrays import season_of, seconds_per_replication
from .exactness import is_exact
from .policies import POLICIES
from .scenario import DemandShaping


class DemandShapingKind(PackagedKind[DemandShaping]):
    """Prices over many periods, for a supply that is already fixed."""

    name = "demand-shaping"
    question = "How should prices move so that demand follows the supply that I will get?"
    keys = DemandShaping
    policies = POLICIES
    generator = "ShapingGeneratorKeys"
    market = "DemandShapingMarket"
    metrics = (*STOCK_METRICS, "no_purchase", "substitutions", "expediting_cost")
    seconds_per_replication = staticmethod(seconds_per_replication)

    def is_exact(
        self, scenario: DemandShaping, solution: Solution, policy: str, metric: str
    ) -> bool:
        if metric == "expediting_cost":
            return True
        return policy != "replan" and is_exact(scenario, solution.plan, metric)

    def swing(self, scenario: DemandShaping, solution: Solution, metric: str) -> float:
        if metric == "expediting_cost":
            return 0.0
        season = season_of(scenario)
        customers = count_swing(season.arrivals.sum())
        if metric.startswith("leftover."):
            return customers * float(season.usage.max())
        if metric not in MONEY_METRICS:
            return customers
        prices = (price for series in solution.plan["price"].values() for price in series.values())
        return customers * float(max(prices, default=0.0) + season.net_cost.max())

    def shocks(self, scenario: DemandShaping) -> Mapping[str, tuple[float, float]]:
        arrivals = scenario.customers.arrivals
        shocks = valuation_shock(scenario)
        if isinstance(arrivals, tuple) or not arrivals:
            shocks["world.demand_factor"] = (0.7, 1.3)
        else:
            shocks["customers.arrivals"] = arrivals_shock(arrivals)
        if scenario.replenishments:
            shocks["world.delay_probability"] = (0.0, max(0.3, scenario.world.delay_probability))
            shocks["world.supply_factor"] = (0.8, 1.0)
        return shocks

    def levers(
        self, scenario: DemandShaping, plan: Plan, policy: str, metric: str
    ) -> Sequence[Lever]:
        if policy == "replan":
            return ()
        return [
            Lever(("plan", "price", product, period), price / 100)
            for product, prices in plan["price"].items()
            for period, price in prices.items()
            if price > 0
        ]

    def describe(self, scenario: DemandShaping, solution: Solution) -> str:
        sold = sum(solution.predicted[f"sales.{product.name}"] for product in scenario.products)
        selling = f"sell {counted(round(sold), 'unit')} over {counted(scenario.periods, 'period')}"
        return f"{selling}, with expediting" if solution.predicted["expediting_cost"] else selling

    def plan_tables(self, scenario: DemandShaping, solution: Solution) -> Sequence[Table]:
        plan, periods = solution.plan, [str(period + 1) for period in range(scenario.periods)]
        tables = [
            Table(
                title,
                ["period", *plan[key]],
                [
                    [period, *(each.get(period) for each in plan[key].values())]
                    for period in periods
                ],
            )
            for key, title in (("price", "Prices"), ("sales", "Planned sales"))
        ]
        if pulled := [
            (item, period, units)
            for item, by_period in plan["expedite"].items()
            for period, units in by_period.items()
        ]:
            tables.append(Table("Expediting", ["item", "period", "units pulled forward"], pulled))
        return tables


KIND = DemandShapingKind()
