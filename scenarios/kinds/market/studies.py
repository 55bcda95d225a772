"""What `compare`, `stress` and `tune` try on a `market` unless told otherwise."""

from collections.abc import Mapping

from ...common.variation import cost_shock
from ...kind import Alternative, Lever
from ...solution import Plan
from .arrays import MarketArrays
from .pricing import PRICING_CHOICES

_MOST_PLAN_LEVERS = 24


def alternatives(market: MarketArrays) -> dict[str, Alternative]:
    """The policies as written, and each guard against empty shelves, taken up by all who can."""
    scenario, sides = market.scenario, {"optimal": Alternative()}
    if scenario.plan is not None:
        sides["given"] = Alternative("given")
    more = {"planning.safety_stock": scenario.planning.safety_stock + 0.5}
    guards: dict[str, Mapping[str, object]] = {
        "more safety stock": more if _has_safety_stock(market) else {}
    }
    for pricing in PRICING_CHOICES.named.values():
        guards |= pricing.alternatives(market.offers)
    if scenario.fleet:
        guards["one more vehicle"] = {"fleet.count": scenario.fleet.count + 1}
    return sides | {name: Alternative(changes=keys) for name, keys in guards.items() if keys}


def shocks(market: MarketArrays) -> dict[str, tuple[float, float]]:
    """Customers, costs, short supply and, with a fleet, breakdowns."""
    scenario = market.scenario
    paid = {
        "products.cost": True,
        "ranges.cost": any(row.cost is not None for row in scenario.ranges),
        "discounts.cost": scenario.discounts,
    }
    ranges = {"segments.arrivals": (0.7, 1.3), **cost_shock(paid)}
    if market.listings.is_stocked.any():
        ranges["world.supply_factor"] = (0.8, 1.0)
    if scenario.fleet:
        rate = scenario.world.breakdown_rate
        ranges["world.breakdown_rate"] = (0.0, min(3 * rate, 100.0) or 0.3)
    return ranges


def levers(market: MarketArrays, plan: Plan, metric: str) -> list[Lever]:
    """Safety stocks and the fleet, or in a small market the plan's own numbers.

    Among rivals, one seller's metric moves its own numbers alone, and a total moves no price.
    """
    scenario, names = market.scenario, [row.name for row in market.scenario.sellers]
    ordering = [each.levers(name, plan) for each, name in zip(market.ordering, names, strict=True)]
    if len(names) > 1 and (name := metric.partition(".")[2]) in names:
        seller = names.index(name)
        return ordering[seller] + market.pricing[seller].levers(market.offers, seller, plan)
    found = [lever for own in ordering for lever in own]
    if len(names) == 1:
        found += market.pricing[0].levers(market.offers, 0, plan)
    if len(found) > _MOST_PLAN_LEVERS:
        safety_stock = Lever(("planning", "safety_stock"), 0.25, high=scenario.periods)
        found = [safety_stock] if _has_safety_stock(market) else []
    if scenario.fleet:
        found.append(Lever(("fleet", "count"), 1, low=1, whole=True))
    return found


def _has_safety_stock(market: MarketArrays) -> bool:
    return any(ordering.has_safety_stock for ordering in market.ordering)
