"""What `compare`, `stress` and `tune` try on a `market` unless told otherwise."""

from collections.abc import Mapping, Sequence

from ...kind import Alternative, Lever
from ...solution import Plan
from .keys import MarketScenario
from .rows import Seller

_MOST_PLAN_LEVERS = 24


def alternatives(scenario: MarketScenario) -> dict[str, Alternative]:
    """The policies as written, and each guard against empty shelves, taken up by all who can."""
    sides = {"optimal": Alternative()}
    if scenario.plan is not None:
        sides["given"] = Alternative("given")
    fleet, safety_stock = scenario.fleet, scenario.planning.safety_stock
    following = {
        f"sellers.{seller.name}.pricing": "follow-supply"
        for seller in scenario.sellers
        if seller.ordering != "on-demand" and seller.pricing in ("optimal", "best-response")
    }
    more = {"planning.safety_stock": safety_stock + 0.5} if _has_levels(scenario) else {}
    guards: dict[str, Mapping[str, object]] = {
        "more safety stock": more,
        "prices follow supply": following,
        "one more vehicle": {"fleet.count": fleet.count + 1} if fleet else {},
    }
    return sides | {name: Alternative(changes=keys) for name, keys in guards.items() if keys}


def shocks(scenario: MarketScenario) -> dict[str, tuple[float, float]]:
    """Customers, costs, short supply and, with a fleet, breakdowns."""
    ranges = {"segments.arrivals": (0.7, 1.3), "products.cost": (1.0, 1.1)}
    if any(seller.ordering != "on-demand" for seller in scenario.sellers):
        ranges["world.supply_factor"] = (0.8, 1.0)
    if scenario.fleet:
        rate = scenario.world.breakdown_rate
        ranges["world.breakdown_rate"] = (0.0, min(3 * rate, 100.0) or 0.3)
    return ranges


def levers(scenario: MarketScenario, plan: Plan, metric: str) -> list[Lever]:
    """Safety stocks and the fleet, or in a small market the plan's own numbers.

    Among rivals, one seller's metric moves its own numbers alone, and a total moves no price.
    """
    sellers = scenario.sellers
    has_rivals = len(sellers) > 1
    for seller in sellers:
        if has_rivals and metric.partition(".")[2] == seller.name:
            return _unit_levers(plan, [seller]) + _price_levers(scenario, plan, seller)
    found = _unit_levers(plan, sellers)
    if not has_rivals:
        found += _price_levers(scenario, plan, sellers[0])
    if len(found) > _MOST_PLAN_LEVERS:
        safety_stock = Lever(("planning", "safety_stock"), 0.25, high=scenario.periods)
        found = [safety_stock] if _has_levels(scenario) else []
    if scenario.fleet:
        found.append(Lever(("fleet", "count"), 1, low=1, whole=True))
    return found


def _unit_levers(plan: Plan, sellers: Sequence[Seller]) -> list[Lever]:
    return [
        Lever(("plan", part, seller.name, product), 1, whole=True)
        for part in ("stock", "order")
        for seller in sellers
        for product in plan.get(part, {}).get(seller.name, ())
    ]


def _price_levers(scenario: MarketScenario, plan: Plan, seller: Seller) -> list[Lever]:
    if seller.pricing in ("fixed", "best-response"):
        return []
    own = (row for row in scenario.ranges if row.seller == seller.name)
    priced = {row.product for row in own if row.price is not None}
    priced |= {row.name for row in scenario.products if row.price is not None}
    return [
        Lever(("plan", "price", seller.name, product), price / 50)
        for product, price in plan["price"][seller.name].items()
        if product not in priced
    ]


def _has_levels(scenario: MarketScenario) -> bool:
    return any(seller.ordering == "order-up-to" for seller in scenario.sellers)
