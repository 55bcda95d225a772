"""What the planners predict for a `market`."""

import numpy as np

from ....models.arrays import Floats
from ....models.inventory.horizon import Turnover, simulated_turnover
from ....models.inventory.records import Records
from ....models.inventory.refilled import exact_turnover
from .exactness import shelves_start_full
from .stocking import Stocking
from .supply import committed_capacity, opening_carriage


def predict(stocking: Stocking, rules: Records) -> dict[str, float]:
    """The means over the horizon if prices stay, no load is late, and nobody substitutes."""
    market, price = stocking.market, stocking.price
    offers, listings, periods = market.offers, market.listings, market.scenario.periods
    turnover, costs = _turnover(stocking, rules)
    demand = periods * stocking.demand
    on_sale = np.mean(np.atleast_2d(offers.calendar.prices(price) < np.inf), axis=0) * periods
    served = _share(turnover.sales, stocking.forecast.mean.sum(axis=0))
    sales = demand * offers.least(served)
    revenue = stocking.mean_price * sales
    on_offers = (
        revenue
        - offers.of_products("shortage_cost") * (demand - sales)
        - offers.of_products("fixed_cost") * on_sale
    )
    on_demand = offers.units(sales) * listings.cost * ~listings.is_stocked
    profit = offers.by_seller(on_offers) - listings.by_seller(on_demand) - costs
    asked, sold = offers.by_seller(demand), offers.by_seller(sales)
    by_seller = {"profit": profit, "fill_rate": _share(sold, asked), "demand": asked, "sales": sold}
    predicted = {
        "profit": float(profit.sum()),
        "revenue": float(revenue.sum()),
        "lost_sales": float((demand - sales).sum()),
        "no_purchase": max(float(offers.arrivals.sum() - demand.sum()), 0.0),
    }
    if listings.shelf_life.any():
        predicted["waste"] = float(turnover.waste.sum())
    for metric, values in by_seller.items():
        pairs = zip(market.scenario.sellers, values.tolist(), strict=True)
        predicted |= {f"{metric}.{seller.name}": value for seller, value in pairs}
    for firm, sellers in market.scenario.firms().items():
        predicted[f"profit.{firm}"] = float(profit[sellers].sum())
    return predicted


def _share(part: Floats, whole: Floats) -> Floats:
    return np.divide(part, whole, out=np.ones(len(whole)), where=whole > 0)


def _turnover(stocking: Stocking, rules: Records) -> tuple[Turnover, Floats]:
    """The flows of stock, and what they cost each seller."""
    listings, scenario = stocking.market.listings, stocking.market.scenario
    facts, opening = (
        (stocking.items, rules, stocking.terms, stocking.forecast),
        stocking.opening_stock(rules),
    )
    if not listings.is_stocked.any() or shelves_start_full(stocking, rules):
        turnover = exact_turnover(*facts)
    else:
        turnover = simulated_turnover(*facts, opening, committed_capacity(listings, opening))
    costs = listings.by_seller(
        turnover.purchases
        + listings.holding_cost * turnover.held
        + listings.of_products("waste_cost") * turnover.waste
        - listings.of_products("salvage") * turnover.leftover
    )
    size = np.bincount(group := stocking.items["group"])
    costs += listings.by_seller((turnover.carriage / size)[group])
    costs += opening_carriage(listings, opening).sum(axis=1)
    if (fleet := scenario.fleet) is not None:
        served = sorted(set(listings.roadmap.seller))
        costs[served] += scenario.periods * fleet.count * fleet.fixed_cost / len(served)
    return turnover, costs
