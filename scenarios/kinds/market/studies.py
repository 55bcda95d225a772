"""What `compare`, `stress` and `tune` try on a `market` unless told otherwise."""

from collections.abc import Mapping

import numpy as np

from ...common.rules.range_changes import offers_to_try
from ...common.variation import cost_shock
from ...kind import Alternative, Lever, RangeChange
from ...solution import Plan
from .arrays import MarketArrays
from .pricing import PRICING_CHOICES

_MORE_SAFETY_STOCK = 0.5


def alternatives(market: MarketArrays) -> dict[str, Alternative]:
    """The policies as written, and each guard against empty shelves, taken up by all who can."""
    scenario, sides = market.scenario, {"optimal": Alternative()}
    if scenario.plan is not None:
        sides["given"] = Alternative("given")
    more = {"planning.safety_stock": scenario.planning.safety_stock + _MORE_SAFETY_STOCK}
    guards: dict[str, Mapping[str, object]] = {
        "more safety stock": more if _has_safety_stock(market) else {}
    }
    for pricing in PRICING_CHOICES.named.values():
        guards |= pricing.alternatives(market.offers)
    if scenario.fleet:
        guards["one more vehicle"] = {"fleet.count": scenario.fleet.count + 1}
    return sides | {name: Alternative(changes=keys) for name, keys in guards.items() if keys}


def own_alternatives(market: MarketArrays, firm: str) -> dict[str, Alternative]:
    """The same guards, taken up by one firm's sellers alone. The fleet is not any one firm's."""
    rows = {f"sellers.{market.scenario.sellers[k].name}": k for k in _sellers_of(market, firm)}
    guards: dict[str, Mapping[str, object]] = {
        "more safety stock": {
            f"{row}.safety_stock": market.scenario.sellers[k].safety_stock + _MORE_SAFETY_STOCK
            for row, k in rows.items()
            if market.ordering[k].has_safety_stock
        }
    }
    for pricing in PRICING_CHOICES.named.values():
        for label, changes in pricing.alternatives(market.offers).items():
            guards[label] = {key: x for key, x in changes.items() if key.rpartition(".")[0] in rows}
    return {label: Alternative(changes=keys) for label, keys in guards.items() if keys}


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
    """The numbers in the plans of the sellers whose metric it is; for a total, the fleet too.

    A total over rivals moves no price, as that would make a cartel of them.
    """
    rows, (sellers, is_one_firm) = market.scenario.sellers, _deciders(market, metric)
    found = [lever for k in sellers for lever in market.ordering[k].levers(rows[k].name, plan)]
    if is_one_firm:
        found += [x for k in sellers for x in market.pricing[k].levers(market.offers, k, plan)]
    if market.scenario.fleet and len(sellers) == len(rows):
        found.append(Lever(("fleet", "count"), 1, low=1, whole=True))
    return found


def range_changes(market: MarketArrays, plan: Plan, metric: str) -> list[RangeChange]:
    """One product more or less at one seller. As with prices, a total over rivals has none."""
    offers, (sellers, is_one_firm) = market.offers, _deciders(market, metric)
    if not is_one_firm:
        return []
    rows, own, changes = market.scenario.sellers, np.isin(offers.seller, sellers), []
    posted = offers.read(plan["price"], np.inf)
    for offer, price in offers_to_try(market.rules, posted, own, market.game.demand):
        seller, name = rows[offers.seller[offer]].name, offers.names[offer]
        prices = {each: x for each, x in plan["price"][seller].items() if each != name}
        prices |= {name: price} if price < np.inf else {}
        changed = {**plan, "price": {**plan["price"], seller: prices}}
        label = f"{name} at {seller}" if len(rows) > 1 else name
        changes.append(RangeChange(name, label, price < np.inf, changed))
    return changes


def _deciders(market: MarketArrays, metric: str) -> tuple[list[int], bool]:
    """The places of the sellers whose metric it is, and whether they are one firm."""
    rows = market.scenario.sellers
    sellers = _sellers_of(market, metric.partition(".")[2]) or list(range(len(rows)))
    return sellers, len({rows[k].firm or rows[k].name for k in sellers}) == 1


def _sellers_of(market: MarketArrays, owner: str) -> list[int]:
    """The places of a firm's sellers, or that of a seller."""
    return [k for k, row in enumerate(market.scenario.sellers) if owner in (row.firm, row.name)]


def _has_safety_stock(market: MarketArrays) -> bool:
    return any(ordering.has_safety_stock for ordering in market.ordering)
