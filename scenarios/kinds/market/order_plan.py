"""The orders of a `market` at given prices: planned, merged with a given plan, and written."""

from typing import Any

import numpy as np

from ....models.arrays import Bools, Floats
from ....models.inventory.fill_rate import plan_for_fill_rate
from ....models.inventory.planner import OrderPlan
from ....models.inventory.records import Records
from ....models.rounding import whole_units
from ...common.columns import column
from ...solution import Plan
from .ordering import PLAN_PARTS
from .ordering.parts import Parameters
from .stocking import Stocking


def planned_orders(stocking: Stocking) -> OrderPlan:
    """Each seller's best rules of its own family, at its fill rate or above."""
    market = stocking.market
    target = column(market.scenario.sellers, "min_fill_rate", 0.0)
    facts = stocking.items, stocking.terms, stocking.forecast
    return plan_for_fill_rate(*facts, market.listings.seller, target, stocking.opening_stock)


def written_orders(stocking: Stocking, given: Plan, planned: OrderPlan | None) -> Plan:
    """The parts of a plan: what is `given`, and for the rest what is, or would be, `planned`."""
    market, listings = stocking.market, stocking.market.listings
    carried = market.offers.units((stocking.price < np.inf).astype(float)) > 0
    stated = market.parameters(given)
    if any(_lacks(stocking, stated, seller, carried) for seller in range(len(market.ordering))):
        rules = _as_written(stocking, (planned or planned_orders(stocking)).rules)
    else:
        rules = stocking.rules(stated)
    plan: dict[str, dict[str, Any]] = {part: {} for part in PLAN_PARTS}
    for seller, choice in enumerate(market.ordering):
        own, name = listings.of(seller), market.scenario.sellers[seller].name
        for part, values in choice.parameters(stocking.items[own], rules[own]).items():
            is_open = np.isnan(stated[choice.parts[0]][own]) | (part in choice.parts)
            values = np.where(np.isnan(stated[part][own]) & is_open, values, stated[part][own])
            if (has := np.isfinite(values) & carried[own]).any():
                plan[part][name] = listings.written(seller, _rounded(part, values, has), has)
    return {part: by_seller for part, by_seller in plan.items() if by_seller}


def _lacks(stocking: Stocking, stated: Parameters, seller: int, carried: Bools) -> bool:
    own, choice = stocking.market.listings.of(seller), stocking.market.ordering[seller]
    return any((np.isnan(stated[part][own]) & carried[own]).any() for part in choice.parts)


def _as_written(stocking: Stocking, planned: Records) -> Records:
    """With each seller's safety stock. A level that is only ever rounded needs no fraction."""
    scenario, rules, mean = stocking.market.scenario, planned.copy(), stocking.forecast.mean
    periods = column(scenario.sellers, "safety_stock") + scenario.planning.safety_stock
    extra = np.round(periods[stocking.market.listings.seller] * stocking.items["mean"])
    for name in ("level", "reorder_point", "closing_level"):
        rules[name] += extra
    rules["shortage_value"] *= extra == 0
    is_steady = (mean.min(axis=0) == mean.max(axis=0)) & (rules["closing_level"] == np.inf)
    is_whole = is_steady & ~rules["projected"] & (stocking.items["good_share"] == 1)
    once = stocking.items["lead_time"] + rules["review_period"] >= scenario.periods
    rules["proportional"] = (
        is_whole | (once & (rules["level"] == np.floor(rules["level"]))) | (rules["level"] == 0)
    )
    return rules


def _rounded(part: str, values: Floats, has: Bools) -> Any:
    values, decimals = np.where(has, values, 0.0), PLAN_PARTS[part].decimals
    return np.round(values, decimals) + 0.0 if decimals else whole_units(values).astype(np.int64)
