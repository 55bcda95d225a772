"""Prices and orders planned together: ordering tells the price planners what a sale really costs.

A sale's marginal cost is the landed cost at the discount that orders reach, plus what it adds to
holding, waste and carriage, plus the Lagrange multiplier of any capacity that it uses.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ....models.arrays import Bools, Floats
from ....models.inventory.alone import item_rules, running_cost
from ....models.inventory.planner import OrderPlan
from ....models.inventory.records import changed
from ....models.multipliers import capacity_multipliers
from .arrays import MarketArrays
from .order_plan import planned_orders
from .stocking import Stocking

_ROUNDS = 2
_NEGLIGIBLE = 0.03
"""A price that is set on a cost wrong by this share of the margin loses under 0.1% of it."""
_TRIALS, _LARGE = 12, 20_000  # a market of more listings gets a third of the trials


class JointPlan(NamedTuple):
    """Prices, as `stocking` holds them, with the costs on which they were set."""

    stocking: Stocking
    cost: Floats
    """By offer."""
    orders: OrderPlan | None
    """None if the prices did not need them."""


def plan_together(
    market: MarketArrays, prices_at: Callable[[Floats], Floats], chosen: Bools, counted: Bools
) -> JointPlan:
    """Set prices and orders in turn, until the marginal costs stay.

    Args:
        market: The market.
        prices_at: From each offer's cost to its price.
        chosen: By offer, whether its price is being chosen.
        counted: By seller, whether its price planner counts a newsvendor's costs itself.
    """
    offers, cost = market.offers, market.landed_cost
    stocking = Stocking(market, prices_at(offers.total(cost)))
    free = (offers.units(chosen.astype(float)) > 0) & market.listings.is_stocked
    if not free.any():
        return JointPlan(stocking, offers.total(cost), None)
    supply = _supply(stocking)
    for rounds_left in range(_ROUNDS, -1, -1):
        stocking, multiplier = _within_capacity(stocking, prices_at, cost, free, supply)
        orders = planned_orders(stocking)
        if not rounds_left:
            break
        found = _marginal_cost(stocking, orders, (multiplier == 0), counted)
        if not (moves := _matters(stocking, found - cost, free)).any():
            break
        cost = np.where(moves, found, cost)
        stocking = Stocking(market, prices_at(offers.total(cost)))
    return JointPlan(stocking, offers.total(cost + multiplier), orders)


def _supply(stocking: Stocking) -> Floats:
    """By group: the units that it can have for each review, over the whole horizon."""
    items, terms, listings = stocking.items, stocking.terms, stocking.market.listings
    reviews = np.ones(len(terms.supplier))
    reviews[items["group"]] = stocking.market.scenario.periods / items["review_period"]
    stated = terms.total(items, listings.own("stock", np.zeros(len(items))))
    return np.asarray((terms.allowance(items) * np.ceil(reviews) + stated) / reviews)


def _within_capacity(
    stocking: Stocking,
    prices_at: Callable[[Floats], Floats],
    cost: Floats,
    free: Bools,
    supply: Floats,
) -> tuple[Stocking, Floats]:
    """The prices at which demand fits each group's supply, and the multipliers by listing."""
    market, items, terms = stocking.market, stocking.items, stocking.terms
    group, good, latest = items["group"], items["good_share"], [stocking.price]

    def used(multiplier: Floats) -> Floats:
        charge = multiplier[group] / good
        price = prices_at(market.offers.total(cost + charge)) if charge.any() else stocking.price
        latest[0], demand = price, market.offers.units(market.game.demand(price))
        earns = free | (items["underage"] > charge)
        return terms.total(items, demand * earns * items["review_period"] / good)

    supply = np.where(
        (terms.total(items, free.astype(np.float64)) > 0) & (supply > 0), supply, np.inf
    )
    if (terms.needs(items) <= supply).all():
        return stocking, np.zeros(len(items))
    margin = terms.total(items, items["mean"] * items["underage"].clip(0))
    margin /= terms.total(items, items["mean"]).clip(1e-300)
    trials = _TRIALS if len(items) <= _LARGE else _TRIALS // 3
    multiplier = capacity_multipliers(used, supply, margin, trials)
    return Stocking(market, latest[0]), multiplier[group] / good


def _marginal_cost(
    stocking: Stocking, orders: OrderPlan, is_ample: Bools, counted: Bools
) -> Floats:
    """Running costs grow about as the root of demand, so their marginal is half their mean."""
    items, market = stocking.items, stocking.market
    periods, running = market.scenario.periods, orders.running_cost.copy()
    if (own := counted[market.listings.seller] | (periods == 1)).any():
        plain = changed(
            items[own], lead_time=0, shelf_life=0, case_size=1, good_share_sd=0, order_cost=0
        )
        running[own] -= running_cost(plain, item_rules(plain, periods)[1], periods)
    sells = (orders.rules["level"] > 0) & (orders.rules["cap"] == np.inf) & is_ample
    extra = np.minimum(running.clip(0) / items["mean"].clip(1e-9), items["underage"].clip(0)) / 2
    by_fleet = stocking.terms.trip_cost / stocking.terms.vehicle_load
    carriage = by_fleet[items["group"]] * items["weight"]
    return np.asarray(
        market.landed_cost + orders.unit_cost - items["cost"] + carriage + extra * sells
    )


def _matters(stocking: Stocking, change: Floats, free: Bools) -> Bools:
    """By listing: whether the change in its seller's costs is worth new prices."""
    items, listings = stocking.items, stocking.market.listings
    margin = items["underage"] - listings.of_products("shortage_cost")
    moved, whole = (listings.by_seller(items["mean"] * free * x**2) for x in (change, margin))
    return np.asarray((moved > _NEGLIGIBLE**2 * whole)[listings.seller])
