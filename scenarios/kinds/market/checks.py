"""The checks of a `market` scenario that span its tables."""

from collections.abc import Iterator
from contextlib import contextmanager

from ...errors import BadKeyError, require_known
from ...limits import MOST_CUSTOMERS
from .arrays import MarketArrays
from .ordering import ORDERING_CHOICES, PLAN_PARTS
from .tables import MarketTables

MOST_OFFERS = 20_000
"""Of sellers × products."""
MOST_ROWS = {"sellers": 100, "segments": 200, "suppliers": 200, "lanes": 1_000}


def check(scenario: MarketTables) -> None:
    """Raise `BadKeyError` at the first fault."""
    for each in (_size, _references, _parties, _costs, _fleet):
        each(scenario)
    market = MarketArrays(scenario)
    _choices(market)
    _plan(market)


def _size(scenario: MarketTables) -> None:
    for table, most in MOST_ROWS.items():
        if len(getattr(scenario, table)) > most:
            raise BadKeyError(table, f"this table is too long. Use {most:,} rows or fewer.")
    if (offers := len(scenario.sellers) * len(scenario.products)) > MOST_OFFERS:
        problem = f"sellers × products is {offers:,}. Use {MOST_OFFERS:,} or fewer."
        raise BadKeyError("products", problem)
    busiest = max((row.factor for row in scenario.season), default=0.0)
    if busiest * sum(each.arrivals for each in scenario.segments) > MOST_CUSTOMERS:
        problem = f"a period would have over {MOST_CUSTOMERS:,} customers. Use lower factors."
        raise BadKeyError("season", problem)


def _references(scenario: MarketTables) -> None:
    known = {
        what: dict.fromkeys(row.name for row in getattr(scenario, f"{what}s"))
        for what in ("product", "seller", "segment", "supplier")
    }
    for table in ("products", "ranges", "values", "preferences", "season", "discounts", "lanes"):
        for position, row in enumerate(getattr(scenario, table)):
            for what, names in known.items():
                if (name := getattr(row, what, None)) is not None:
                    require_known((table, position, what), name, names, what)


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
    for segment, choice in enumerate(market.customers):
        with _in_row("segments", segment):
            choice.check(market.offers, segment, market.free)
    for seller, pricing in enumerate(market.pricing):
        with _in_row("sellers", seller):
            pricing.check(market.offers, seller)


@contextmanager
def _in_row(table: str, position: int) -> Iterator[None]:
    try:
        yield
    except BadKeyError as error:
        raise BadKeyError((table, position, *error.path), str(error)) from None


def _plan(market: MarketArrays) -> None:
    sellers = {row.name: place for place, row in enumerate(market.scenario.sellers)}
    for part, by_seller in market.scenario.plan or ():
        entries = market.listings if part in PLAN_PARTS else market.offers
        for name, by_product in by_seller.items():
            path = "plan", part, name
            require_known(path, name, sellers, "seller")
            if part in PLAN_PARTS and part not in market.ordering[sellers[name]].parts:
                owner = next(n for n, each in ORDERING_CHOICES.named.items() if part in each.parts)
                problem = f"this is for a seller whose ordering is '{owner}'."
                raise BadKeyError(path, f"{problem} Remove it, or change the seller's.")
            known = dict.fromkeys(entries.names[entries.of(sellers[name])])
            for product in by_product:
                require_known((*path, product), product, known, "product in its range")
