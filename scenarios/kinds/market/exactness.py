"""When a prediction for a `market` is its true mean in the simulated world."""

import math

import numpy as np

from ....models.arrays import Floats
from ....models.distributions import Constant
from ....models.inventory.records import Records, rules_of
from ...solution import Plan
from .arrays import MarketArrays
from .stocking import Stocking
from .tables import MarketWorld

_NOT_BASE_STOCK = (
    "reorder_point",
    "cap",
    "min_quantity",
    "review_period",
    "response",
    "full_load",
    "steady_supply",
)


def is_exact(market: MarketArrays, plan: Plan, metric: str) -> bool:
    """Whether `predict` gives the metric's true mean."""
    family, price = metric.partition(".")[0], market.offers.read(plan["price"], np.inf)
    segments = zip(market.game.segments, market.game.sight, strict=True)
    if not (
        math.isclose(market.scenario.world.demand_factor.expectation, 1.0)
        and all(each.is_exact(price[seen]) for each, seen in segments)
        and prices_stay(market, price, plan)
    ):
        return False
    if not market.listings.is_stocked.any():
        return True
    if any(each.sees_stock for each in market.customers):
        return False
    if family in ("demand", "no_purchase"):
        return True
    stocking = Stocking(market, price)
    rules = stocking.rules(market.parameters(plan))
    is_plain = family != "fill_rate" and shelves_start_full(stocking, rules)
    return is_plain and _is_quiet(market)


def prices_stay(market: MarketArrays, price: Floats, plan: Plan | None = None) -> bool:
    """Whether all sellers keep these opening prices."""
    game = market.game_under(plan or {})
    return not any(seller.policy for seller in market.scenario.sellers) and all(
        pricing.stays(market.offers, game, seller, price)
        for seller, pricing in enumerate(market.pricing)
    )


def shelves_start_full(stocking: Stocking, rules: Records) -> bool:
    """Whether each period is a newsvendor's, at the plan's levels and the list cost."""
    market, items = stocking.market, stocking.items
    scenario, (mean, variance) = market.scenario, stocking.forecast
    poisson = all(segment.arrival_process == "poisson" for segment in scenario.segments)
    is_count = (poisson and np.allclose(variance[0], mean[0], 1e-9, 0)) or (
        market.fixed_arrivals and (variance[0] <= mean[0]).all()
    )
    plain_supply = all(
        each.capacity is None
        and each.good_share == Constant(1.0)
        and not (each.lead_time or each.fixed_cost or each.truck_cost or each.min_order)
        for each in scenario.suppliers
    )
    idle = rules_of(1)
    return bool(
        is_count
        and plain_supply
        and all((each.min(axis=0) == each.max(axis=0)).all() for each in (mean, variance))
        and all((rules[field] == idle[field]).all() for field in _NOT_BASE_STOCK)
        and (items["case_size"] == 1).all()
        and not items["shelf_life"].any()
        and not (scenario.lanes or scenario.discounts or any(r.stock for r in scenario.ranges))
    )


def _is_quiet(market: MarketArrays) -> bool:
    """Whether the world adds nothing that the planners leave out."""
    return not any(each.substitution for each in market.customers) and all(
        getattr(market.scenario.world, key) == getattr(MarketWorld(), key)
        for key in ("demand_factor", "supply_factor", "spoilage_probability")
    )
