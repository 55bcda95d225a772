"""What the planners predict for a `market`, and when that is exact."""

import math

import numpy as np

from ....models.arrays import Floats
from ....models.distributions import Constant
from ....models.market.stocking import Stocking, Turnover
from ...common.columns import column
from ...solution import Plan
from .arrays import Offers, vendor_of
from .keys import MarketWorld
from .reduction import fixed_arrivals, rivalry_of, shoppers_of


def foresee(
    offers: Offers, stocking: Stocking, price: Floats, level: Floats, order: Floats
) -> dict[str, float]:
    """The means over the horizon if prices stay, no load is late, and nobody substitutes."""
    periods, listed = stocking.periods, price < np.inf
    demand = periods * stocking.demand
    sales, held, leftover = _turnover(offers, stocking, level, order)
    bought = sales + leftover
    revenue = np.where(listed, price, 0.0) * sales
    margin = (
        revenue
        + offers.of_products("salvage") * leftover
        - _unit_cost(offers, stocking, bought) * bought
        - offers.holding_cost * held
        - offers.of_products("shortage_cost") * (demand - sales)
        - offers.of_products("fixed_cost") * listed * periods
    )
    profit = offers.by_seller(margin) - _freight(offers, stocking, bought)
    asked, served = offers.by_seller(demand), offers.by_seller(sales)
    by_seller = {
        "profit": profit,
        "fill_rate": np.divide(served, asked, out=np.ones(len(asked)), where=asked > 0),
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
        pairs = zip(offers.scenario.sellers, values.tolist(), strict=True)
        predicted |= {f"{metric}.{seller.name}": value for seller, value in pairs}
    return predicted


def _turnover(offers: Offers, stocking: Stocking, level: Floats, order: Floats) -> Turnover:
    periods, lead_time, every = stocking.periods, stocking.lead_time, stocking.order_every
    fixed, on_demand = offers.where("ordering", "fixed"), offers.where("ordering", "on-demand")
    opening = opening_stock(offers, level, order)
    orders = np.ceil(np.maximum(periods - lead_time, 0) / every)
    standing = stocking.standing(opening + orders * order * offers.good_share)
    turnover = np.where(fixed, standing, stocking.up_to(level))
    # Stock that a seller opens with is its own, whatever the level and the supplier's capacity.
    topped_up = turnover[0] + turnover[2] - opening
    capacity = column(offers.suppliers, "capacity", np.inf)[offers.supplier]
    ordered = np.maximum(topped_up, 0.0) * ~on_demand / offers.good_share
    wanted = np.bincount(offers.supplier, ordered)[offers.supplier] / np.maximum(orders, 1)
    share = np.divide(capacity, wanted, out=np.ones(len(level)), where=wanted > capacity)
    otherwise = stocking.standing(opening + np.maximum(topped_up, 0.0) * share)
    turnover = np.where((share < 1) | (topped_up < -0.5), otherwise, turnover)
    unlimited = np.outer([periods, 0, 0], stocking.demand)
    return Turnover(*np.where(on_demand, unlimited, turnover))


def opening_stock(offers: Offers, level: Floats, order: Floats) -> Floats:
    """The units at the start: as `ranges` says, or else enough to last until orders come."""
    waiting = np.minimum(offers.lead_time, offers.scenario.periods)
    standing = np.round(order * offers.good_share * waiting / offers.of_sellers("order_every"))
    usual = np.where(offers.where("ordering", "fixed"), standing, level * (waiting > 0))
    given = column(offers.listings, "stock")
    return np.where(np.isnan(given), usual, given) * ~offers.where("ordering", "on-demand")


def _unit_cost(offers: Offers, stocking: Stocking, bought: Floats) -> Floats:
    """The cost of a unit in an order of the mean size."""
    size = bought / offers.good_share / np.ceil(stocking.periods / stocking.order_every)
    cost = offers.cost.copy()
    for quote in offers.discounts:
        same = (offers.product == quote.product) & ~offers.where("ordering", "on-demand")
        cost[same] = np.minimum(cost[same], quote.unit_cost(size[same]))
    return cost


def _freight(offers: Offers, stocking: Stocking, bought: Floats) -> Floats:
    """Each seller's bill for carriage, if all its orders are of the mean size."""
    scenario, roadmap, periods = offers.scenario, offers.roadmap, stocking.periods
    cycles = np.ceil(periods / column(scenario.sellers, "order_every"))
    weight = np.zeros((len(offers.suppliers), len(scenario.sellers)))
    carried = bought * offers.of_products("weight") * ~offers.where("ordering", "on-demand")
    np.add.at(weight, (offers.supplier, offers.seller), carried / cycles[offers.seller])
    bill = np.zeros(len(scenario.sellers))
    for vendor, each in zip(map(vendor_of, offers.suppliers), weight, strict=True):
        bill += cycles * (vendor.freight.cost(each) + vendor.fixed_cost * (each > 0))
    if (fleet := scenario.fleet) is not None:
        served = sorted(set(roadmap.seller))
        bill[served] += periods * fleet.count * fleet.fixed_cost / len(served)
        for supplier, seller, time in zip(
            roadmap.supplier, roadmap.seller, roadmap.travel_time, strict=True
        ):
            load = weight[supplier, seller]
            loads = math.ceil(load / fleet.capacity) if fleet.capacity else load > 0
            bill[seller] += cycles[seller] * loads * 2 * time * fleet.travel_cost
    return bill


def is_exact(offers: Offers, plan: Plan, metric: str) -> bool:
    """Whether `foresee` gives the metric's true mean in the simulated world."""
    scenario, family = offers.scenario, metric.partition(".")[0]
    price, unstocked = offers.read(plan["price"], np.inf), offers.where("ordering", "on-demand")
    if not (
        math.isclose(scenario.world.demand_factor.expectation, 1.0)
        and all(shoppers.is_exact(price) for shoppers in shoppers_of(offers))
        and _prices_stay(offers, price)
    ):
        return False
    if unstocked.all():
        return True
    if any(segment.choice == "channel" for segment in scenario.segments):
        return False  # they see what is sold out online before they choose
    if family in ("demand", "no_purchase"):
        return True
    return family != "fill_rate" and _shelves_start_full(offers)


def _prices_stay(offers: Offers, price: Floats) -> bool:
    sellers, rivalry = offers.scenario.sellers, rivalry_of(offers)
    if any(seller.policy or seller.pricing == "follow-supply" for seller in sellers):
        return False
    return offers.scenario.periods == 1 or all(
        np.allclose(rivalry.replier(place, price < np.inf, 1e-9).reply(price), price, rtol=1e-8)
        for place, seller in enumerate(sellers)
        if seller.pricing == "best-response"
    )


def _shelves_start_full(offers: Offers) -> bool:
    """Whether each period is a newsvendor's, at the plan's stock and the list cost."""
    scenario, world = offers.scenario, offers.scenario.world
    poisson = all(segment.arrival_process == "poisson" for segment in scenario.segments)
    alike = (offers.arrivals == offers.arrivals[:, :1]).all() and all(
        seller.order_every == 1 and seller.ordering != "fixed" for seller in scenario.sellers
    )
    plain_supply = all(
        each.capacity is None
        and each.good_share == Constant(1.0)
        and not (each.lead_time or each.fixed_cost or each.truck_cost)
        for each in scenario.suppliers
    )
    quiet = all(
        getattr(world, key) == getattr(MarketWorld(), key)
        for key in ("demand_factor", "supply_factor", "spoilage_probability")
    )
    return bool(
        (poisson or fixed_arrivals(offers))
        and (alike or scenario.periods == 1)
        and plain_supply
        and quiet
        and all(segment.at_empty_shelf == "leave" for segment in scenario.segments)
        and not (scenario.lanes or scenario.discounts or any(r.stock for r in scenario.ranges))
    )
