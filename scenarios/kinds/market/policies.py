"""The policies of `market`: each seller plans as the scenario says, and the plans are joined."""

from dataclasses import replace
from typing import Any

import numpy as np

from ....models.arrays import Floats
from ....models.market.equilibrium import nash_equilibrium
from ....models.rounding import whole_units
from ...common.quality.kind import refusing_too_large
from ...solution import Plan, Solution, Status
from .arrays import MarketArrays
from .bounds import bound_notes
from .prediction import predict
from .tables import MarketTables

_UNSETTLED = (
    "The sellers' prices did not settle: at these, one of them would still move. Rivals who sell "
    "the same product to customers without noise often have no Nash equilibrium."
)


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
    price, notes = _prices(market, given.get("price", {}))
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
    return Solution(status, plan, predicted, notes=tuple(notes))


def _prices(market: MarketArrays, given: Plan) -> tuple[Floats, list[str]]:
    scenario, offers, game = market.scenario, market.offers, market.game
    is_given = np.array([row.name in given for row in scenario.sellers])
    list_price = np.where(is_given[offers.seller], offers.read(given, np.inf), game.list_price)
    game = replace(game, list_price=list_price)
    planners = {
        seller: planner
        for seller, pricing in enumerate(market.pricing)
        if not is_given[seller] and (planner := pricing.planner(offers, game, seller))
    }
    with refusing_too_large(scenario):
        planning = scenario.planning
        price, settled = nash_equilibrium(game, planners, planning.gap, planning.time_limit)
    return price, [_UNSETTLED] * (not settled) + bound_notes(market, price, list_price)


POLICIES = {"optimal": optimal, "given": given}
