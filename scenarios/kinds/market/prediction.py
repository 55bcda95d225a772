"""What the planners predict for a `market`."""

import math
from collections.abc import Sequence

import numpy as np

from ....models.arrays import Floats
from ....models.market.stocking import Stocking, Turnover
from ...common.columns import column
from .arrays import MarketArrays
from .listings import Listings
from .ordering.base import Parameters


def predict(
    market: MarketArrays,
    stocking: Sequence[Stocking],
    price: Floats,
    demand: Floats,
    parameters: list[Parameters],
) -> dict[str, float]:
    """The means over the horizon if prices stay, no load is late, and nobody substitutes."""
    offers, listings, periods = market.offers, market.listings, market.scenario.periods
    sold, held, leftover = _turnover(market, stocking, parameters)
    listed, demand = price < np.inf, periods * demand
    sales = demand * offers.least(_share(sold, offers.units(demand)))
    revenue = np.where(listed, price, 0.0) * sales
    on_offers = (
        revenue
        - offers.of_products("shortage_cost") * (demand - sales)
        - offers.of_products("fixed_cost") * listed * periods
    )
    on_stock = listings.of_products("salvage") * leftover - listings.holding_cost * held
    profit = offers.by_seller(on_offers) + listings.by_seller(on_stock)
    profit -= _bills(listings, sold + leftover)
    asked, served = offers.by_seller(demand), offers.by_seller(sales)
    by_seller = {
        "profit": profit,
        "fill_rate": _share(served, asked),
        "demand": asked,
        "sales": served,
    }
    predicted = {
        "profit": float(profit.sum()),
        "revenue": float(revenue.sum()),
        "lost_sales": float((demand - sales).sum()),
        "no_purchase": max(float(offers.arrivals.sum() - demand.sum()), 0.0),
    }
    for metric, values in by_seller.items():
        pairs = zip(market.scenario.sellers, values.tolist(), strict=True)
        predicted |= {f"{metric}.{seller.name}": value for seller, value in pairs}
    for firm, sellers in market.scenario.firms().items():
        predicted[f"profit.{firm}"] = float(profit[sellers].sum())
    return predicted


def _share(part: Floats, whole: Floats) -> Floats:
    return np.divide(part, whole, out=np.ones(len(whole)), where=whole > 0)


def _turnover(
    market: MarketArrays, stocking: Sequence[Stocking], parameters: list[Parameters]
) -> Turnover:
    listings, opening = market.listings, market.opening_stock(parameters, market.listings)
    sellers = [(k, each, listings.of(k)) for k, each in enumerate(stocking)]
    turnover = np.hstack(
        [market.ordering[k].predict(each, parameters[k], opening[own]) for k, each, own in sellers]
    )
    # Stock that a seller opens with is its own, whatever the level and the supplier's capacity.
    topped_up = (turnover[0] + turnover[2] - opening) * listings.is_stocked
    capacity = column(listings.suppliers, "capacity", np.inf)[listings.supplier]
    ordered = np.maximum(topped_up, 0.0) / listings.good_share
    orders = np.maximum(np.concatenate([each.orders for each in stocking]), 1)
    wanted = np.bincount(listings.supplier, ordered)[listings.supplier] / orders
    share = np.divide(capacity, wanted, out=np.ones(len(wanted)), where=wanted > capacity)
    supply = opening + np.maximum(topped_up, 0.0) * share
    otherwise = np.hstack([each.standing(supply[own]) for _, each, own in sellers])
    is_limited = ((share < 1) | (topped_up < -0.5)) & listings.is_stocked
    return Turnover(*np.where(is_limited, otherwise, turnover))


def _bills(listings: Listings, bought: Floats) -> Floats:
    """What each seller pays for goods and carriage, if all its orders are of the mean size."""
    scenario, roadmap, fleet = listings.scenario, listings.roadmap, listings.scenario.fleet
    cycles = np.ceil(scenario.periods / column(scenario.sellers, "order_every"))
    order = bought * listings.is_stocked / cycles[listings.seller]
    bills = listings.by_seller(bought * listings.cost * ~listings.is_stocked)
    lanes = zip(roadmap.supplier, roadmap.seller, strict=True)
    travel_time = dict(zip(lanes, roadmap.travel_time, strict=True))
    for (supplier, seller), (lines, tariff) in listings.tariffs.items():
        bill = float(sum(tariff.bill(order[lines], order[lines] / listings.good_share[lines])))
        if fleet is not None:
            load = float(order[lines] @ tariff.weight)
            loads = math.ceil(load / fleet.capacity) if fleet.capacity else load > 0
            bill += loads * 2 * travel_time.get((supplier, seller), 0.0) * fleet.travel_cost
        bills[seller] += cycles[seller] * bill
    if fleet is not None:
        served = sorted(set(roadmap.seller))
        bills[served] += scenario.periods * fleet.count * fleet.fixed_cost / len(served)
    return bills
