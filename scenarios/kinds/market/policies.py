"""The policies of `market`: each seller plans as the scenario says, and the plans are joined."""

from typing import Any

import numpy as np

from ....models.rounding import whole_units
from ...solution import Plan, Solution, Status
from .arrays import MarketArrays
from .prediction import predict
from .prices import OpeningPrices
from .tables import MarketTables


def optimal(scenario: MarketTables) -> Solution:
    """Each seller's own policies. Of `[plan]`, only what a `fixed` policy follows is used."""
    market, plan = MarketArrays(scenario), dict(scenario.plan or {})
    followed: dict[str, dict[str, Any]] = {part: {} for part in plan}
    for seller, row in enumerate(scenario.sellers):
        pricing, ordering = market.pricing[seller], market.ordering[seller]
        for part in ["price"] * pricing.follows_plan + [*ordering.parts] * ordering.follows_plan:
            if row.name in plan.get(part, ()):
                followed[part][row.name] = plan[part][row.name]
    return _completed(market, followed, "feasible")


def given(scenario: MarketTables) -> Solution:
    """The prices, levels and orders of `[plan]`, and each seller's own policy for the rest."""
    return _completed(MarketArrays(scenario), dict(scenario.plan or {}), "evaluated")


def _completed(market: MarketArrays, given: Plan, status: Status) -> Solution:
    offers, listings = market.offers, market.listings
    prices = OpeningPrices(market, given, market.game)
    if prices.conflicts:
        return Solution("infeasible", notes=tuple(prices.conflicts))
    price = prices.at(market.game.cost)
    listed, demand = price < np.inf, market.game.demand(price)
    carried, stocking = offers.units(listed.astype(float)) > 0, market.stocking(price, demand)
    plan: dict[str, dict[str, dict[str, float]]] = {"price": {}}
    for seller, stated in enumerate(market.parameters(given, np.nan)):
        name, own = market.scenario.sellers[seller].name, offers.of(seller)
        plan["price"][name] = offers.written(seller, price[own], listed[own])
        for part, planned in market.ordering[seller].plan(stocking[seller]).items():
            units = whole_units(np.where(np.isnan(stated[part]), planned, stated[part])).astype(int)
            if written := listings.written(seller, units, carried[listings.of(seller)]):
                plan.setdefault(part, {})[name] = written
    predicted = predict(market, stocking, price, demand, market.parameters(plan))
    return prices.reported(Solution(status, plan, predicted), price)


POLICIES = {"optimal": optimal, "given": given}
