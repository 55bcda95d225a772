"""The checks of a `market` scenario that span its tables."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from ...errors import BadKeyError, require_known
from ...sizes import check_customers
from .arrays import MarketArrays
from .calendar import CALENDAR_PARTS, check_calendar
from .ordering import ORDERING_CHOICES, PLAN_PARTS
from .rules import check_rules
from .tables import MarketTables

MOST_OFFERS = 200_000
MOST_SEEN = 20_000_000
"""Of the offers that each segment sees, added up."""
MOST_ROWS = {"sellers": 1_000, "segments": 1_000, "suppliers": 200, "lanes": 1_000}


def check(scenario: MarketTables) -> None:
    """Raise `BadKeyError` at the first fault."""
    for each in (_size, _references, _parties, _costs, _fleet):
        each(scenario)
    market = MarketArrays(scenario)
    _season(market)
    _choices(market)
    check_rules(scenario, market.pricing)
    _plan(market)


def _size(scenario: MarketTables) -> None:
    for table, most in MOST_ROWS.items():
        if len(getattr(scenario, table)) > most:
            raise BadKeyError(table, f"this table is too long. Use {most:,} rows or fewer.")
    listed = Counter(row.seller for row in scenario.ranges)
    offers = {row.name: listed[row.name] or len(scenario.products) for row in scenario.sellers}
    if (total := sum(offers.values())) > MOST_OFFERS:
        problem = f"the sellers have {total:,} offers. Keep to {MOST_OFFERS:,}, as with `ranges`."
        raise BadKeyError("products", problem)
    seeing_all = len(scenario.segments) - len({row.segment for row in scenario.visits})
    seen = seeing_all * total + sum(offers.get(row.seller, 0) for row in scenario.visits)
    if seen > MOST_SEEN:
        problem = f"they see {seen:,} offers between them. Keep to {MOST_SEEN:,}, as with `visits`."
        raise BadKeyError("segments", problem)


def _season(market: MarketArrays) -> None:
    if market.scenario.season:
        factor = max(market.scenario.world.demand_factor.expectation, 1.0)
        check_customers(factor * float(market.offers.arrivals.sum()), ("season",), "lower factors")


def _references(scenario: MarketTables) -> None:
    known = {
        what: dict.fromkeys(row.name for row in getattr(scenario, f"{what}s"))
        for what in ("product", "seller", "segment", "supplier")
    }
    for table, rows in scenario:
        columns = [
            each for each in known if isinstance(rows, tuple) and rows and each in vars(rows[0])
        ]
        for position, row in enumerate(rows if columns else ()):
            for what in columns:
                if (name := getattr(row, what)) is not None:
                    require_known((table, position, what), name, known[what], what)


def _parties(scenario: MarketTables) -> None:
    """Sellers and suppliers have accounts in one ledger, beside those in brackets."""
    taken = set()
    for table in ("sellers", "suppliers"):
        for position, row in enumerate(getattr(scenario, table)):
            path = table, position, "name"
            if row.name.startswith("(") and row.name.endswith(")"):
                raise BadKeyError(path, "names in brackets are reserved. Drop the brackets.")
            if row.name in taken:
                raise BadKeyError(path, "a seller has this name. Use another.")
            taken.add(row.name)
    sellers = {row.name: place for place, row in enumerate(scenario.sellers)}
    for firm, members in scenario.firms().items():
        if firm in sellers and members != [sellers[firm]]:
            problem = (
                f"a seller has this name, so profit.{firm} would mean two things. Use another."
            )
            raise BadKeyError(("sellers", members[-1], "firm"), problem)


def _costs(scenario: MarketTables) -> None:
    lowest = {product.name: product.cost for product in scenario.products}
    for table in (scenario.ranges, scenario.discounts):
        for row in table:
            if row.cost is not None:
                lowest[row.product] = min(lowest[row.product], row.cost)
    for position, product in enumerate(scenario.products):
        if product.salvage > (cost := lowest[product.name]):
            problem = f"endless stock would pay. Use at most its lowest cost, {cost:g}."
            raise BadKeyError(("products", position, "salvage"), problem)


def _fleet(scenario: MarketTables) -> None:
    fleet = scenario.fleet
    if fleet is None:
        if scenario.lanes:
            raise BadKeyError("lanes", "no vehicles drive them. Add a [fleet] with a `count`.")
        return
    if not scenario.lanes:
        raise BadKeyError("fleet", "it has nowhere to drive. Add `lanes`, or remove it.")
    served = {lane.supplier for lane in scenario.lanes}
    for position, product in enumerate(scenario.products):
        if product.supplier in served and fleet.capacity and product.weight > fleet.capacity:
            problem = "no vehicle could carry a unit. Lower it, or raise fleet.capacity."
            raise BadKeyError(("products", position, "weight"), problem)


def _choices(market: MarketArrays) -> None:
    scenario = market.scenario
    customers = {row.name: market.customers[k] for k, row in enumerate(scenario.segments)}
    for table in sorted({table for each in market.customers for table in each.ignored_tables}):
        for position, row in enumerate(getattr(scenario, table)):
            if table in (choice := customers[row.segment]).ignored_tables:
                problem = f"{choice.name} customers have no `{table}`. Remove this row."
                raise BadKeyError((table, position, "segment"), problem)
    for table in ("tastes", "effects", "shocks"):
        readers = {name for name, each in customers.items() if table in each.own_tables}
        for position, row in enumerate(getattr(scenario, table)):
            if not readers or ((name := getattr(row, "segment", None)) and name not in readers):
                problem = "this is for segments whose choice is 'nested-logit'."
                raise BadKeyError((table, position), f"{problem} Set that, or remove this row.")
    for segment, choice in enumerate(market.customers):
        with _in_row("segments", segment):
            sight = market.sights[segment]
            choice.check(sight, market.free[sight.seen])
    for seller, pricing in enumerate(market.pricing):
        with _in_row("sellers", seller):
            pricing.check(market.offers, seller)
            if scenario.sellers[seller].min_fill_rate and market.ordering[seller].follows_plan:
                problem = "a fixed order is not planned for one. Remove it, or change `ordering`."
                raise BadKeyError("min_fill_rate", problem)


@contextmanager
def _in_row(table: str, position: int) -> Iterator[None]:
    try:
        yield
    except BadKeyError as error:
        raise BadKeyError((table, position, *error.path), str(error)) from None


def _plan(market: MarketArrays) -> None:
    sellers = {row.name: place for place, row in enumerate(market.scenario.sellers)}
    for part, by_seller in market.scenario.plan or ():
        if part in CALENDAR_PARTS:
            check_calendar(market.offers, part, by_seller)
            continue
        entries = market.listings if part in PLAN_PARTS else market.offers
        for name, by_product in by_seller.items():
            path = "plan", part, name
            require_known(path, name, sellers, "seller")
            if part in PLAN_PARTS and part not in market.ordering[sellers[name]].all_parts():
                owner = next(
                    n for n, each in ORDERING_CHOICES.named.items() if part in each.all_parts()
                )
                problem = f"this is for a seller whose ordering is '{owner}'."
                raise BadKeyError(path, f"{problem} Remove it, or change the seller's.")
            known = dict.fromkeys(entries.names[entries.of(sellers[name])])
            for product in by_product:
                require_known((*path, product), product, known, "product in its range")
