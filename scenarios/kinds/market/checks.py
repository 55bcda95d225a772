"""The checks of a `market` scenario that span its tables."""

from collections import Counter
from typing import TYPE_CHECKING

from ...errors import BadKeyError, require_known, shown
from ...limits import MOST_CUSTOMERS

if TYPE_CHECKING:
    from .keys import MarketScenario

MOST_OFFERS = 20_000
"""Of sellers × products."""
MOST_ROWS = {"sellers": 100, "segments": 200, "suppliers": 200, "lanes": 1_000}


def check(scenario: "MarketScenario") -> None:
    """Raise `BadKeyError` at the first fault."""
    for each in (_size, _references, _parties, _tastes, _policies, _costs, _fleet, _plan):
        each(scenario)


def _size(scenario: "MarketScenario") -> None:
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


def _references(scenario: "MarketScenario") -> None:
    known = {
        what: dict.fromkeys(row.name for row in getattr(scenario, f"{what}s"))
        for what in ("product", "seller", "segment", "supplier")
    }
    for table in ("products", "ranges", "values", "preferences", "season", "discounts", "lanes"):
        for position, row in enumerate(getattr(scenario, table)):
            for what, names in known.items():
                if (name := getattr(row, what, None)) is not None:
                    require_known((table, position, what), name, names, what)


def _parties(scenario: "MarketScenario") -> None:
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


def _tastes(scenario: "MarketScenario") -> None:
    choice = {segment.name: segment.choice for segment in scenario.segments}
    for table, unused in ("values", "quality"), ("preferences", "channel"):
        for position, row in enumerate(getattr(scenario, table)):
            if choice[row.segment] == unused:
                problem = f"{unused} shoppers have no `{table}`. Remove this row."
                raise BadKeyError((table, position, "segment"), problem)
    carried = {listing.product for listing in scenario.listings()}
    products = [product for product in scenario.products if product.name in carried]
    for position, segment in enumerate(scenario.segments):
        path = "segments", position, "name"
        if segment.choice == "quality":
            if not any(product.quality for product in products):
                raise BadKeyError(path, "no product on offer has a `quality`. Add that column.")
        elif not any(product.mean_valuation is not None for product in products) and not any(
            row.segment == segment.name and row.product in carried for row in scenario.values
        ):
            remedy = "Give the products a `mean_valuation`, or add `values`."
            if segment.choice != "channel":
                raise BadKeyError(path, f"no product on offer is worth anything to it. {remedy}")
            if (product := _unopposed(scenario)) is not None:
                problem = f"it would pay any price for {shown(product)}, which has one seller."
                raise BadKeyError(path, f"{problem} {remedy}")


def _unopposed(scenario: "MarketScenario") -> str | None:
    """A product whose only seller is free to set its price."""
    listings = scenario.listings()
    sellers = Counter(listing.product for listing in listings)
    priced = {product.name for product in scenario.products if product.price is not None}
    replying = {seller.name for seller in scenario.sellers if seller.pricing == "best-response"}
    for each in listings:
        free = each.seller in replying or (each.price is None and each.product not in priced)
        if free and sellers[each.product] == 1:
            return each.product
    return None


def _policies(scenario: "MarketScenario") -> None:
    choices = {segment.choice for segment in scenario.segments}
    priced = {product.name for product in scenario.products if product.price is not None}
    unpriced = {
        each.seller: each.product
        for each in reversed(scenario.listings())
        if each.price is None and each.product not in priced
    }
    planned = scenario.plan.price if scenario.plan else {}
    for position, seller in enumerate(scenario.sellers):
        path, pricing = ("sellers", position, "pricing"), seller.pricing
        if pricing in ("logit", "quality") and pricing not in choices:
            raise BadKeyError(path, f"no segment's choice is {pricing}. Add one, or use 'optimal'.")
        if pricing == "fixed" and seller.name in unpriced and seller.name not in planned:
            problem = f"{shown(unpriced[seller.name])} has no price."
            raise BadKeyError(path, f"{problem} Give one in `products`, `ranges` or [plan].")
        if pricing == "follow-supply" and seller.ordering == "on-demand":
            raise BadKeyError(path, "an on-demand seller has no stock to follow. Change either.")


def _costs(scenario: "MarketScenario") -> None:
    lowest = {product.name: product.cost for product in scenario.products}
    for table in (scenario.ranges, scenario.discounts):
        for row in table:
            if row.cost is not None:
                lowest[row.product] = min(lowest[row.product], row.cost)
    for position, product in enumerate(scenario.products):
        if product.salvage > (cost := lowest[product.name]):
            problem = f"endless stock would pay. Use at most its lowest cost, {cost:g}."
            raise BadKeyError(("products", position, "salvage"), problem)


def _fleet(scenario: "MarketScenario") -> None:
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


def _plan(scenario: "MarketScenario") -> None:
    if scenario.plan is None:
        return
    sellers = {seller.name: seller for seller in scenario.sellers}
    ranges: dict[str, dict[str, None]] = {name: {} for name in sellers}
    for listing in scenario.listings():
        ranges[listing.seller][listing.product] = None
    for part, ordering in ("price", None), ("stock", "order-up-to"), ("order", "fixed"):
        for name, by_product in getattr(scenario.plan, part).items():
            path = "plan", part, name
            require_known(path, name, sellers, "seller")
            if ordering not in (None, sellers[name].ordering):
                problem = f"this is for a seller whose ordering is '{ordering}'."
                raise BadKeyError(path, f"{problem} Remove it, or change the seller's.")
            for product in by_product:
                require_known((*path, product), product, ranges[name], "product in its range")
