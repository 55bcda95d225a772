"""When a prediction for a `market` is its true mean in the simulated world."""

import math

import numpy as np

from ....models.arrays import Floats
from ....models.distributions import Constant
from ...solution import Plan
from .arrays import MarketArrays
from .tables import MarketWorld


def is_exact(market: MarketArrays, plan: Plan, metric: str) -> bool:
    """Whether `predict` gives the metric's true mean."""
    family, price = metric.partition(".")[0], market.offers.read(plan["price"], np.inf)
    segments = zip(market.game.segments, market.game.sight, strict=True)
    if not (
        math.isclose(market.scenario.world.demand_factor.expectation, 1.0)
        and all(each.is_exact(price[seen]) for each, seen in segments)
        and prices_stay(market, price)
    ):
        return False
    if not market.listings.is_stocked.any():
        return True
    if any(each.sees_stock for each in market.customers):
        return False
    if family in ("demand", "no_purchase"):
        return True
    return family != "fill_rate" and _shelves_start_full(market)


def prices_stay(market: MarketArrays, price: Floats) -> bool:
    """Whether all sellers keep these opening prices."""
    return not any(seller.policy for seller in market.scenario.sellers) and all(
        pricing.stays(market.offers, market.game, seller, price)
        for seller, pricing in enumerate(market.pricing)
    )


def _shelves_start_full(market: MarketArrays) -> bool:
    """Whether each period is a newsvendor's, at the plan's stock and the list cost."""
    scenario, world, arrivals = market.scenario, market.scenario.world, market.offers.arrivals
    poisson = all(segment.arrival_process == "poisson" for segment in scenario.segments)
    alike = (
        (arrivals == arrivals[:, :1]).all()
        and all(seller.order_every == 1 for seller in scenario.sellers)
        and all(ordering.refills_shelves for ordering in market.ordering)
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
        (poisson or market.fixed_arrivals)
        and (alike or scenario.periods == 1)
        and plain_supply
        and quiet
        and not any(each.substitution for each in market.customers)
        and not (scenario.lanes or scenario.discounts or any(r.stock for r in scenario.ranges))
    )
