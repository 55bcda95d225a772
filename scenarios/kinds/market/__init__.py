"""The kind `market`."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from ...common.rules.levers import levers_within_rules
from ...common.rules.report import rule_tables
from ...common.variation import MONEY_METRICS, count_swing
from ...display import Cell, Picture, Table, counted
from ...kind import STOCK_METRICS, Alternative, Kind, Lever, RangeChange
from ...solution import Plan, Solution
from . import studies
from .arrays import MarketArrays
from .calendar import CALENDAR_PARTS
from .exactness import is_exact
from .keys import MarketScenario
from .ordering import PLAN_PARTS
from .policies import POLICIES
from .tables import MarketTables

if TYPE_CHECKING:
    from ....sim.arrays import Floats
    from ....sim.block import Block
    from ....sim.market import Market

_MOST_COLUMNS = 8
_MOST_HEADLINED = 4
_LONGEST_BLOCK_SECONDS = 15.0
_MOST_SHELVES = 400_000
"""Of a block's listings in all its rows, which bounds its memory."""
_REPLAY_SECONDS = 1.5
_MOST_REPLAYED = 100


class MarketKind(Kind[MarketTables]):
    """Customers, rival sellers, suppliers and vehicles, over many periods."""

    name = "market"
    question = "How do rival sellers fare over a season, with their suppliers and vehicles?"
    keys = MarketScenario
    policies = POLICIES
    metrics = (
        *STOCK_METRICS,
        "demand",
        "no_purchase",
        "substitutions",
        "fill_rate",
        "last_price",
        "waste",
        "holding_cost",
        "freight_cost",
        "loads",
        "late_loads",
    )
    optimality = "No other range or prices would earn the sellers who plan more."
    baseline = "optimal"
    less_is_better = Kind.less_is_better | {"late_loads", "substitutions", "waste"}

    def cast(
        self,
        block: "Block",
        scenario: MarketTables,
        plan: Plan,
        policy: str,
        belief: MarketTables,
    ) -> "Market":
        from .cast import WholeMarket

        return WholeMarket(block, scenario, plan, belief)

    def plugins(self, scenario: MarketTables) -> Sequence[type]:
        return [seller.policy.load() for seller in scenario.sellers if seller.policy]

    def is_exact(
        self, scenario: MarketTables, solution: Solution, policy: str, metric: str
    ) -> bool:
        return is_exact(MarketArrays(scenario, solution.plan), solution.plan, metric)

    def swing(self, scenario: MarketTables, solution: Solution, metric: str) -> float:
        family, offers = metric.partition(".")[0], MarketArrays(scenario).offers
        listings = offers.listings
        if family in ("fill_rate", "lost_sales") and not listings.is_stocked.any():
            return 0.0
        customers = count_swing(offers.arrivals.sum(axis=0).max())
        if family not in MONEY_METRICS:
            return customers
        stakes = (
            offers.read(solution.plan["price"], 0.0)
            + offers.cost
            + offers.total(listings.holding_cost)
        )
        stakes += abs(offers.of_products("salvage")) + offers.of_products("shortage_cost")
        return customers * float(stakes.max())

    def seconds_per_replication(self, scenario: MarketTables, policy: str) -> float:
        market = MarketArrays(scenario)
        by_python = sum(seller.policy is not None for seller in scenario.sellers)
        segments = zip(market.customers, market.sights, strict=True)
        period = sum(s.arrivals * each.seconds_per_customer(len(s.seen)) for each, s in segments)
        period += 3e-7 * len(market.offers) + 3e-5 * len(scenario.lanes)
        return scenario.periods * (period + 1e-4 * by_python)

    def block_rows(self, scenario: MarketTables, seconds: float) -> int:
        listings = MarketArrays(scenario).listings
        # What casting and each period cost a block, however few its rows, is kept to a twentieth.
        period = 3e-3 + 3e-4 * len(scenario.sellers) + 1e-4 * len(listings.tariffs)
        allowed = min(20 * (scenario.periods + 2) * period, _LONGEST_BLOCK_SECONDS)
        rows = max(int(allowed / seconds), super().block_rows(scenario, seconds))
        return min(rows, self.most_rows, _MOST_SHELVES // len(listings))

    def alternatives(self, scenario: MarketTables) -> Mapping[str, Alternative]:
        return studies.alternatives(MarketArrays(scenario))

    def firms(self, scenario: MarketTables) -> Sequence[str]:
        return list(dict.fromkeys(seller.firm or seller.name for seller in scenario.sellers))

    def own_alternatives(self, scenario: MarketTables, firm: str) -> Mapping[str, Alternative]:
        return studies.own_alternatives(MarketArrays(scenario), firm)

    def headline_metrics(self, scenario: MarketTables) -> Sequence[str]:
        names = self.firms(scenario)
        if not 1 < len(names) <= _MOST_HEADLINED:
            return ("profit", "revenue", "fill_rate")
        filled = [f"fill_rate.{seller.name}" for seller in scenario.sellers if not seller.firm]
        return ("profit", *(f"profit.{name}" for name in names), *(filled or ["fill_rate"]))

    def shocks(self, scenario: MarketTables) -> Mapping[str, tuple[float, float]]:
        return studies.shocks(MarketArrays(scenario))

    def levers(
        self, scenario: MarketTables, plan: Plan, policy: str, metric: str
    ) -> Sequence[Lever]:
        market = MarketArrays(scenario)
        return levers_within_rules(studies.levers(market, plan, metric), market.rules, plan)

    def range_changes(self, scenario: MarketTables, plan: Plan, metric: str) -> list[RangeChange]:
        return studies.range_changes(MarketArrays(scenario), plan, metric)

    def describe(self, scenario: MarketTables, solution: Solution) -> str:
        prices = solution.plan["price"]
        products = counted(len({name for each in prices.values() for name in each}), "product")
        words = f"sell {products} through {counted(len(prices), 'seller')}"
        posted = [price for each in prices.values() for price in each.values()]
        if not posted:
            return "sell nothing"
        span = " to ".join(dict.fromkeys(f"{end(posted):,.2f}" for end in (min, max)))
        if any(solution.plan.get(part) for part in CALENDAR_PARTS):
            return f"{words} on its calendar, and otherwise at {span} a unit"
        return f"{words}, opening at {span} a unit"

    def plan_tables(self, scenario: MarketTables, solution: Solution) -> Sequence[Table]:
        plan, names = solution.plan, [product.name for product in scenario.products]
        policies: list[list[Cell]] = [
            [s.name, s.channel, s.pricing, s.ordering, len(plan["price"][s.name])]
            for s in scenario.sellers
        ]
        titles = {"price": "Opening prices"} | {
            name: part.title for name, part in PLAN_PARTS.items()
        }
        return [
            Table("Sellers", ["seller", "channel", "pricing", "ordering", "products"], policies),
            *(_by_product(titles[part], names, plan[part]) for part in titles if part in plan),
            *rule_tables(solution.details),
        ]

    def pictures(
        self,
        scenario: MarketTables,
        solution: Solution,
        policy: str,
        metrics: Mapping[str, "Floats"],
        seed: int,
    ) -> Sequence[Picture]:
        from .pictures import pictures

        affordable = int(_REPLAY_SECONDS / self.seconds_per_replication(scenario, policy))
        replayed = min(len(metrics.get("profit", ())), max(affordable, 1), _MOST_REPLAYED)
        return pictures(scenario, solution.plan, seed, replayed)


def _by_product(title: str, products: Sequence[str], part: Plan) -> Table:
    """A column for each seller, or if they are many a row for each seller and product."""
    if len(part) > _MOST_COLUMNS:
        each_row = [[seller, *entry] for seller, own in part.items() for entry in own.items()]
        return Table(title, ["seller", "product", "value"], each_row)
    listed = [name for name in products if any(name in each for each in part.values())]
    rows = [[name, *(each.get(name) for each in part.values())] for name in listed]
    return Table(title, ["product", *part], rows)


KIND = MarketKind()
